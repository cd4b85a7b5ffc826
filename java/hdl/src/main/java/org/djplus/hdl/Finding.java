package org.djplus.hdl;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** One fault: the mismatches at one element that begin with one signal, and the shortest walk that has shown them. */
public final class Finding {
    private static final int STEPS_SHOWN = 100;

    private final org.djplus.graphwalker.Finding shrunk;
    private final List<Mismatch> mismatches;

    Finding(org.djplus.graphwalker.Finding shrunk, List<Mismatch> mismatches) {
        this.shrunk = shrunk;
        this.mismatches = List.copyOf(mismatches);
    }

    /**
     * Gives the short walk.
     *
     * @return the steps from a start element to the one that fails
     */
    public List<Step> steps() {
        return mismatches.get(0).test().steps().subList(0, mismatches.get(0).step());
    }

    /**
     * Lists the signals that differ.
     *
     * @return the mismatches at the last step of the short walk, at least one
     */
    public List<Mismatch> mismatches() {
        return mismatches;
    }

    /**
     * Gives the waveform.
     *
     * @return the VCD file of the short walk, or that of the failed test if no rerun has shown the fault
     */
    public Path waveform() {
        return mismatches.get(0).waveform();
    }

    /**
     * Tells whether the mismatch stayed away when its test was simulated alone, as when a register outlasts the reset.
     *
     * @return true if it did not come back
     */
    public boolean isFlaky() {
        return shrunk.isFlaky();
    }

    @Override
    public String toString() {
        List<String> lines = new ArrayList<>(List.of(shrunk.toString()));
        mismatches.forEach(mismatch -> lines.add(mismatch.toString()));
        lines.add("Waveform: " + waveform() + ", at " + mismatches.get(0).nanoseconds() + " ns");
        int hidden = Math.max(0, steps().size() - STEPS_SHOWN);
        lines.add("Walk: " + (hidden == 0 ? "" : "(" + hidden + " more) > ")
                + steps().stream().skip(hidden).map(Step::toString).collect(Collectors.joining(" > ")));
        return String.join("\n  ", lines);
    }
}
