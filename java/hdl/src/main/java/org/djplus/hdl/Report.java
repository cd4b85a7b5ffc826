package org.djplus.hdl;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The verdict on a walk that was simulated to its end. Its text is the message for people. */
public final class Report {
    private static final int TESTS_SHOWN = 10;
    private static final int STEPS_SHOWN = 8;

    private final Design design;
    private final Walk walk;
    private final List<Mismatch> mismatches;
    private final Path waveform;
    private final List<Finding> findings;
    private final List<String> afterwards;

    /** There is no search after a walk that has passed. */
    Report(Design design, Walk walk, List<Mismatch> mismatches, Path waveform, FaultSearch search) {
        this.design = design;
        this.walk = walk;
        this.mismatches = List.copyOf(mismatches);
        this.waveform = waveform;
        findings = search == null ? List.of() : List.copyOf(search.findings);
        afterwards = search == null ? List.of() : describe(search);
    }

    /**
     * Gives the verdict.
     *
     * @return true if no output differed from the model
     */
    public boolean passed() {
        return mismatches.isEmpty();
    }

    /**
     * Lists every mismatch of the walk itself. After the first in a test, the design may simply be off course.
     *
     * @return them in the order of the walk
     */
    public List<Mismatch> mismatches() {
        return mismatches;
    }

    /**
     * Lists the faults, among them those that the tests after the walk have found.
     *
     * @return each with its short walk, in the order found
     */
    public List<Finding> findings() {
        return findings;
    }

    /**
     * Gives the waveform of the walk. Where each test has its own, it is that of the first test that failed.
     *
     * @return the VCD file of a run that failed, or that was asked to keep its files
     */
    public Optional<Path> waveform() {
        return Optional.ofNullable(waveform);
    }

    @Override
    public String toString() {
        int tests = walk.tests().size();
        List<String> lines = new ArrayList<>();
        lines.add(design.top() + ": " + (passed() ? "" : byTest(mismatches).size() + " of ") + tests
                + (tests == 1 ? " test " : " tests ") + (passed() ? "passed, " : "failed, ") + walk.steps() + " steps");
        lines.addAll(describe(design, mismatches));
        if (passed() && waveform != null) {
            lines.add("Waveform: " + waveform);
        }
        lines.addAll(afterwards);
        return String.join("\n", lines);
    }

    /** The findings come last, where the eye falls. */
    static List<String> describe(FaultSearch search) {
        List<String> lines = new ArrayList<>(search.notes);
        for (int place = 0; place < search.findings.size(); place++) {
            lines.addAll(List.of("", "Finding " + (place + 1) + ": " + search.findings.get(place)));
        }
        return lines;
    }

    private static Collection<List<Mismatch>> byTest(List<Mismatch> mismatches) {
        return mismatches.stream()
                .collect(Collectors.groupingBy(Mismatch::test, LinkedHashMap::new, Collectors.toList())).values();
    }

    /** Lines on the first wrong step of each test. */
    static List<String> describe(Design design, List<Mismatch> mismatches) {
        Collection<List<Mismatch>> failed = byTest(mismatches);
        List<String> lines = new ArrayList<>();
        String origin = design.reset() != null ? "reset" : "power-on";
        failed.stream().limit(TESTS_SHOWN).forEach(inTest -> describe(inTest, origin, lines));
        if (failed.size() > TESTS_SHOWN) {
            lines.add("and " + (failed.size() - TESTS_SHOWN) + " more failed tests");
        }
        mismatches.stream().map(Mismatch::waveform).distinct().limit(TESTS_SHOWN)
                .forEach(file -> lines.add("Waveform: " + file));
        return lines;
    }

    private static void describe(List<Mismatch> inTest, String origin, List<String> lines) {
        Mismatch first = inTest.get(0);
        lines.add("Test " + first.test().number() + ", step " + first.step() + ": " + first.element() + ", at "
                + first.nanoseconds() + " ns");
        List<Mismatch> atStep = Trace.first(inTest);
        atStep.forEach(mismatch -> lines.add("  " + mismatch));
        int from = Math.max(0, first.step() - 1 - STEPS_SHOWN);
        lines.add("  after: " + (from == 0 ? origin : "...") + first.test().steps().subList(from, first.step() - 1)
                .stream().map(step -> " > " + step).collect(Collectors.joining()));
        if (inTest.size() > atStep.size()) {
            lines.add("  later mismatches in this test: " + (inTest.size() - atStep.size()));
        }
    }
}
