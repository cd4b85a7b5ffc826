package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonObject;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.bridge.Description;
import org.djplus.graphwalker.internal.bridge.Settings;
import org.djplus.graphwalker.internal.host.Chain;
import org.djplus.graphwalker.internal.host.Follower;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.Steering;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionStatus;
import org.graphwalker.core.machine.MachineException;
import org.graphwalker.core.model.Element;
import org.graphwalker.core.statistics.Execution;
import org.graphwalker.core.statistics.Profiler;

/**
 * One suite under way in one machine. While it lasts, a {@link Follower} stands in for the generator of every context,
 * so that the run hears every question that the machine asks. It learns what was walked from the profiler.
 */
public final class Run {
    private final Profiler profiler;
    private final TestMarks tests;
    private final Models models;
    private final Set<Context> linked;
    private final Ending ending;
    private Steering steering = new Steering();
    private final Function<ModelElement, Route> routeFrom;
    /** The elements at which the contexts would start. They are held here, as the machine would go to them. */
    private final Map<Context, Element> starts = new IdentityHashMap<>();
    private final Set<String> warned = new HashSet<>();
    private Lifecycle lifecycle;
    private Route route;
    private ModelElement start;
    private Move pending;
    private int seen;
    private boolean lastMove;
    private boolean over;

    private Run(Models models, Set<Context> linked, Ending ending, Function<ModelElement, Route> routeFrom) {
        this.profiler = models.contexts.get(0).getProfiler();
        this.tests = TestMarks.of(profiler);
        this.models = models;
        this.linked = linked;
        this.ending = ending;
        this.routeFrom = routeFrom;
    }

    /** Begins a run for the models linked to this one; null if none of them has a generator that waits for one. */
    public static Run begin(Context context) {
        Collection<Context> contexts = context.getProfiler().getContexts();
        if (Chain.waitingIn(contexts).isEmpty()) {
            return null;
        }
        Models models = new Models(contexts);
        Set<Context> linked = models.linkedTo(context);
        Goals goals = new Goals(models, Chain.waitingIn(linked));
        if (goals.generators.isEmpty()) {
            return null;
        }
        goals.generators.forEach(Chain::start);
        return new Run(models, linked, new Ending(models, linked, goals), start -> {
            JsonObject machine = Description.of(models, start);
            JsonObject settings = Settings.forCore(Map.of());
            return new Route(models, () -> goals.request(machine, settings), goals::judgeLive);
        });
    }

    /** Begins a run of one test case, and of nothing else. */
    public static Run begin(Context context, int number, String start, Function<Models, Route> route) {
        Models models = new Models(context.getProfiler().getContexts());
        Set<Context> all = new LinkedHashSet<>(models.contexts);
        Chain.waitingIn(all).forEach(Chain::start);
        Run run = new Run(models, all, new Ending(models, all, null), first -> route.apply(models));
        run.start = models.step(start);
        run.tests.numberFrom(number);
        return run;
    }

    public boolean isOver() {
        return over;
    }

    public double fractionWalked() {
        return route == null ? 0 : route.fractionWalked();
    }

    /** REST's {@code restart} builds a new machine around the same contexts, and points one at the start again. */
    public void dropIfRestarted(Context asked) {
        if (!over && asked.getProfiler() != profiler) {
            linked.stream().filter(context -> start != null && context != start.context)
                .forEach(context -> context.setNextElement((Element) null));
            steering = new Steering();
            release();
        }
    }

    public boolean hasNextStep(Context asked) {
        try {
            if (route == null && !open(asked)) {
                return !over && steering.decline(asked);
            }
            if (advance() && pending != null && needsSteering()) {
                steering.aimAt(pending.step);
            }
            return !over && steering.answer(asked);
        } catch (RuntimeException e) {
            throw fail(asked, e);
        }
    }

    /** The machine asks a generator for the step only when it has not been steered. Nothing happens if none is left. */
    public void takeStep(Context asked) {
        if (route != null || open(asked)) {
            advance();
        }
        if (over) {
            return;
        }
        asked.setCurrentElement((pending.step.context == asked ? pending.step : detour()).element());
    }

    /** A client has skipped {@code hasNextStep}, and the machine has chosen to stay in this model. */
    private ModelElement detour() {
        String remedy = "with linked models, call hasNext before each getNext";
        warn("GraphWalker chose among shared vertices at random, so the walk is longer than planned: " + remedy);
        return models.exits(route.here()).stream().filter(edge -> !pending.restarts && Route.isOpenNow(edge))
            .findFirst()
            .orElseThrow(() -> new DjplusException("cannot go to " + pending.step + ": " + remedy));
    }

