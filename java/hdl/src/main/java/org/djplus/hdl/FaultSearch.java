package org.djplus.hdl;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.Shrinker;
import org.djplus.graphwalker.Suite;
import org.djplus.graphwalker.TestCase;
import org.graphwalker.core.machine.Context;

/**
 * What follows a mismatch: each failed test is shrunk, and what it left untested is simulated around the fault. The
 * {@link Shrinker} chooses the walks. The kind of a failure is the first signal that differs.
 */
final class FaultSearch {
    /** Lines for people, on what was tested after the walk and what was not. */
    final List<String> notes = new ArrayList<>();
    final List<Finding> findings = new ArrayList<>();

    private final Walk walk;
    private final CompiledDesign compiled;
    private Shrinker shrinker;
    private final Map<org.djplus.graphwalker.Step, Step> elements = new HashMap<>();
    private final Map<Step, org.djplus.graphwalker.Step> planned = new HashMap<>();
    private final List<List<org.djplus.graphwalker.Step>> walked = new ArrayList<>();
    /** The mismatches of each failure, by its steps and kind. */
    private final Map<List<Object>, List<Mismatch>> evidence = new HashMap<>();
    private final List<Path> rerunWaveforms = new ArrayList<>();
    private int moreTests;
    private int moreSteps;

    /**
     * Searches. An error on the way ends the search, and takes nothing from the verdict or from the findings so far.
     *
     * @param tests the tests that were simulated
     * @param settings by name without the prefix
     */
    FaultSearch(Walk walk, CompiledDesign compiled, List<Walk.TestCase> tests, List<Mismatch> mismatches,
            Map<String, String> settings) throws IOException {
        this.walk = walk;
        this.compiled = compiled;
        try {
            begin(settings);
            Map<Walk.TestCase, List<Mismatch>> byTest =
                    mismatches.stream().collect(Collectors.groupingBy(Mismatch::test));
            tests.forEach(test -> file(test, Trace.first(byTest.getOrDefault(test, List.of()))));
            goOn();
        } catch (HdlException | DjplusException e) {
            notes.add("The search for short walks and other faults stopped: " + e.getMessage());
        }
        if (moreTests > 0) {
            notes.add(0, "Went on around the faults: " + moreTests + (moreTests == 1 ? " more test, " : " more tests, ")
                    + moreSteps + " steps");
        }
        if (shrinker != null) {
            collectFindings();
        }
    }

    private void begin(Map<String, String> settings) {
        Map<Context, Context> copies = walk.models.copies();
        shrinker = walk.models.withPlanners(copies, contexts -> new Shrinker(contexts, settings));
        for (Step element : walk.elements()) {
            planned.put(element, shrinker.step(copies.get(element.context), element.element()));
            elements.putIfAbsent(planned.get(element), element);
        }
    }

    /** Counts a test as walked up to its first wrong step, and shrinks it if there is one. */
    private void file(Walk.TestCase test, List<Mismatch> wrong) {
        List<Step> taken = wrong.isEmpty() ? test.steps() : test.steps().subList(0, wrong.get(0).step());
        List<Step> given = taken.stream().map(Step::given).collect(Collectors.toList());
        List<org.djplus.graphwalker.Step> steps = given.stream().map(planned::get).collect(Collectors.toList());
        walked.add(steps);
        if (wrong.isEmpty() || shrinker.isFull()) {
            return;
        }
        if (!walk.models.evaluate(given).equals(taken)) {
            throw new HdlException("the expressions of test " + test.number() + " give other values when its actions "
                    + "are run again. Keep chance and Java code out of the model's variables.");
        }
        evidence.putIfAbsent(List.of(steps, kind(wrong)), wrong);
        shrinker.shrink(steps, kind(wrong), this::rerun);
    }

    private Shrinker.Rerun rerun(List<org.djplus.graphwalker.Step> steps) {
        Path waveform = compiled.waveform("rerun-" + (rerunWaveforms.size() + 1));
        rerunWaveforms.add(waveform);
        List<Mismatch> wrong = simulate(test(1, steps), waveform);
        if (wrong.isEmpty()) {
            return Shrinker.Rerun.passed();
        }
        evidence.put(List.of(List.copyOf(steps.subList(0, wrong.get(0).step())), kind(wrong)), wrong);
        return Shrinker.Rerun.failed(wrong.get(0).step() - 1, kind(wrong));
    }

    private static String kind(List<Mismatch> wrong) {
        return "a wrong " + wrong.get(0).signal();
    }

    private void goOn() throws IOException {
        while (!shrinker.isFull()) {
            Suite rest = shrinker.rest(walked).orElseThrow(() -> new HdlException("no model has a stop condition."));
            if (rest.tests().stream().allMatch(this::passes)) {
                noteGaps(rest.warnings());
                return;
            }
        }
        notes.add("The rest was not tested, since djplus.maxFailures is " + shrinker.findings().size() + ".");
    }

    /** They can be many, and must not bury the findings. */
    private void noteGaps(List<String> gaps) throws IOException {
        if (!gaps.isEmpty()) {
            notes.add("What the faults or the guards leave untested: " + Files.write(compiled.file("gaps.txt"), gaps));
        }
    }

    private boolean passes(TestCase next) {
        Walk.TestCase test = test(walk.tests().size() + moreTests + 1, next.steps());
        List<Mismatch> wrong = simulate(test, compiled.waveform("test-" + test.number()));
        moreTests++;
        moreSteps += wrong.isEmpty() ? test.steps().size() : wrong.get(0).step();
        file(test, wrong);
        return wrong.isEmpty();
    }

    private Walk.TestCase test(int number, List<org.djplus.graphwalker.Step> steps) {
        return new Walk.TestCase(number,
                walk.models.evaluate(steps.stream().map(elements::get).collect(Collectors.toList())));
    }

    /** Gives the mismatches at the first wrong step. What a design does once it is off course does not matter. */
    private List<Mismatch> simulate(Walk.TestCase test, Path waveform) {
        Trace trace;
        try {
            trace = compiled.simulate(List.of(test), waveform);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (trace.error != null && trace.mismatches.isEmpty()) {
            throw trace.error;
        }
        return Trace.first(trace.mismatches);
    }

    /** Of the reruns' waveforms, only those of the findings stay. */
    private void collectFindings() throws IOException {
        for (org.djplus.graphwalker.Finding shrunk : shrinker.findings()) {
            List<Mismatch> wrong = evidence.get(List.of(shrunk.steps(), shrunk.kind()));
            if (rerunWaveforms.contains(wrong.get(0).waveform()) && Files.exists(wrong.get(0).waveform())) {
                Path kept = Files.move(wrong.get(0).waveform(), compiled.waveform("finding-" + (findings.size() + 1)));
                wrong = wrong.stream().map(mismatch -> mismatch.in(kept)).collect(Collectors.toList());
            }
            findings.add(new Finding(shrunk, wrong));
        }
        for (Path waveform : rerunWaveforms) {
            Files.deleteIfExists(waveform);
        }
    }
}
