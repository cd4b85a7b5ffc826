package org.djplus.hdl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In real Verilator. Only two tests get as far as the C++ compiler, which takes seconds, and so each tries much. */
class VerilatorTest extends Workbench {
    @BeforeEach
    void chooseVerilator() {
        settings.setProperty("djplus.hdl.simulator", "verilator");
    }

    @Test
    void agreesWithIcarusAndShowsARegisterThatIsNeverReset() throws IOException {
        String odd = "a b; `touch made` 'c' &/";
        write(odd + "bias.vh", "`define BIAS 1\n");
        write(odd + "adder.sv", "`include \"bias.vh\"\n"
                + "module adder #(parameter P = 0)(input clk, rst, input signed [99:0] add, output reg [3:0] sum);\n"
                + "always @(posedge clk, negedge rst) if (!rst) sum <= P - `BIAS - `MORE; else sum <= sum | add;\n"
                + "reg [31:0] unset;\nalways @(posedge clk) unset <= unset << 1;\n"
                + "enum logic [1:0] {OFF, ON} state;\nalways @(posedge clk) state <= ON;\n"
                + "for (genvar i = 0; i < 2; i++) begin : lane wire [3:0] q = sum + i; end\n"
                + "`ifdef VERILATOR\nreg [1:0] mixed;\nassign mixed[0] = clk;\nalways @(posedge clk) mixed[1] <= 0;\n"
                + "`endif\n"
                + "child #(2) inner();\nendmodule\n"
                + "module child #(parameter Q = 0)(); enum logic [1:0] {ON = Q} state = ON; endmodule\n");
        write("waivers.vlt", "`verilator_config\nlint_off -rule BLKANDNBLK\n");
        config.putAll(Map.of("sources", List.of(odd + "adder.sv", "waivers.vlt"), "includes", List.of(odd),
                "resetActive", "low", "parameters", Map.of("P", 7), "defines", Map.of("MORE", 6)));
        up.setProperty("stimulus", "add=2n ** 99n + 3n");
        three.setProperty("expect", "sum=3, add[99:96]=0b1x00, lane[1].q=4, state=ON, inner.state=ON, unset=0");
        Walk walk = walk();
        Report report = run(walk);
        assertEquals(List.of("3 unset at 70", "5 sum at 90"), places(report));
        assertFalse(Files.exists(report.waveform().orElseThrow().resolveSibling("made")));
        assertContains(report.mismatches().get(1), "sum is 4'b1111, expected 4'b0000");
        assertContains(Files.readString(report.waveform().orElseThrow()), " sum [3:0] $end", " step [31:0] $end");

        settings.setProperty("djplus.hdl.simulator", "icarus");
        assertEquals(places(run(walk)), places(report));
    }

    private static List<String> places(Report report) {
        return report.mismatches().stream().map(it -> it.step() + " " + it.signal() + " at " + it.nanoseconds())
                .collect(Collectors.toList());
    }

    @Test
    void designsOwnErrorsFailTheRun() {
        // The $stop comes first, since a recent Verilator tells of none after an error.
        body(ADDS + "reg [3:0] rom [0:0];\ninitial $readmemh(\"gone.hex\", rom);\n"
                + "always @(posedge clk) assert (add != 3) else $error(\"three\");\n"
                + "initial #1 $stop;");
        assertRefused(this::run, "reported errors", "gone.hex", "three", "adder.v:6: Verilog $stop");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', value = {"expect | summ=1 | nothing named summ. Edge 'e_Up'",
        "expect | inner.sum=1 | Edge 'e_Up' (id 'e_Up') names it", "stimulus | ad=1 | nothing named ad. Edge 'e_Up'",
        "expect | sum[4]=0 | index out of range", "expect | sum[5:2]=0 | index out of range"})
    void wrongSignals(String property, String value, String message) {
        up.setProperty(property, value);
        assertRefused(this::run, message);
    }

    @Test
    void wrongParameterAndWrongSyntax() {
        config.put("parameters", "nope=1");
        assertRefused(this::run, "nothing named nope. The configuration");
        body("always @(posedge clk) sum <= ;");
        assertRefused(this::run, "adder does not compile", "adder.v:2", "syntax error", "verilator.out");
    }

    @Test
    void missingToolAndUnusablePaths() {
        assertRefused(() -> new Simulation(design(), settings, new Tools(Map.of(), false)).run(walk()),
                "verilator was not found", "apt install verilator");
        config.put("includes", List.of(write("$HOME/a.vh", "").getParent().toString()));
        assertRefused(this::run, "$HOME for a variable");
        settings.setProperty("djplus.hdl.output", folder.resolve("a b").toString());
        assertRefused(this::run, "holds a space", "djplus.hdl.output");
    }
}
