package org.djplus.graphwalker.internal.run;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.RestartStep;
import org.djplus.graphwalker.internal.host.Steering;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Element;
import org.graphwalker.core.statistics.Execution;
import org.graphwalker.core.statistics.Profiler;

/**
 * Keeps a route in step with the machine. The profiler does not tell all: it leaves out a step that throws, and test
 * code may move the run by setting a context's current or next element.
 */
final class Tracker {
    private final Profiler profiler;
    private final RunRecord record;
    private final Models models;
    private final Set<Context> scope;
    private final Steering steering;
    private final Route route;
    /** How much of the profiler's path has been read. */
    private int seen;
    private boolean beginsTest;
    /** The step that the machine has been given, and has not been seen to take. */
    private ModelElement given;
    private boolean isCertain;

    Tracker(Models models, Set<Context> scope, Steering steering, Route route) {
        this.profiler = models.contexts.get(0).getProfiler();
        this.record = RunRecord.of(profiler);
        this.models = models;
        this.scope = scope;
        this.steering = steering;
        this.route = route;
    }

    int unread() {
        return profiler.getExecutionPath().size() - seen;
    }

    /** The machine is aimed at this step, or with {@code handed} is about to run it. */
    void expect(ModelElement step, boolean handed) {
        given = step;
        isCertain = handed || !isVisited(step);
    }

    void expectNothing() {
        given = null;
    }

    void beginTest() {
        beginsTest = true;
    }

    /** Records the steps that have ended well, and says whether there were any. */
    boolean catchUp() {
        boolean hasMoved = false;
        for (List<Execution> path = profiler.getExecutionPath(); seen < path.size(); seen++) {
            Execution execution = path.get(seen);
            beginsTest |= record.restartsAt(seen) && route.plan().isEmpty();
            if (scope.contains(execution.getContext())) {
                ModelElement step = RestartStep.is(execution.getElement()) ? null : models.step(execution);
                // A method that moves the run has the element that it moved to recorded in place of its own.
                if (step != null && step != given && isStarted() && isCertain) {
                    take(given);
                }
                take(step == null ? RestartStep.of(execution.getContext(), "") : step);
                hasMoved = true;
            }
        }
        return hasMoved;
    }

    /** Whether the machine has begun the step that it was given. Outside a step, that means that it threw. */
    boolean isStarted() {
        return given != null && isVisited(given) && (isCertain || given.context.getCurrentElement() == given.element());
    }

    /** A step that was started counts as taken. */
    void takeStarted() {
        take(given);
    }

    private void take(ModelElement step) {
        steering.dropAim();
        steering.arrivedIn(step.context);
        given = null;
        if (!RestartStep.is(step.element())) {
            route.record(step, beginsTest);
            beginsTest = false;
        }
    }

    /** The element that test code has made the current or the next one of one of these contexts. */
    Optional<ModelElement> movedTo(Collection<Context> contexts) {
        for (Context context : contexts) {
            Element next = context.getNextElement();
            Element element = next == null ? context.getCurrentElement() : steering.isAiming(context) ? null : next;
            if (element != null && (next != null || models.step(context, element) != route.here())) {
                return Optional.of(models.step(context, element));
            }
        }
        return Optional.empty();
    }

    /**
     * Goes to where test code has put the run, and gives the step that must follow, if one must. A vertex that has
     * never been run is run now, or it would count as covered and not be.
     */
    Optional<ModelElement> follow(ModelElement movedTo) {
        if (movedTo.context.getNextElement() != null || !movedTo.isEdge() && !isVisited(movedTo)) {
            return Optional.of(movedTo);
        }
        if (movedTo.isEdge()) {
            return Optional.of(models.target(movedTo));
        }
        route.record(movedTo, false);
        return Optional.empty();
    }

    private boolean isVisited(ModelElement step) {
        return profiler.isVisited(step.context, step.element());
    }
}
