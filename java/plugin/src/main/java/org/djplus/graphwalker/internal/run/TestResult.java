package org.djplus.graphwalker.internal.run;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.TreeSet;

/** What came of one test of a suite, and of the walks that followed its failures. */
public final class TestResult {
    final int number;
    /** The findings that it came upon, by their places among the run's. */
    final Set<Integer> faults = new TreeSet<>();
    /** What it left out, beyond what the suite was planned to. */
    final Set<String> gaps = new LinkedHashSet<>();
    /** The first walk that failed with no step to shrink to; null if none did. */
    Attempt mishap;
    /** Null unless the rest of its share was given up. */
    String stoppedBecause;

    TestResult(int number) {
        this.number = number;
    }

    public boolean hasMishap() {
        return mishap != null;
    }
}
