package org.djplus.graphwalker.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.djplus.graphwalker.internal.bridge.Fault;
import org.djplus.graphwalker.internal.host.ModelElement;

/** Puts what went wrong in some tests into one error. */
public final class FailureText {
    private static final int STEPS_SHOWN = 100;

    private final SuiteRun run;
    private final Command command;
    private final List<String> paragraphs = new ArrayList<>();
    private final List<Throwable> causes = new ArrayList<>();

    private FailureText(SuiteRun run, Command command) {
        this.run = run;
        this.command = command;
    }

    /** Empty if all passed. A failed assumption is given as it is, if nothing else went wrong. */
    public static Optional<Throwable> of(SuiteRun run, List<TestResult> results, Command command) {
        FailureText text = new FailureText(run, command);
        Set<Integer> faults = new TreeSet<>();
        results.forEach(result -> faults.addAll(result.faults));
        faults.forEach(place -> text.add(run.faults().get(place), results));
        results.stream().filter(result -> result.mishap != null && !result.mishap.isSkipped()).forEach(text::add);
        if (text.causes.isEmpty()) {
            return results.stream().filter(TestResult::hasMishap).findFirst().map(result -> result.mishap.failure);
        }
        results.stream().map(result -> result.stoppedBecause).filter(Objects::nonNull).findFirst()
            .ifPresent(reason -> text.paragraphs.add("The rest was not tested, since " + reason + "."));
        text.addGaps(results);
        AssertionError error = new AssertionError(String.join("\n\n", text.paragraphs), text.causes.get(0));
        text.causes.stream().skip(1).forEach(error::addSuppressed);
        return Optional.of(error);
    }

    private void add(Fault fault, List<TestResult> results) {
        int test = results.stream().filter(it -> it.faults.contains(fault.index)).findFirst().orElseThrow().number;
        Throwable cause = run.thrownBy(fault);
        add("Finding " + (fault.index + 1) + ", at " + name(fault.steps.get(fault.steps.size() - 1)), cause,
            "Walk: " + row(fault.steps) + "\n" + fault.summary,
            fault.walk == null ? repeatTest(test) : "To repeat this walk alone, " + command.forWalk(fault.walk));
    }

    private void add(TestResult result) {
        Attempt attempt = result.mishap;
        List<ModelElement> done = new ArrayList<>(attempt.steps);
        String where = attempt.place != null ? attempt.place : attempt.stage == Attempt.Stage.IN_STEP
            ? "at step " + done.size() + ", " + name(done.remove(done.size() - 1)) : "after step " + done.size();
        add("Test " + result.number + " failed " + where, attempt.failure,
            "Steps before it: " + (done.isEmpty() ? "none" : row(done)), repeatTest(result.number));
    }

    private String repeatTest(int number) {
        return "To repeat this test alone, " + command.forTest(number);
    }

    private void add(String heading, Throwable cause, String steps, String repeat) {
        List<String> lines = new ArrayList<>();
        lines.add(heading + ": " + (cause instanceof AssertionError && cause.getMessage() != null ? cause.getMessage()
            : cause.toString()));
        lines.add(steps);
        Arrays.stream(cause.getSuppressed()).map(Throwable::getMessage).filter(Objects::nonNull).forEach(lines::add);
        lines.add(repeat);
        paragraphs.add(String.join("\n", lines));
        causes.add(cause);
    }

    private void addGaps(List<TestResult> results) {
        List<String> gaps = results.stream().flatMap(result -> result.gaps.stream()).distinct()
            .collect(Collectors.toList());
        if (!gaps.isEmpty()) {
            paragraphs.add("Left out: " + gaps.get(0) + (gaps.size() > 1 ? "\nStandard error lists the others." : ""));
        }
    }

    private String row(List<ModelElement> steps) {
        int hidden = Math.max(0, steps.size() - STEPS_SHOWN);
        return (hidden == 0 ? "" : "(" + hidden + " more) > ")
            + steps.stream().skip(hidden).map(this::name).collect(Collectors.joining(" > "));
    }

    private String name(ModelElement step) {
        return (step.modelName() == null || run.suite.models.contexts.size() == 1 ? "" : step.modelName() + ".")
            + (step.element().hasName() ? step.element().getName() : step.element().getId());
    }
}
