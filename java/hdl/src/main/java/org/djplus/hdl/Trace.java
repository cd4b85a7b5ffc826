package org.djplus.hdl;

import java.util.List;
import java.util.stream.Collectors;

/** What one simulation has shown. */
final class Trace {
    final List<Mismatch> mismatches;
    /** Null if the simulation came to its end and no tool reported an error. */
    final HdlException error;

    Trace(List<Mismatch> mismatches, HdlException error) {
        this.mismatches = mismatches;
        this.error = error;
    }

    /** Of one test's mismatches, those at its first wrong step. The later ones may only follow from them. */
    static List<Mismatch> first(List<Mismatch> inTest) {
        return inTest.stream().takeWhile(it -> it.step() == inTest.get(0).step()).collect(Collectors.toList());
    }
}
