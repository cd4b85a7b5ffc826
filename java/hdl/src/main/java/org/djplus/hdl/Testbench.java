package org.djplus.hdl;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes the self-checking testbench, the same for every simulator. It is Verilog-2001, but for names from packages.
 *
 * <p>It knows only the signals. It reads {@link Instructions} from a file, so one compilation serves every walk. It
 * needs no port widths or types: outputs are read by their hierarchical names, and inputs are driven from wide
 * registers and read back, which shows a value that its port cut short.
 */
final class Testbench {
    static final String MODULE = "djplus_testbench";
    static final String SOURCE = "djplus_testbench.v";
    static final String INSTRUCTIONS = "djplus_walk.txt";
    static final String RESULTS = "djplus_results.txt";
    static final String WAVEFORM = "djplus_waveform.vcd";
    /** The words that begin the lines of the {@link Results}. */
    static final String AT = "at";
    static final String READ = "read";
    static final String END = "end";

    /** A line of the instructions is two numbers in hex: an index whose last digit is the operation, and a value. */
    enum Operation {
        /** Step {@code value} of test {@code index} begins. */
        AT,
        /** Input {@code index} takes the value. */
        DRIVE,
        /** 10 ns pass. */
        SETTLE,
        /** The clocks whose bits are set in {@code value} tick {@code index} times. */
        TICK,
        /** The value marks the don't-care bits of the checks that follow. */
        IGNORE,
        /** Probe {@code index}, with the don't-care bits set, must have the value. */
        CHECK,
        /** Probe {@code index}, an input, must have the value. */
        FITS,
        /** Probe {@code index} is recorded. */
        SHOW,
        /** The simulation is complete. */
        END
    }

    /** The index of every input port but the clocks. */
    final Map<String, Integer> inputs = new LinkedHashMap<>();
    /** The inputs that are driven in part, such as {@code request.valid}. */
    final List<String> parts = new ArrayList<>();
    /** The bits of each value and input register. Icarus is several times faster with few. */
    final int width;

    private final Design design;
    /** The index of each thing that can be read: a signal by its path, or a constant by its full name. */
    private final Map<String, Integer> probes = new HashMap<>();
    private final List<String> probeKeys = new ArrayList<>();
    private final List<String> probeTexts = new ArrayList<>();
    private final List<Constant> inModules = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();

    /**
     * Provides for every element, so that a wrong name does not hide until a walk happens on it.
     *
     * @param widest the bits of the widest value
     */
    Testbench(Design design, List<Step> elements, Collection<Constant> constants, int widest) {
        this.design = design;
        design.idle.keySet().forEach(this::addInput);
        for (Step step : elements) {
            if (step.stimulusGiven.keySet().stream().map(Signals::head).anyMatch(design.clocks()::contains)) {
                throw new HdlException(step.describe() + " drives the clock. Give it \"cycles\" instead.");
            }
            if (!design.clocks().containsAll(step.clocks)) {
                throw new HdlException(step.describe() + " has the \"clocks\" " + step.clocks
                        + ". Choose among the design's: " + design.clocks() + ".");
            }
            step.stimulusGiven.keySet().forEach(this::addInput);
            step.expectGiven.keySet().forEach(this::addSignal);
        }
        // A simulator only warns of an override that matches no parameter, but refuses to read one.
        design.parameters.keySet().forEach(this::addSignal);
        constants.forEach(this::addConstant);
        // A part may lie anywhere in its port. Rounding up leaves room for what another walk's expressions give.
        width = parts.isEmpty() ? Math.max(Long.SIZE, Integer.highestOneBit(2 * Math.max(1, widest) - 1))
                : Value.MAX_BITS;
    }

    private void addInput(String signal) {
        String port = Signals.head(signal);
        inputs.putIfAbsent(port, inputs.size());
        addSignal(port);
        if (!signal.equals(port) && !parts.contains(signal)) {
            parts.add(signal);
            addSignal(signal);
        }
    }

    private void addSignal(String path) {
        addProbe(path, "dut." + Signals.escaped(path));
    }

    private void addConstant(Constant constant) {
        String verilog = Signals.escaped(constant.toString());
        if (constant.module != null) {
            verilog = "`DJPLUS_CONSTANT_" + inModules.size();
            inModules.add(constant);
        }
        addProbe(constant.toString(), verilog);
    }

    private void addProbe(String key, String verilog) {
        if (probes.putIfAbsent(key, probes.size()) == null) {
            probeKeys.add(key);
            // The braces make a signed signal unsigned, so that it is compared bit for bit.
            probeTexts.add("{" + verilog + "}");
        }
    }

    int probe(String signalOrConstant) {
        return probes.get(signalOrConstant);
    }

    /** The signal or constant of a probe, or null if there is no such probe. */
    String probed(int index) {
        return index < probeKeys.size() ? probeKeys.get(index) : null;
    }

