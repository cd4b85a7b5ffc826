package org.djplus.graphwalker.internal.run;

import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.bridge.Settings;
import org.djplus.graphwalker.internal.host.Beginning;
import org.djplus.graphwalker.internal.host.Callers;
import org.djplus.graphwalker.internal.host.Follower;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.OwnGenerators;
import org.djplus.graphwalker.internal.host.RestartStep;
import org.djplus.graphwalker.internal.host.RollCall;
import org.djplus.graphwalker.internal.host.Steering;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionStatus;
import org.graphwalker.core.machine.MachineException;
import org.graphwalker.core.model.Element;
import org.graphwalker.core.statistics.Execution;
import org.graphwalker.core.statistics.Profiler;

/** One suite under way in one machine. While it lasts, it hears every question that the machine asks of any context. */
final class Run {
    private final Profiler profiler;
    private final Steering steering = new Steering();
    /** The start elements of the models that are left to other generators. The machine would go to them. */
    private final Map<Context, Element> held = new IdentityHashMap<>();
    private RollCall rollCall;
    private Beginning beginning;
    private Models models;
    private Set<Context> scope;
    private Route route;
    private Tracker tracker;
    private Lifecycle lifecycle;
    private Ending ending;
    private Move pending;
    /** The first step of a test, while the restart step goes before it. */
    private Move afterRestartStep;
    private boolean mustSteer;
    private boolean lastMove;
    private boolean over;

    private Run(Profiler profiler) {
        this.profiler = profiler;
    }

    /** Null if neither this model nor one linked to it has a generator that waits for a run. */
    static Run ofSuite(Context context, Beginning beginning) {
        Set<Context> contexts = context.getProfiler().getContexts();
        if (OwnGenerators.waitingIn(contexts).isEmpty()
            || contexts.size() > 1 && OwnGenerators.waitingIn(Models.byName(contexts).linkedTo(context)).isEmpty()) {
            return null;
        }
        Run run = new Run(context.getProfiler());
        run.rollCall = new RollCall(contexts);
        run.beginning = beginning;
        return run;
    }

    static Run ofOneTest(Models models, int number, Route route) {
        Run run = new Run(models.contexts.get(0).getProfiler());
        OwnGenerators.waitingIn(models.contexts).forEach(OwnGenerators::start);
        RunRecord.of(run.profiler).numberFrom(number);
        Set<Context> all = new LinkedHashSet<>(models.contexts);
        run.open(models, all, route, new Ending(models, all, route, null));
        return run;
    }

    private void openSuite() {
        Optional<Set<Context>> order = rollCall.order();
        Models all = order.map(Models::of).orElseGet(() -> Models.byName(profiler.getContexts()));
        Goals goals;
        try {
            goals = new Goals(all, beginning, order.orElseGet(() -> profiler.getExecutionPath().stream()
                .map(Execution::getContext).collect(Collectors.toCollection(LinkedHashSet::new))));
        } finally {
            OwnGenerators.waitingIn(all.contexts).forEach(OwnGenerators::start);
        }
        Route planned = new PlannedRoute(all, goals.requests(Map.of()), goals::judgeLive, new History());
        steering.recallDeclined();
        open(all, goals.scope, planned, new Ending(all, goals.scope, planned, goals));
    }

    private void open(Models all, Set<Context> covered, Route planned, Ending end) {
        models = all;
        scope = covered;
        route = planned;
        ending = end;
        List<Execution> path = profiler.getExecutionPath();
        boolean hasBegun = path.stream().anyMatch(step -> scope.contains(step.getContext()));
        for (Context context : models.contexts) {
            if (!scope.contains(context) && context.getNextElement() != null) {
                held.put(context, context.getNextElement());
            }
            if (context.getNextElement() != null || !hasBegun && scope.contains(context)) {
                context.setNextElement((Element) null);
            }
            if (scope.contains(context)) {
                steering.recall(context);
            }
        }
        if (!hasBegun && !path.isEmpty()) {
            RunRecord.of(profiler).restartAt(path.size());
        }
        tracker = new Tracker(models, scope, steering, route);
        lifecycle = new Lifecycle(models, RunRecord.of(profiler), path.isEmpty());
    }

    boolean isOver() {
        return over;
    }

    double fractionWalked() {
        return route == null ? 0 : route.fractionWalked(tracker.unread());
    }

    boolean hasNextStep(Context asked) {
        try {
            if (route == null) {
                if (profiler.getTotalVisitCount() == 0 && rollCall.goesOnAfter(asked)) {
                    return steering.decline(asked);
                }
                openSuite();
            }
            if (advance(null) && needsSteering()) {
                steering.aimAt(pending.step, scope);
                tracker.expect(pending.step, false);
            }
            return !over && steering.answer(asked);
        } catch (RuntimeException e) {
            throw fail(asked, e);
        }
    }

