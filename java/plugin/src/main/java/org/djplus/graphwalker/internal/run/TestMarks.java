package org.djplus.graphwalker.internal.run;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.graphwalker.core.statistics.Profiler;

/** Where the tests of a machine begin. */
public final class TestMarks {
    /** No value refers to its profiler, or neither would ever be collected. */
    private static final Map<Profiler, TestMarks> OF_MACHINE = Collections.synchronizedMap(new WeakHashMap<>());

    /** The places in the execution path at which a test other than the first begins. */
    private final Set<Integer> restarts = ConcurrentHashMap.newKeySet();
    private volatile int first = 1;

    private TestMarks() {
    }

    public static TestMarks of(Profiler profiler) {
        return OF_MACHINE.computeIfAbsent(profiler, key -> new TestMarks());
    }

    public int number() {
        return first + restarts.size();
    }

    public void numberFrom(int number) {
        first = number;
    }

    public void restartAt(int place) {
        restarts.add(place);
    }

    public boolean restartsAt(int place) {
        return restarts.contains(place);
    }
}
