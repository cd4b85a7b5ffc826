package org.djplus.hdl;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Simulates walks on one design.
 *
 * <pre>{@code
 * new Simulation(Design.read(Path.of("design.json")))
 *         .verify(Walk.of(Path.of("model.json"), "djplus(edge_pair_coverage(100))"));
 * }</pre>
 *
 * <p>Each run has a folder of its own, so runs may overlap and none can read another's results.
 */
public final class Simulation {
    private static final String PREFIX = "djplus.hdl.";
    private static final List<String> SETTINGS = List.of("simulator", "timeout", "output", "keep");

    private final Design design;
    private final Simulator simulator;
    private final Duration patience;
    private final Path output;
    private final boolean keep;
    /** The plugin's own settings, such as {@code shrink}, by name without their prefix. */
    private final Map<String, String> searchSettings = new HashMap<>();

    /**
     * Takes its settings from the system properties.
     *
     * @param design the design under test
     */
    public Simulation(Design design) {
        this(design, System.getProperties());
    }

    /**
     * Takes the settings that it is given.
     *
     * @param design the design under test
     * @param settings by their full names, such as {@code djplus.hdl.simulator} and {@code djplus.shrink}
     * @throws HdlException if a {@code djplus.hdl.*} setting is unknown or wrong
     */
    public Simulation(Design design, Properties settings) {
        this(design, settings, Tools.ofThisMachine());
    }

    Simulation(Design design, Properties settings, Tools tools) {
        for (String name : settings.stringPropertyNames()) {
            if (name.startsWith(PREFIX) && !SETTINGS.contains(name.substring(PREFIX.length()))) {
                throw new HdlException("Unknown setting " + name + ". After " + PREFIX + " comes one of " + SETTINGS);
            }
            if (name.matches("djplus\\.[^.]+")) {
                searchSettings.put(name.substring(name.indexOf('.') + 1), settings.getProperty(name));
            }
        }
        this.design = design;
        String name = oneOf(settings, "simulator", List.of("icarus", "verilator", "vivado"));
        simulator = name.equals("icarus") ? new Icarus(tools)
                : name.equals("verilator") ? new Verilator(tools) : new Vivado(tools);
        keep = oneOf(settings, "keep", List.of("false", "true")).equals("true");
        String seconds = settings.getProperty(PREFIX + "timeout", "120");
        patience = Duration.ofSeconds(Value.count(seconds, 1, 1_000_000, PREFIX + "timeout"));
        String build = Files.exists(Path.of("pom.xml")) ? "target" : "build";
        output = Path.of(settings.getProperty(PREFIX + "output", build + "/djplus-hdl")).toAbsolutePath().normalize();
    }

    /** The first choice is the default. */
    private static String oneOf(Properties settings, String name, List<String> choices) {
        String value = settings.getProperty(PREFIX + name, choices.get(0));
        if (!choices.contains(value)) {
            throw new HdlException(PREFIX + name + " is one of " + choices + ", not " + Signals.quote(value));
        }
        return value;
    }

    /**
     * Simulates a walk, for use in a test.
     *
     * @param walk the tests to simulate
     * @throws AssertionError if an output differs from the model
     * @throws HdlException if the walk could not be simulated to its end
     */
    public void verify(Walk walk) {
        Report report = run(walk);
        if (!report.passed()) {
            throw new AssertionError(report.toString());
        }
    }

    /**
     * Simulates a walk. After a mismatch, finds the shortest walk that shows it, and goes on around it.
     *
     * @param walk the tests to simulate
     * @return the verdict, with the mismatches as data
     * @throws HdlException if the walk could not be simulated to its end
     */
    public Report run(Walk walk) {
        try {
            Path folder = Files.createTempDirectory(Files.createDirectories(output), design.top() + "-");
            Report report = judge(walk, new CompiledDesign(design, walk.elements(), simulator, patience, folder));
            if (report.waveform().isEmpty()) {
                delete(folder);
            }
            return report;
        } catch (IOException | UncheckedIOException e) {
            throw new HdlException("Cannot simulate " + design.top() + " in " + output + ": " + e, e);
        }
    }

    private Report judge(Walk walk, CompiledDesign compiled) throws IOException {
        compiled.prepare(walk.tests());
        // Without a reset, only a new simulation brings the design back to its start.
        boolean shared = design.reset() != null;
        List<List<Walk.TestCase>> simulations = shared ? List.of(walk.tests())
                : walk.tests().stream().map(List::of).collect(Collectors.toList());
        List<Mismatch> mismatches = new ArrayList<>();
        Path kept = null;
        for (List<Walk.TestCase> tests : simulations) {
            Path waveform = compiled.waveform(shared ? "waveform" : "test-" + tests.get(0).number());
            Trace trace = compiled.simulate(tests, waveform);
            mismatches.addAll(trace.mismatches);
            if (trace.error != null) {
                throw mismatches.isEmpty() ? trace.error : withFindings(trace.error, walk, compiled, mismatches);
            }
            kept = keep && kept == null ? waveform : kept;
        }
        if (mismatches.isEmpty()) {
            return new Report(design, walk, mismatches, kept, null);
        }
        return new Report(design, walk, mismatches, mismatches.get(0).waveform(),
                new FaultSearch(walk, compiled, walk.tests(), mismatches, searchSettings));
    }

    /** A design that is off course may well fail its own assertions, and then the mismatch is what to look at. */
    private HdlException withFindings(HdlException error, Walk walk, CompiledDesign compiled,
            List<Mismatch> mismatches) throws IOException {
        List<Walk.TestCase> simulated = walk.tests().subList(0, mismatches.get(mismatches.size() - 1).test().number());
        FaultSearch search = new FaultSearch(walk, compiled, simulated, mismatches, searchSettings);
        return new HdlException(error.getMessage() + "\n" + String.join("\n", Report.describe(search)));
    }

    /** Best effort: a file that Windows still holds open is no reason to fail a run that passed. */
    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
        }
    }
}