    /** The machine asks a generator for the step only when it has not been steered. Nothing happens if none is left. */
    void takeStep(Context asked) {
        if (route == null) {
            openSuite();
        }
        advance(asked);
        if (over) {
            return;
        }
        Move move = pending;
        if (move.failure != null) {
            // Only what is thrown from here reaches the machine's ExceptionStrategy.
            pending = null;
            throw move.failure;
        }
        ModelElement step = move.step.context == asked ? move.step : detour(asked);
        asked.setCurrentElement(step.element());
        tracker.expect(step, true);
    }

    /** A client has skipped {@code hasNextStep}, and the machine has chosen to stay in this model. */
    private ModelElement detour(Context asked) {
        String remedy = "with linked models, call hasNext before each getNext";
        ending.warn("GraphWalker chose among shared vertices at random, so the walk is longer than planned: " + remedy);
        return Stream.ofNullable(route.here())
            .filter(here -> here.context == asked && !here.isEdge() && !pending.restarts)
            .flatMap(here -> models.exits(here).stream()).filter(LiveGuards::isOpenNow).findFirst()
            .orElseThrow(() -> new DjplusException("cannot go to " + pending.step + ": " + remedy));
    }

    private boolean needsSteering() {
        ModelElement here = route.here();
        return pending.failure == null
            && (mustSteer || here == null || pending.restarts || !here.isEdge() && models.copies(here).size() > 1);
    }

    /**
     * Catches up with the machine and decides on the next move, once a step. Says whether it has chosen one.
     *
     * @param stepping the context in which the machine wants the step now; null if it only asks whether there is one
     */
    private boolean advance(Context stepping) {
        if (tracker.catchUp()) {
            forgetMove();
        }
        boolean isStarted = tracker.isStarted();
        if (stepping == null && (isStarted || movedTo(null).isPresent()) && Callers.isTakingAStep()) {
            // The machine asks on its way to another model.
            return false;
        }
        if (isStarted) {
            tracker.takeStarted();
            forgetMove();
        }
        if (stepping == null && route.here() != null && models.contexts.stream().anyMatch(Run::hasFailed)) {
            end(false);
            return false;
        }
        Optional<ModelElement> movedTo = movedTo(stepping);
        if (pending != null && movedTo.isEmpty() && !route.isOverruled()) {
            return false;
        }
        Optional<ModelElement> forced = movedTo.flatMap(tracker::follow).filter(step -> !route.isDone());
        mustSteer |= movedTo.isPresent() || pending != null;
        steering.dropAim();
        tracker.expectNothing();
        if (pending != null && movedTo.isEmpty()) {
            // An aim clears the current element.
            route.here().context.setCurrentElement(route.here().element());
        }
        pending = forced.map(step -> new Move(step, false)).orElseGet(this::decide);
        if (pending == null) {
            lifecycle.end();
            end(true);
        }
        return pending != null;
    }

    private void forgetMove() {
        pending = null;
        mustSteer = false;
    }

    /** Between two tests it does not matter where the run stands. */
    private Optional<ModelElement> movedTo(Context only) {
        boolean isBetweenTests = route.here() == null || afterRestartStep != null
            || pending != null && pending.restarts;
        return isBetweenTests ? Optional.empty() : tracker.movedTo(only == null ? scope : List.of(only));
    }

    /** Null when the run is over. */
    private Move decide() {
        if (afterRestartStep != null) {
            Move first = afterRestartStep;
            afterRestartStep = null;
            return first;
        }
        Move move = lastMove ? null : route.next();
        ending.keepUp();
        if (move == null && !lastMove) {
            lastMove = true;
            move = ending.startForOthers().map(start -> new Move(start, true)).orElse(null);
        }
        if (move != null && move.restarts) {
            return restart(move);
        }
        if (move != null) {
            lifecycle.begin();
        }
        return move;
    }

    private Move restart(Move first) {
        lifecycle.restartAt(profiler.getExecutionPath().size());
        tracker.beginTest();
        Optional<String> name = Settings.get("restartStep");
        afterRestartStep = name.isPresent() ? first : null;
        return name.map(it -> new Move(RestartStep.of(first.step.context, it), true)).orElse(first);
    }

    private static boolean hasFailed(Context context) {
        return context.getExecutionStatus() == ExecutionStatus.FAILED;
    }

    private void end(boolean isComplete) {
        release();
        ending.settle(isComplete);
    }

    private void release() {
        over = true;
        steering.dropAim();
        profiler.getContexts().forEach(Follower::uninstall);
        held.forEach(Context::setNextElement);
    }

    /** Only a {@code MachineException} lets {@code TestExecutor} run the {@code @AfterExecution} methods. */
    private MachineException fail(Context asked, RuntimeException cause) {
        Context context = route == null || route.here() == null ? asked : route.here().context;
        release();
        context.setExecutionStatus(ExecutionStatus.FAILED);
        return new MachineException(context, cause);
    }
}
