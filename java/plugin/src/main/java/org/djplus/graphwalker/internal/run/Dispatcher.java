package org.djplus.graphwalker.internal.run;

import java.util.Collection;
import java.util.Optional;
import java.util.function.Function;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.host.Driver;
import org.djplus.graphwalker.internal.host.Follower;
import org.graphwalker.core.machine.Context;

/** Finds the run that a context takes part in, and begins one when it is due. */
public final class Dispatcher implements Driver {
    private Function<Context, Run> due;
    private Run run;

    public static Dispatcher of(Context context) {
        return Follower.driverOf(context).map(Dispatcher.class::cast).orElseGet(Dispatcher::new);
    }

    /** Makes a machine of these contexts take this run, and no other. */
    public static void assign(Collection<? extends Context> contexts, Function<Context, Run> run) {
        Dispatcher dispatcher = new Dispatcher();
        dispatcher.due = run;
        contexts.forEach(context -> Follower.install(context, dispatcher));
    }

    /** Null if there is none. */
    private Run runOf(Context context) {
        if (context.getProfiler() == null) {
            throw new DjplusException("dj and djplus walk in a machine: pass the context to a SimpleMachine");
        }
        if (run != null) {
            run.dropIfRestarted(context);
        }
        if (run == null || run.isOver()) {
            run = due != null ? due.apply(context) : Run.begin(context);
            due = null;
            if (run != null) {
                context.getProfiler().getContexts().forEach(each -> Follower.install(each, this));
            }
        }
        return run;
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
