package org.djplus.graphwalker.internal.run;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.djplus.graphwalker.internal.bridge.Conditions;
import org.djplus.graphwalker.internal.bridge.Plan;
import org.djplus.graphwalker.internal.bridge.Settings;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.OwnGenerators;
import org.djplus.graphwalker.internal.host.PlannedGenerator;
import org.djplus.graphwalker.internal.host.Steering;
import org.djplus.graphwalker.internal.host.Typed;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.generator.PathGenerator;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Element;
import org.graphwalker.core.statistics.Profiler;

/** What a suite leaves behind: its warnings and report, GraphWalker's statistics, and work for other generators. */
final class Ending {
    private final Models models;
    private final Set<Context> scope;
    private final Route route;
    /** Null for a single test case, after which nothing else runs. */
    private final Goals goals;
    private final Optional<RunningReport> report;
    private final Set<String> warned = new HashSet<>();
    private Plan lastSeen;

    Ending(Models models, Set<Context> scope, Route route, Goals goals) {
        this.models = models;
        this.scope = scope;
        this.route = route;
        this.goals = goals;
        report = Settings.get("report").filter(file -> goals != null)
            .map(file -> new RunningReport(goals.description(), goals.criterion(), Path.of(file)));
    }

    void warn(String warning) {
        if (warned.add(warning)) {
            Log.warn(warning);
        }
    }

    /**
     * Says before each step what cannot wait for an end that may never come. Other warnings do wait, since the live
     * context may prove them wrong.
     */
    void keepUp() {
        report.ifPresent(running -> running.update(route.walked()));
        Plan plan = route.plan().orElse(null);
        if (plan != lastSeen && goals != null) {
            lastSeen = plan;
            plan.gaps.stream().filter(gap -> gap.get("verdict").getAsString().equals("unentered"))
                .forEach(gap -> warn(gap.get("reason").getAsString()));
            if (plan.more) {
                plan.warnings.forEach(this::warn);
            }
        }
    }

    /** Where a new test must begin, if a generator takes over and the suite has ended in a trap. */
    Optional<ModelElement> startForOthers() {
        creditCopies();
        Set<Context> unmet = scope.stream().filter(this::takesOver).collect(Collectors.toSet());
        if (unmet.isEmpty()) {
            return Optional.empty();
        }
        Set<ModelElement> inReach = route.here() == null ? Set.of() : models.reachableFrom(route.here());
        return goals.starts.stream().filter(start -> models.reachableFrom(start).stream()
            .anyMatch(step -> unmet.contains(step.context) && !inReach.contains(step))).findFirst();
    }

    /** A run that is not complete has ended at a failure. */
    void settle(boolean isComplete) {
        route.plan().ifPresent(plan -> account(plan, isComplete));
        for (Context context : scope) {
            if (!takesOver(context) && !continuesChain(context)) {
                Steering.complete(context);
            }
        }
        report.ifPresent(running -> running.finish(route.walked()));
        Settings.get("save").filter(folder -> goals != null && isComplete)
            .ifPresent(folder -> WalkFile.write(route.walked(), goals.starts, Path.of(folder)));
    }

    private void account(Plan plan, boolean isComplete) {
        RunRecord record = RunRecord.of(models.contexts.get(0).getProfiler());
        if (goals != null && isComplete) {
            long edges = route.walked().stream().flatMap(List::stream).filter(ModelElement::isEdge).count();
            Log.summary("walked " + Log.count(record.number(), "test") + ", " + Log.count(edges, "edge")
                + plan.coverage.stream().map(line -> "; " + line).collect(Collectors.joining()));
        }
        if (!isComplete && route.edgesAhead() > 0) {
            warn("the run ended at a failure, with " + Log.count(route.edgesAhead(), "edge")
                + " of its plan not walked");
        }
        if (!route.leavesWarningsToCaller()) {
            plan.warnings.forEach(this::warn);
        }
        record.addGaps(plan.gaps);
    }

    private boolean continuesChain(Context context) {
        List<PathGenerator<?>> chain = OwnGenerators.of(context);
        return goals != null && chain.stream().anyMatch(goals.generators::contains)
            && !goals.generators.contains(chain.get(chain.size() - 1));
    }

    private boolean takesOver(Context context) {
        List<PathGenerator<?>> chain = OwnGenerators.of(context);
        if (goals == null || chain.stream().anyMatch(goals.generators::contains) || !goals.canEnter(context)) {
            return false;
        }
        return chain.stream().anyMatch(generator -> generator instanceof PlannedGenerator
            ? OwnGenerators.isWaiting((PlannedGenerator) generator)
            : !isSuperseded(context, generator.getStopCondition()) && !Conditions.isMet(generator.getStopCondition()));
    }

    /**
     * Plain coverage gives way in two cases. After a suite that takes every edge it can, a generator would hunt for
     * ever for the rest. And a generator typed on the command line is meant for the whole file.
     */
    private boolean isSuperseded(Context context, StopCondition condition) {
        PlannedGenerator leader = goals.generators.get(0);
        return Conditions.isPlainCoverage(condition) && (Conditions.takesEveryEdge(leader.getStopCondition())
            || Typed.isIn(leader.getContext()) && !Typed.isIn(context));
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
