package org.djplus.hdl;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A design and its testbench in one folder, ready for any test of the models. It is compiled once, and again only
 * for a value that it has no room for: a new name from an expression, or one far wider than those before.
 */
final class CompiledDesign {
    private final Design design;
    private final Simulator simulator;
    private final Duration patience;
    private final List<Step> elements;
    private final Path folder;
    private final Survey survey;
    private Testbench testbench;
    private List<String> simulate;

    /** The folder is empty, and this run's alone. */
    CompiledDesign(Design design, List<Step> elements, Simulator simulator, Duration patience, Path folder)
            throws IOException {
        this.design = design;
        this.elements = elements;
        this.simulator = simulator;
        this.patience = patience;
        this.folder = DataFiles.copy(design, folder);
        survey = new Survey(design);
        survey.note(design.idle, () -> "The configuration, \"idle\"");
        note(elements);
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    Path waveform(String name) {
        return file(name + ".vcd");
    }

    /** Simulates tests one after another, in one start of the simulator. */
    Trace simulate(List<Walk.TestCase> tests, Path waveform) throws IOException {
        prepare(tests);
        try (Instructions instructions = new Instructions(testbench, folder)) {
            Driver driver = new Driver(design, testbench, survey, instructions);
            for (Walk.TestCase test : tests) {
                driver.run(test);
            }
            instructions.end();
        }
        ToolRun run = start();
        if (Files.exists(folder.resolve(Testbench.WAVEFORM))) {
            Files.move(folder.resolve(Testbench.WAVEFORM), waveform, StandardCopyOption.REPLACE_EXISTING);
        }
        Results results = Results.read(folder.resolve(Testbench.RESULTS), testbench, tests);
        List<Mismatch> mismatches = results.failedChecks.stream()
                .map(reading -> new Mismatch(reading, survey, waveform)).collect(Collectors.toList());
        List<String> errors = run.errors(simulator::isRunError);
        boolean judged = results.complete() && run.endedWell() && errors.isEmpty();
        return new Trace(mismatches, judged ? null : unfinished(run, results, errors, mismatches));
    }

    /** Compiles the design, unless it is already compiled for every value of these tests. */
    void prepare(List<Walk.TestCase> tests) throws IOException {
        for (Walk.TestCase test : tests) {
            note(test.steps());
        }
        while (testbench == null || !survey.isServedBy(testbench)) {
            compile();
        }
    }

    private void compile() throws IOException {
        testbench = new Testbench(design, elements, survey.constants(), survey.widest());
        testbench.write(folder);
        List<List<String>> commands = simulator.commands(design, folder);
        simulate = commands.get(commands.size() - 1);
        for (List<String> command : commands.subList(0, commands.size() - 1)) {
            checkCompiled(ToolRun.of(command, folder, patience));
        }
        if (survey.isNeeded(testbench)) {
            runSurvey();
        }
    }

    private void note(List<Step> steps) throws IOException {
        for (Step step : steps) {
            survey.note(step.drives, () -> step.describe() + ", \"stimulus\"");
            survey.note(step.checks, () -> step.describe() + ", \"expect\"");
        }
    }

    /** The survey's patterns are no legal stimuli, so the design's own complaints about them do not count. */
    private void runSurvey() throws IOException {
        try (Instructions instructions = new Instructions(testbench, folder)) {
            survey.ask(testbench, instructions);
            instructions.end();
        }
        ToolRun run = start();
        Results results = Results.read(folder.resolve(Testbench.RESULTS), testbench, List.of());
        if (!results.complete()) {
            throw unfinished(run, results, run.errors(simulator::isRunError), List.of());
        }
        survey.learn(testbench, results.shown);
    }

    /** An earlier simulation's results must never pass for this one's. */
    private ToolRun start() throws IOException {
        Files.deleteIfExists(folder.resolve(Testbench.RESULTS));
        Files.deleteIfExists(folder.resolve(Testbench.WAVEFORM));
        return ToolRun.of(simulate, folder, patience);
    }

    private void checkCompiled(ToolRun run) throws IOException {
        List<String> errors = run.errors(simulator::isCompileError);
        if (run.endedWell() && errors.isEmpty()) {
            return;
        }
        String headline = errors.stream().filter(error -> error.contains(Testbench.SOURCE))
                .flatMap(error -> simulator.unknownSignal(error).stream()).findFirst()
                .map(name -> design.top() + " has nothing named " + name + ". " + whoNames(name))
                .orElse(design.top() + " does not compile with its testbench: " + run.tool + " " + run.ending() + ".");
        throw failure(headline, errors.isEmpty() ? run.errors(line -> true) : errors, run);
    }

    private String whoNames(String name) {
        // Vivado reports only the part of a path that it could not find, and each tool has its way to write an index.
        List<String> missing = parts(name);
        Predicate<String> matches = signal -> parts(signal).containsAll(missing);
        Optional<Step> user = elements.stream().filter(step ->
                Stream.concat(step.stimulusGiven.keySet().stream(), step.expectGiven.keySet().stream())
                        .anyMatch(matches)).findFirst();
        return user.map(Step::describe).orElse("The configuration") + " names it: check the spelling.";
    }

    private static List<String> parts(String path) {
        return List.of(path.replaceAll("\\[[^]]*]", "").split("\\."));
    }

    private HdlException unfinished(ToolRun run, Results results, List<String> errors, List<Mismatch> mismatches) {
        String headline = "The simulation of " + design.top()
                + (results.complete() ? " reported errors" : " did not finish, " + results.position())
                + ": " + run.tool + " " + run.ending() + ".";
        if (run.endedWell() && errors.isEmpty()) {
            headline += " Does the design call $finish or $stop?";
        }
        List<String> details = new ArrayList<>(errors);
        details.addAll(Report.describe(design, mismatches));
        return failure(headline, details, run);
    }

    private static HdlException failure(String headline, List<String> details, ToolRun run) {
        StringBuilder message = new StringBuilder(headline);
        details.forEach(line -> message.append("\n  ").append(line));
        return new HdlException(message.append("\nLog: ").append(run.log).toString());
    }
}
