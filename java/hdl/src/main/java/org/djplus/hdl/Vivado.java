package org.djplus.hdl;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Vivado's simulator, with the options of AMD's guide UG900. This class has not been run against Vivado.
 *
 * <p>On Windows the three tools are batch files, whose arguments pass through {@code cmd.exe}. So every argument is
 * a constant, and paths and macros travel in a project file.
 */
final class Vivado implements Simulator {
    static final String PROJECT = "djplus.prj";

    private static final String REMEDY = "Run Vivado's settings64 script, or set XILINX_VIVADO to its folder.";
    private static final String SNAPSHOT = "djplus";
    /** Older releases leave the quotes off a port's name. */
    private static final Pattern UNKNOWN =
            Pattern.compile("cannot find port '?([^' ]+)'? on this module|'([^']+)' is not declared under prefix");
    private static final Pattern RUN_ERROR = Pattern.compile("(ERROR|FATAL_ERROR|Error|Fatal):");

    private final Tools tools;

    Vivado(Tools tools) {
        this.tools = tools.alsoUnder("XILINX_VIVADO");
    }

    @Override
    public List<List<String>> commands(Design design, Path folder) throws IOException {
        List<List<String>> commands = List.of(
                List.of(tools.find("xvlog", REMEDY), "-prj", PROJECT, "-relax", "-nolog"),
                // Without -debug there is nothing for $dumpvars to record.
                List.of(tools.find("xelab", REMEDY), "work." + Testbench.MODULE, "-s", SNAPSHOT, "-debug", "typical",
                        "-timescale", "1ns/1ps", "-relax", "-nolog"),
                List.of(tools.find("xsim", REMEDY), SNAPSHOT, "-R", "-nolog"));
        Files.write(folder.resolve(PROJECT), project(design));
        return commands;
    }

    private static List<String> project(Design design) {
        StringBuilder options = new StringBuilder();
        design.sources.defines.forEach((name, value) -> options.append(" -d \"" + name + "=" + value + "\""));
        design.sources.includes.forEach(include -> options.append(" -i ").append(quoted(include)));
        // Neighbours in one language share a line, so that a macro of one file reaches the next, as in Icarus.
        List<String> lines = new ArrayList<>();
        String language = "";
        for (Path source : design.sources()) {
            String next = Sources.isSystemVerilog(source) ? "sv" : "verilog";
            String line = next.equals(language) ? lines.remove(lines.size() - 1) : next + " work";
            lines.add(line + " " + quoted(source));
            language = next;
        }
        lines.replaceAll(line -> line + options);
        lines.add((design.sources.hasSystemVerilog() ? "sv" : "verilog") + " work \"" + Testbench.SOURCE + "\"");
        return lines;
    }

    private static String quoted(Path path) {
        return "\"" + path.toString().replace(File.separatorChar, '/') + "\"";
    }

    @Override
    public boolean isCompileError(String line) {
        return line.startsWith("ERROR:");
    }

    @Override
    public boolean isRunError(String line) {
        return RUN_ERROR.matcher(line).lookingAt();
    }

    @Override
    public Pattern unknownName() {
        return UNKNOWN;
    }
}
