package org.djplus.graphwalker.internal.run;

import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.host.Beginning;
import org.djplus.graphwalker.internal.host.Driver;
import org.djplus.graphwalker.internal.host.Follower;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.Typed;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.statistics.Profiler;

/** Follows some contexts from one machine to the next, and begins a run in them when one is due. */
public final class Dispatcher implements Driver {
    private Profiler profiler;
    private Beginning beginning;
    private Function<Context, Run> due;
    private Run run;

    /** Makes a machine of these models walk one test and nothing else. */
    public static void assign(Models models, int number, Route route) {
        Dispatcher dispatcher = new Dispatcher();
        dispatcher.due = context -> Run.ofOneTest(models, number, route);
        models.contexts.forEach(context -> Follower.install(context, dispatcher));
    }

    /** Null if there is none. */
    private Run runOf(Context context) {
        if (context.getProfiler() == null) {
            throw new DjplusException("dj and djplus walk in a machine: pass the context to a SimpleMachine");
        }
        if (context.getProfiler() != profiler) {
            enter(context.getProfiler());
        }
        if (run == null || run.isOver()) {
            run = due != null ? due.apply(context) : Run.ofSuite(context, beginning);
            due = null;
            if (run != null) {
                profiler.getContexts().forEach(each -> Follower.install(each, this));
            }
        }
        return run;
    }

    private void enter(Profiler machine) {
        profiler = machine;
        run = null;
        Set<Context> contexts = machine.getContexts();
        if (beginning != null && beginning.isOf(contexts)) {
            beginning.restore();
        } else {
            beginning = new Beginning(contexts);
            if (contexts.size() > 1 && contexts.stream().anyMatch(Typed::isIn)) {
                Typed.overrule(Models.byName(contexts));
            }
        }
        contexts.forEach(context -> Follower.install(context, this));
        RunRecord.begin(machine);
    }

    @Override
    public Optional<Boolean> hasNextStep(Context context) {
        while (runOf(context) != null) {
            boolean answer = run.hasNextStep(context);
            if (!run.isOver()) {
                return Optional.of(answer);
            }
        }
        return Optional.empty();
    }

    @Override
    public boolean takeStep(Context context) {
        while (runOf(context) != null) {
            run.takeStep(context);
            if (!run.isOver()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public double fractionWalked() {
        return run == null ? 0 : run.fractionWalked();
    }
}
