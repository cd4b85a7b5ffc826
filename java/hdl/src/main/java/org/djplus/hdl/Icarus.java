package org.djplus.hdl;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Icarus Verilog: {@code iverilog} compiles and {@code vvp} simulates. */
final class Icarus implements Simulator {
    private static final String REMEDY = "Install Icarus Verilog (on Debian: apt install iverilog).";
    private static final String COMPILED = "djplus.vvp";
    private static final String TIMESCALE = "djplus_timescale.v";
    private static final Pattern COMPILE_ERROR =
            Pattern.compile("(^|: )(error:|sorry:|syntax error|Include file .* not found)");
    private static final Pattern UNKNOWN =
            Pattern.compile("port ``(\\S+)'' is not a port of dut|Unable to bind .*`dut\\.(\\S+)' in");

    private final Tools tools;

    Icarus(Tools tools) {
        this.tools = tools;
    }

    @Override
    public List<List<String>> commands(Design design, Path folder) throws IOException {
        List<String> compile = new ArrayList<>(List.of(tools.find("iverilog", REMEDY), "-o", COMPILED));
        compile.add(design.sources.hasSystemVerilog() ? "-g2012" : "-g2005");
        compile.addAll(List.of("-s", Testbench.MODULE));
        design.sources.defines.forEach((name, value) -> compile.add("-D" + name + "=" + value));
        design.sources.includes.forEach(include -> compile.add("-I" + include));
        // Sources with no timescale inherit this one. The testbench comes after the packages that it may name.
        Files.writeString(folder.resolve(TIMESCALE), "`timescale 1ns / 1ps\n");
        compile.add(TIMESCALE);
        design.sources().forEach(source -> compile.add(source.toString()));
        compile.add(Testbench.SOURCE);
        // With -n, $stop ends the simulation instead of waiting at a prompt.
        return List.of(compile, List.of(tools.find("vvp", REMEDY), "-n", COMPILED));
    }

    @Override
    public boolean isCompileError(String line) {
        return COMPILE_ERROR.matcher(line).find();
    }

    @Override
    public boolean isRunError(String line) {
        return line.startsWith("ERROR: ") || line.startsWith("FATAL: ");
    }

    @Override
    public Pattern unknownName() {
        return UNKNOWN;
    }
}
