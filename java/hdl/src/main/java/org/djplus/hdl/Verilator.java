package org.djplus.hdl;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Verilator 5: {@code verilator} translates to C++, and {@code make} builds the program that simulates. */
final class Verilator implements Simulator {
    private static final String REMEDY =
            "Install Verilator 5, make and a C++ compiler (on Debian: apt install verilator make g++).";
    private static final String OBJECTS = "djplus_objects";
    private static final String PROGRAM = "Vdjplus";
    private static final Pattern UNKNOWN = Pattern.compile("(?:[Pp]in not found: |Member |"
            + "Can't find definition of )'([^']+)'(?: in dotted \\w+: 'dut\\.([^']+)')?");
    /** A file that {@code $readmemh} misses is only a warning to Verilator, and a {@code $stop} only a note. */
    private static final Pattern RUN_ERROR =
            Pattern.compile("(\\[[^]]*] )?%(Error|Fatal)|%Warning.*\\$readmem|-Info: .*Verilog \\$stop");

    private final Tools tools;

    Verilator(Tools tools) {
        this.tools = tools.alsoUnder("VERILATOR_ROOT");
    }

    @Override
    public List<List<String>> commands(Design design, Path folder) {
        if (folder.toString().chars().anyMatch(Character::isWhitespace)) {
            throw new HdlException("Verilator cannot build in " + folder
                    + ", whose path holds a space. Set djplus.hdl.output to a folder without one.");
        }
        // A control file applies only to the sources after it.
        List<Path> files = new ArrayList<>(design.sources.controlFiles);
        files.addAll(design.sources.files);
        Optional<Path> misread = Stream.concat(files.stream(), design.sources.includes.stream())
                .filter(path -> path.toString().contains("$")).findFirst();
        if (misread.isPresent()) {
            throw new HdlException("Verilator takes the $ in " + misread.get() + " for a variable. Rename it.");
        }
        List<String> translate = new ArrayList<>(List.of(tools.find("verilator", REMEDY),
                "--cc", "--exe", "--main", "--timing", "--assert", "--timescale", "1ns/1ps",
                "--trace", "--trace-structs", "--trace-max-width", String.valueOf(Value.MAX_BITS),
                // There is no X, so what would be X is random. Zeros would hide a register that is never reset.
                "--x-assign", "unique", "--x-initial", "unique",
                "-Wno-fatal", "-Wno-lint", "-Wno-style", "-Wno-TIMESCALEMOD", "-Wno-WIDTHCONCAT", "-Wwarn-SELRANGE",
                // This keeps the sources' paths away from make.
                "--no-MMD",
                "--Mdir", OBJECTS, "--prefix", PROGRAM, "--top-module", Testbench.MODULE));
        design.sources.defines.forEach((name, value) -> translate.add("-D" + name + "=" + value));
        design.sources.includes.forEach(include -> translate.add("-I" + include));
        files.forEach(file -> translate.add(file.toString()));
        translate.add(Testbench.SOURCE);
        // A walk is short, so optimising the C++ would cost more time than it saves.
        List<String> build = List.of(tools.find("make", REMEDY), "-s", "-C", OBJECTS, "-f", PROGRAM + ".mk",
                "-j" + Runtime.getRuntime().availableProcessors(), "OPT_FAST=-O0", "OPT_GLOBAL=-O0");
        // The error limit lets the simulation go on after an $error, as it does in the other simulators.
        return List.of(translate, build, List.of(folder.resolve(OBJECTS).resolve(PROGRAM).toString(),
                "+verilator+rand+reset+2", "+verilator+seed+1", "+verilator+error+limit+" + Integer.MAX_VALUE));
    }

    /** A bit outside its signal has no X to show it, and would be checked as if it were there. */
    @Override
    public boolean isCompileError(String line) {
        return line.startsWith("%Error") || line.startsWith("%Warning-SELRANGE: " + Testbench.SOURCE)
                || line.contains(": error: ");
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
