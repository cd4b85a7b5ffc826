package org.djplus.hdl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Vivado's commands and the reading of its logs. Only {@link #inRealVivado} runs Vivado, where there is one. */
class VivadoTest extends Workbench {
    private final Vivado parser = new Vivado(new Tools(Map.of(), false));

    static boolean vivadoIsInstalled() {
        return Tools.ofThisMachine().alsoUnder("XILINX_VIVADO").search("xvlog").isPresent();
    }

    @Test
    @EnabledIf(value = "vivadoIsInstalled", disabledReason = "no xvlog on the PATH or under XILINX_VIVADO")
    void inRealVivado() {
        settings.setProperty("djplus.hdl.simulator", "vivado");
        assertPassed(run());
        body(ADDS.replace("sum + add", "sum | add"));
        Report report = run();
        assertContains(report, "Test 1, step 5: v_Zero", "sum is 4'b1111");
        assertTrue(Files.exists(report.waveform().orElseThrow()));
        three.setProperty("expect", "summ=3");
        assertRefused(this::run, "nothing named summ");
    }

    /** Empty files, to be found and never run. */
    private Path install(String home, String extension) {
        for (String tool : List.of("xvlog", "xelab", "xsim")) {
            assertTrue(write(home + "/bin/" + tool + extension, "").toFile().setExecutable(true));
        }
        return folder.resolve(home).resolve("bin");
    }

    private List<List<String>> commands(Map<String, String> environment, boolean windows) throws IOException {
        return new Vivado(new Tools(environment, windows)).commands(design(), folder);
    }

    @Test
    void commandsHoldNothingOfTheUsersAndTheProjectFileHoldsTheRest() throws IOException {
        Path bin = install("Vivado", "");
        write("a & b.v", "");
        write("c.sv", "");
        config.putAll(Map.of("sources", List.of("adder.v", "a & b.v", "c.sv"), "includes", List.of("Vivado"),
                "defines", Map.of("FAST", 1)));
        assertEquals(List.of(
                List.of(bin + "/xvlog", "-prj", "djplus.prj", "-relax", "-nolog"),
                List.of(bin + "/xelab", "work.djplus_testbench", "-s", "djplus", "-debug", "typical",
                        "-timescale", "1ns/1ps", "-relax", "-nolog"),
                List.of(bin + "/xsim", "djplus", "-R", "-nolog")), commands(Map.of("PATH", bin.toString()), false));
        String options = " -d \"FAST=1\" -i \"" + folder + "/Vivado\"";
        assertEquals(List.of(
                "verilog work \"" + folder + "/adder.v\" \"" + folder + "/a & b.v\"" + options,
                "sv work \"" + folder + "/c.sv\"" + options,
                "sv work \"djplus_testbench.v\""), Files.readAllLines(folder.resolve(Vivado.PROJECT)));
    }

    @Test
    void pathComesBeforeXilinxVivado() throws IOException {
        Path onPath = install("new", "");
        Path home = install("old", "").getParent();
        assertEquals(home + "/bin/xvlog", commands(Map.of("XILINX_VIVADO", home.toString()), false).get(0).get(0));
        assertEquals(onPath + "/xvlog",
                commands(Map.of("XILINX_VIVADO", home.toString(), "PATH", onPath.toString()), false).get(0).get(0));
    }

    @Test
    void windowsTakesTheBatchFiles() throws IOException {
        install("Vivado", "");
        Path bin = install("Vivado", ".bat");
        assertEquals(bin + "/xsim.bat", commands(Map.of("Path", folder + ";;" + bin), true).get(2).get(0));
    }

    @Test
    void missingVivadoNamesBothPlaces() {
        settings.setProperty("djplus.hdl.simulator", "vivado");
        assertRefused(() -> new Simulation(design(), settings, new Tools(Map.of(), false)).run(walk()),
                "xvlog was not found on the PATH or under XILINX_VIVADO");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', value = {
        "ERROR: [VRFC 10-3180] cannot find port 'ad' on this module [/w/djplus_testbench.v:9] | ad",
        "ERROR: [VRFC 10-426] cannot find port ad on this module [C:/w/djplus_testbench.v:9] | ad",
        "ERROR: [VRFC 10-2991] 'summ' is not declared under prefix 'dut' [/w/djplus_testbench.v:40] | summ",
        "ERROR: [VRFC 10-2063] Module <addr> not found while processing module instance <dut> [/w/a.v:8] |"})
    void compileErrors(String line, String signal) {
        assertTrue(parser.isCompileError(line));
        assertEquals(Optional.ofNullable(signal), parser.unknownSignal(line));
    }

    @Test
    void warningsAreNoErrorsButARunawayIs() {
        String warning = "WARNING: [VRFC 10-3091] actual bit length 64 differs from formal bit length 4 for port 'add'";
        assertFalse(parser.isCompileError(warning) || parser.isRunError(warning));
        assertTrue(parser.isRunError("FATAL_ERROR: Iteration limit 10000 is reached."));
    }

    /** Vivado's exit status is not to be trusted, so this is what stands between a broken run and a pass. */
    @ParameterizedTest
    @ValueSource(strings = {"", "end", "at 1 0,at 1 1,end", "at 1 0,at 1 1,at 1 3,at 1 4,at 1 5,end",
        "at 1 0,at 1 1,at 1 2,at 1 3,at 1 4,at 1 5", "at 1 0,at 1 1,at 1 2,at 1 3,at 1 4,at 1 5,read 5 1,end"})
    void resultsMustFollowTheWalkToItsEnd(String lines) throws IOException {
        assertFalse(results(lines.replace(",", "\n")).complete());
    }

    @Test
    void resultsFromWindows() throws IOException {
        String lines = "at 1 0,at 1 1,at 1 2,at 1 3,read 5 1 00X1 60,at 1 4,at 1 5,end,".replace(",", "\r\n");
        Results results = results(lines);
        assertTrue(results.complete());
        assertContains(new Mismatch(results.failedChecks.get(0), new Survey(design()), null),
                "sum is 4'b00x1, expected 4'b0011");
    }

    private Results results(String text) throws IOException {
        Walk walk = walk();
        Testbench testbench = new Testbench(design(), walk.elements(), List.of(), 0);
        return Results.read(write("results", text), testbench, walk.tests());
    }
}