    private boolean needsSteering() {
        ModelElement here = route.here();
        return here == null || pending.restarts || !here.isEdge() && models.copies(here).size() > 1;
    }

    /** Finds the start element. False while that must wait, and if there is none. */
    private boolean open(Context asked) {
        Optional<Execution> first = profiler.getExecutionPath().stream()
            .filter(execution -> linked.contains(execution.getContext())).findFirst();
        if (first.isPresent()) {
            start = models.step(first.get());
        } else if (start == null && !chooseStart(asked)) {
            return false;
        }
        for (Context context : models.contexts) {
            if (context.getNextElement() != null || first.isEmpty() && linked.contains(context)) {
                starts.put(context, context.getNextElement());
                context.setNextElement((Element) null);
            }
            if (first.isPresent() && linked.contains(context)) {
                steering.recall(context);
            }
        }
        if (first.isEmpty() && profiler.getTotalVisitCount() > 0) {
            tests.restartAt(profiler.getExecutionPath().size());
        }
        lifecycle = new Lifecycle(models, tests, profiler.getTotalVisitCount() == 0);
        route = routeFrom.apply(start);
        return true;
    }

    /** Of several models with a start element, GraphWalker takes the first, and it asks them in that order. */
    private boolean chooseStart(Context asked) {
        Function<Context, Element> startOf = linked.stream().anyMatch(context -> context.getNextElement() != null)
            ? Context::getNextElement : Context::getCurrentElement;
        List<Context> candidates = linked.stream().filter(context -> startOf.apply(context) != null)
            .collect(Collectors.toList());
        if (candidates.isEmpty()) {
            throw noStart(linked);
        }
        Context chosen = candidates.size() == 1 ? candidates.get(0) : asked;
        if (candidates.contains(chosen)) {
            start = models.step(chosen, startOf.apply(chosen));
        }
        return start != null;
    }

    public static DjplusException noStart(Set<Context> linked) {
        return new DjplusException("model " + linked.iterator().next().getModel().getName()
            + " has no start element, and shares no state with a model that has one: give it either");
    }

    /** Catches up with the machine and decides on the next move, once a step. Says whether it made a decision. */
    private boolean advance() {
        catchUp();
        ModelElement here = route.here();
        if (here != null && models.contexts.stream().anyMatch(Run::hasFailed)) {
            end();
            return false;
        }
        if (pending != null) {
            if (pending.step.context.getCurrentElement() == pending.step.element() || !route.isOverruled()) {
                return false;
            }
            steering.dropAim();
            here.context.setCurrentElement(here.element());
        } else if (here != null && here.context.getCurrentElement() != null && isJumping(here)) {
            return false;
        }
        pending = lastMove ? null : route.next();
        if (route.mayNeverEnd()) {
            route.warnings().forEach(this::warn);
        }
        if (pending == null && !lastMove && ending.needsRestart(start, here)) {
            lastMove = true;
            pending = new Move(start, true);
        }
        if (pending == null) {
            lifecycle.end();
            end();
        } else if (pending.restarts) {
            lifecycle.restartAt(seen);
        } else {
            lifecycle.begin();
        }
        return true;
    }

    private void catchUp() {
        for (List<Execution> path = profiler.getExecutionPath(); seen < path.size(); seen++) {
            Execution execution = path.get(seen);
            if (linked.contains(execution.getContext())) {
                route.record(models.step(execution), tests.restartsAt(seen));
                steering.dropAim();
                steering.arrivedIn(execution.getContext());
                pending = null;
            }
        }
    }

    private static boolean hasFailed(Context context) {
        return context.getExecutionStatus() == ExecutionStatus.FAILED;
    }

    /** The machine was not steered, has picked another copy of this vertex, and asks on its way there. */
    private boolean isJumping(ModelElement here) {
        return !here.isEdge() && models.copies(here).stream().anyMatch(copy -> copy.context.getNextElement() != null);
    }

    private void warn(String warning) {
        if (warned.add(warning)) {
            Log.warn(warning);
        }
    }

    private void end() {
        route.warnings().forEach(this::warn);
        release();
        ending.settle(start, route.walked());
    }

    private void release() {
        over = true;
        steering.dropAim();
        models.contexts.forEach(Follower::uninstall);
        starts.forEach((context, element) -> {
            if (!linked.contains(context)) {
                context.setNextElement(element);
            }
        });
    }

    /** Only a {@code MachineException} lets {@code TestExecutor} run the {@code @AfterExecution} methods. */
    private MachineException fail(Context asked, RuntimeException cause) {
        Context context = route == null || route.here() == null ? asked : route.here().context;
        release();
        context.setExecutionStatus(ExecutionStatus.FAILED);
        return new MachineException(context, cause);
    }
}
