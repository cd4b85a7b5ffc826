package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonObject;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.djplus.graphwalker.internal.host.OwnGenerators;
import org.djplus.graphwalker.internal.host.PlannedGenerator;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.statistics.Profiler;

/** What observers may ask about a machine's walk: where its tests begin, and what it has left out. */
public final class RunRecord {
    /** No value refers to its profiler, or neither would ever be collected. */
    private static final Map<Profiler, RunRecord> OF_MACHINE = Collections.synchronizedMap(new WeakHashMap<>());
    private static final ThreadLocal<RunRecord> LATEST = new ThreadLocal<>();

    /** The places in the execution path at which a test other than the first begins. */
    private final Set<Integer> restarts = ConcurrentHashMap.newKeySet();
    private final List<JsonObject> gaps = new CopyOnWriteArrayList<>();
    private volatile int first = 1;

    private RunRecord() {
    }

    public static RunRecord of(Profiler profiler) {
        return OF_MACHINE.computeIfAbsent(profiler, key -> new RunRecord());
    }

    static void begin(Profiler profiler) {
        LATEST.set(of(profiler));
    }

    /** The record of the last planned walk to begin on this thread, for those who cannot get at the machine. */
    public static Optional<RunRecord> latest() {
        return Optional.ofNullable(LATEST.get());
    }

    /** The record of the machine's walk, if that is planned in whole or in part. */
    public static Optional<RunRecord> ifPlanned(Machine machine) {
        return Optional.of(of(machine.getProfiler())).filter(record -> machine.getContexts().stream()
            .flatMap(context -> OwnGenerators.of(context).stream()).anyMatch(PlannedGenerator.class::isInstance));
    }

    /** What the runs that have ended left out, each as the JSON that {@code djplus plan} gives for it. */
    public List<String> gaps() {
        return gaps.stream().map(JsonObject::toString).distinct().collect(Collectors.toList());
    }

    void addGaps(List<JsonObject> more) {
        gaps.addAll(more);
    }

    public int number() {
        return first + restarts.size();
    }

    void numberFrom(int number) {
        first = number;
    }

    void restartAt(int place) {
        restarts.add(place);
    }

    public boolean restartsAt(int place) {
        return restarts.contains(place);
    }
}
