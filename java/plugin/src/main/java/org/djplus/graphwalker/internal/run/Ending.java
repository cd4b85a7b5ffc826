package org.djplus.graphwalker.internal.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.djplus.graphwalker.internal.bridge.Conditions;
import org.djplus.graphwalker.internal.bridge.ReportFile;
import org.djplus.graphwalker.internal.bridge.Settings;
import org.djplus.graphwalker.internal.host.Chain;
import org.djplus.graphwalker.internal.host.Follower;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.PlannedGenerator;
import org.djplus.graphwalker.internal.host.Steering;
import org.djplus.graphwalker.internal.host.Typed;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.generator.PathGenerator;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Element;
import org.graphwalker.core.statistics.Profiler;

/** What follows a suite: GraphWalker's statistics, the report, and the other models' own generators. */
final class Ending {
    private final Models models;
    private final Set<Context> linked;
    /** Null for a single test case, after which nothing else runs. */
    private final Goals goals;

    Ending(Models models, Set<Context> linked, Goals goals) {
        this.models = models;
        this.linked = linked;
        this.goals = goals;
    }

    /** Whether a generator that takes over needs a new test, because the suite has ended in a trap. */
    boolean needsRestart(ModelElement start, ModelElement here) {
        creditCopies();
        Set<Context> unmet = linked.stream().filter(this::takesOver).collect(Collectors.toSet());
        if (unmet.isEmpty()) {
            return false;
        }
        Set<ModelElement> inReach = here == null ? Set.of() : models.reachableFrom(here);
        return models.reachableFrom(start).stream()
            .anyMatch(step -> unmet.contains(step.context) && !inReach.contains(step));
    }

    void settle(ModelElement start, List<List<ModelElement>> walked) {
        for (Context context : linked) {
            if (!takesOver(context) && !continuesChain(context)) {
                Steering.complete(context);
            }
        }
        if (goals != null && !walked.isEmpty()) {
            Settings.get("report")
                .ifPresent(file -> ReportFile.write(models, start, walked, goals.criterion(), Path.of(file)));
        }
    }

    private boolean continuesChain(Context context) {
        List<PathGenerator<?>> chain = Chain.of(context);
        return goals != null && chain.stream().anyMatch(goals.generators::contains)
            && !goals.generators.contains(chain.get(chain.size() - 1));
    }

    private boolean takesOver(Context context) {
        PathGenerator<?> own = Follower.generatorOf(context);
        List<PathGenerator<?>> chain = Chain.of(context);
        if (goals == null || chain.stream().anyMatch(goals.generators::contains)) {
            return false;
        }
        return chain.stream().anyMatch(generator -> generator instanceof PlannedGenerator
            ? Chain.isWaiting((PlannedGenerator) generator)
            : !isSuperseded(own, generator.getStopCondition()) && !Conditions.isMet(generator.getStopCondition()));
    }

    /**
     * Plain coverage gives way in two cases. After a suite that takes every edge it can, a generator would hunt for
     * ever for the rest. And a generator typed on the command line is meant for the whole file.
     */
    private boolean isSuperseded(PathGenerator<?> own, StopCondition condition) {
        PlannedGenerator leader = goals.generators.get(0);
        return Conditions.isPlainCoverage(condition) && (Conditions.takesEveryEdge(leader.getStopCondition())
            || Typed.contains(Follower.generatorOf(leader.getContext())) && !Typed.contains(own));
    }

    /** A shared state counts once. The copy gets an execution, or its {@code Profile} would throw, but is no step. */
    private void creditCopies() {
        Profiler profiler = models.contexts.get(0).getProfiler();
        Predicate<ModelElement> visited = vertex -> profiler.isVisited(vertex.context, vertex.element());
        for (ModelElement vertex : models.vertices) {
            if (!visited.test(vertex) && models.copies(vertex).stream().anyMatch(visited)) {
                Context context = vertex.context;
                Element last = context.getLastElement();
                Element current = context.getCurrentElement();
                profiler.start(context.setCurrentElement(vertex.element()));
                profiler.stop(context);
                profiler.getExecutionPath().remove(profiler.getExecutionPath().size() - 1);
                context.setCurrentElement(last).setCurrentElement(current);
            }
        }
    }
}