    void write(Path folder) throws IOException {
        line("// Written by djplus. In the waveform, `test` and `step` count as they do in the report.");
        line("`timescale 1ns / 1ps");
        constants();
        line("module %s;", MODULE);
        declarations();
        instance();
        line("  initial begin");
        line("    results = $fopen(\"%s\", \"w\");", RESULTS);
        line("    instructions = $fopen(\"%s\", \"r\");", INSTRUCTIONS);
        line("    $dumpfile(\"%s\");", WAVEFORM);
        line("    $dumpvars(0, test, step, dut);");
        line("    while ($fscanf(instructions, \"%%h %%h\", command, value) == 2)");
        line("      case (command[3:0])");
        stimuli();
        checks();
        line("        %d: $fdisplay(results, \"%s\");", Operation.END.ordinal(), END);
        line("      endcase");
        line("    $fclose(results);");
        line("    $finish;");
        line("  end");
        line("endmodule");
        Files.writeString(folder.resolve(SOURCE), text);
    }

    /**
     * Verilator 5.006 crashes on the hierarchical name of an enum's member, if its module has a parameter overridden.
     * So there the member is read through a bound instance, which Icarus does not have.
     */
    private void constants() {
        if (inModules.isEmpty()) {
            return;
        }
        line("`ifdef VERILATOR");
        line("module djplus_constant #(parameter VALUE = 0)();");
        line("endmodule");
        for (int i = 0; i < inModules.size(); i++) {
            Constant constant = inModules.get(i);
            line("bind %sdjplus_constant #(%s) djplus_%d ();", Signals.escaped(constant.module),
                    Signals.escaped(constant.name), i);
            line("`define DJPLUS_CONSTANT_%d %sdjplus_%1$d.VALUE", i, Signals.escaped(constant.scope));
        }
        line("`else");
        for (int i = 0; i < inModules.size(); i++) {
            line("`define DJPLUS_CONSTANT_%d (%s)", i, Signals.escaped(inModules.get(i).toString()));
        }
        line("`endif");
    }

    private void declarations() {
        line("  integer test, step;");
        line("  // verilator tracing_off");
        line("  integer results, instructions;");
        line("  reg [31:0] command;");
        line("  reg [%d:0] value, ignored = 0;", width - 1);
        design.clocks().forEach(name -> line("  reg in_%s = 0;", name));
        inputs.keySet().forEach(name -> line("  reg [%d:0] in_%s = %s;", width - 1, name,
                literal(design.idle().getOrDefault(name, BigInteger.ZERO))));
        line("  // verilator tracing_on");
    }

    private void instance() {
        String parameters = design.parameters.entrySet().stream()
                .map(entry -> "." + Signals.escaped(entry.getKey()) + "(" + constant(entry.getValue()) + ")")
                .collect(Collectors.joining(", "));
        line("  %s%sdut (", Signals.escaped(design.top()), parameters.isEmpty() ? "" : "#(" + parameters + ") ");
        // An output cannot be joined to an expression, so a model cannot drive one to the value that it expects.
        line("%s);", Stream.concat(
                inputs.keySet().stream().map(name -> "    ." + Signals.escaped(name) + "(in_" + name + " | 1'b0)"),
                design.clocks().stream().map(name -> "    ." + Signals.escaped(name) + "(in_" + name + ")"))
                .collect(Collectors.joining(",\n")));
    }

    private void stimuli() {
        line("        %d: begin", Operation.AT.ordinal());
        line("          test = command[31:4];");
        line("          step = value[31:0];");
        line("          $fdisplay(results, \"%s %%0d %%0d\", test, step);", AT);
        line("          $fflush(results);");
        line("        end");
        line("        %d: case (command[31:4])", Operation.DRIVE.ordinal());
        inputs.forEach((name, index) -> line("          %d: in_%s = value;", index, name));
        line("          default: $finish;");
        line("        endcase");
        line("        %d: #10;", Operation.SETTLE.ordinal());
        line("        %d: repeat (command[31:4]) begin", Operation.TICK.ordinal());
        line("          #4;");
        design.clocks().forEach(name -> line("          in_%s = value[%d];", name, design.clocks().indexOf(name)));
        line("          #5;");
        design.clocks().forEach(name -> line("          in_%s = 0;", name));
        line("          #1;");
        line("        end");
    }

    /** Case inequality tells X and Z from every number. */
    private void checks() {
        line("        %d: ignored = value;", Operation.IGNORE.ordinal());
        line("        %d, %d, %d: case (command[31:4])", Operation.CHECK.ordinal(), Operation.FITS.ordinal(),
                Operation.SHOW.ordinal());
        for (int index = 0; index < probeTexts.size(); index++) {
            line("          %d: if ((%s | ignored) !== value || command[3:0] == %d)", index, probeTexts.get(index),
                    Operation.SHOW.ordinal());
            line("            $fdisplay(results, \"%s %%0d %d %%b %%0d\", command[3:0], %s, $time);", READ, index,
                    probeTexts.get(index));
        }
        line("          default: $finish;");
        line("        endcase");
    }

    private static String literal(BigInteger value) {
        return Math.max(1, value.bitLength()) + "'h" + value.toString(16);
    }

    /** A parameter takes the width of its override, and designs expect an integer's. */
    private static String constant(BigInteger value) {
        return value.bitLength() < Integer.SIZE ? value.toString() : literal(value);
    }

    private void line(String format, Object... arguments) {
        text.append(String.format(Locale.ROOT, format, arguments)).append('\n');
    }
}
