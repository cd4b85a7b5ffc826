package org.djplus.graphwalker.internal.run;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.bridge.Core;
import org.djplus.graphwalker.internal.bridge.Description;
import org.djplus.graphwalker.internal.bridge.Settings;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.RestartStep;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.statistics.Execution;
import org.graphwalker.core.statistics.Profiler;

/** Feeds a machine's walk to the core's automaton for a criterion, each step once. */
public final class CoverageMeter {
    private final Context context;
    private final Profiler profiler;
    private final String criterion;
    private final Models models;
    private final Set<Context> linked;
    private final RunRecord tests;
    private final Map<Long, Integer> arcs = new HashMap<>();
    private final BitSet covered = new BitSet();
    private Automaton automaton;
    private int coveredCount;
    private int seen;
    private int state;
    private ModelElement last;

    /** The core's answer, filled in by Gson. */
    private static final class Automaton {
        int requirements;
        int[] vertexSymbols;
        int[] edgeSymbols;
        int[] arcs;
        int[] fallback;
        int[] completes;
    }

    public CoverageMeter(Context context, String criterion) {
        this.context = context;
        this.criterion = criterion;
        profiler = context.getProfiler();
        if (profiler == null) {
            throw new DjplusException("coverage is measured in a machine: pass the context to a SimpleMachine");
        }
        models = Models.byName(profiler.getContexts());
        linked = models.linkedTo(context);
        tests = RunRecord.of(profiler);
    }

    public boolean follows(Context other) {
        return other == context && other.getProfiler() == profiler;
    }

    public boolean isOnVertex() {
        return last != null && !last.isEdge();
    }

    /** At least 1 once that percentage is covered. */
    public double fulfilment(int percent) {
        for (List<Execution> path = profiler.getExecutionPath(); seen < path.size(); seen++) {
            if (linked.contains(path.get(seen).getContext()) && !RestartStep.is(path.get(seen).getElement())) {
                ModelElement step = models.step(path.get(seen));
                // A path does not run on over a step that threw, or over a move by test code.
                read(step, tests.restartsAt(seen) || last != null && !models.follows(last, step));
            }
        }
        if (automaton == null) {
            return 0;
        }
        long wanted = (long) automaton.requirements * percent;
        return wanted == 0 ? 1 : 100.0 * coveredCount / wanted;
    }

    private void read(ModelElement step, boolean restarts) {
        if (automaton == null) {
            build(step);
        }
        boolean jump = !restarts && isOnVertex() && !step.isEdge();
        state = restarts ? 0 : state;
        last = step;
        int[] symbols = step.isEdge() ? automaton.edgeSymbols : automaton.vertexSymbols;
        if (jump || symbols.length == 0) {
            return;
        }
        int symbol = symbols[step.index];
        while (state != 0 && !arcs.containsKey(key(state, symbol))) {
            state = automaton.fallback[state];
        }
        state = arcs.getOrDefault(key(state, symbol), 0);
        int requirement = automaton.completes[state];
        if (requirement >= 0 && !covered.get(requirement)) {
            covered.set(requirement);
            coveredCount++;
        }
    }

    private void build(ModelElement start) {
        JsonObject request = Description.request(models, List.of(start));
        request.addProperty("criterion", criterion);
        request.add("settings", Settings.forCore(Map.of()));
        automaton = new Gson().fromJson(Core.ask("matcher", request), Automaton.class);
        for (int i = 0; i < automaton.arcs.length; i += 3) {
            arcs.put(key(automaton.arcs[i], automaton.arcs[i + 1]), automaton.arcs[i + 2]);
        }
    }

    /** The odd factor keeps the keys distinct, and spreads their hash codes. */
    private static long key(int state, int symbol) {
        return ((long) state << Integer.SIZE | Integer.toUnsignedLong(symbol)) * 0x9E3779B97F4A7C15L;
    }
}
