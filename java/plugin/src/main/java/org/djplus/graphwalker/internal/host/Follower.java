package org.djplus.graphwalker.internal.host;

import java.util.Optional;
import org.graphwalker.core.condition.Never;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.generator.CombinedPath;
import org.graphwalker.core.generator.NoPathFoundException;
import org.graphwalker.core.generator.PathGenerator;
import org.graphwalker.core.generator.PathGeneratorBase;
import org.graphwalker.core.generator.RandomPath;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionStatus;

/** Stands in for a context's own generator, so that a {@link Driver} hears the machine's questions first. */
public final class Follower extends PathGeneratorBase<StopCondition> {
    /** Null if the model has none. */
    private PathGenerator<?> own;
    private Driver driver;

    private Follower(PathGenerator<?> own) {
        this.own = own;
        // The WebSocket server asks for the fulfilment at every step, and GraphWalker's conditions rescan the model.
        setStopCondition(new Never() {
            @Override
            public double getFulfilment() {
                return driver.fractionWalked();
            }
        });
    }

    public static void install(Context context, Driver driver) {
        if (!(context.getPathGenerator() instanceof Follower)) {
            context.setPathGenerator(new Follower(context.getPathGenerator()));
        }
        Follower follower = (Follower) context.getPathGenerator();
        follower.driver = driver;
        if (follower.own instanceof CombinedPath) {
            Chain chain = follower.own instanceof Chain ? (Chain) follower.own
                : Chain.adopt((CombinedPath) follower.own);
            chain.driver = driver;
            follower.own = chain;
        }
        OwnGenerators.oursIn(context).forEach(generator -> generator.driver = driver);
    }

    /** A model with no generator keeps its follower: the machine would fail on it. */
    public static void uninstall(Context context) {
        if (context.getPathGenerator() instanceof Follower && generatorOf(context) != null) {
            context.setPathGenerator(generatorOf(context));
        }
    }

    /** Null if the model has none. */
    public static PathGenerator<?> generatorOf(Context context) {
        PathGenerator<?> generator = context.getPathGenerator();
        return generator instanceof Follower ? ((Follower) generator).own : generator;
    }

    /** The driver's answer, or else that of the context's own generators, each in its turn. */
    static boolean hasNextStep(Context context, Driver driver) {
        while (true) {
            Optional<Boolean> planned = driver.hasNextStep(context);
            if (planned.isPresent()) {
                return planned.get();
            }
            if (foreignHasNextStep(context)) {
                return true;
            }
            if (!passTurn(context)) {
                return false;
            }
        }
    }

    static Context takeStep(Context context, Driver driver) {
        while (!driver.takeStep(context)) {
            if (foreignHasNextStep(context)) {
                return active(context).getNextStep();
            }
            if (!passTurn(context)) {
                return passThrough(context);
            }
        }
        return context;
    }

    private static PathGenerator<?> active(Context context) {
        PathGenerator<?> own = generatorOf(context);
        return own instanceof Chain ? ((Chain) own).active() : own;
    }

    private static boolean foreignHasNextStep(Context context) {
        uninstall(context);
        PathGenerator<?> active = active(context);
        return active != null && !(active instanceof PlannedGenerator)
            && context.getExecutionStatus() != ExecutionStatus.COMPLETED && active.hasNextStep();
    }

    private static boolean passTurn(Context context) {
        return generatorOf(context) instanceof Chain && ((Chain) generatorOf(context)).passTurn();
    }

    /** While another model's generator has work left, the machine walks finished models too, to get to it. */
    private static Context passThrough(Context context) {
        if (context.getProfiler().getContexts().stream()
            .allMatch(other -> other.getExecutionStatus() == ExecutionStatus.COMPLETED)) {
            throw new NoPathFoundException("the suite has been walked to its end: call hasNext before getNext");
        }
        RandomPath random = new RandomPath(new Never());
        random.setContext(context);
        return random.getNextStep();
    }

    @Override
    public boolean hasNextStep() {
        return hasNextStep(getContext(), driver);
    }

    @Override
    public Context getNextStep() {
        return takeStep(getContext(), driver);
    }

    @Override
    public StringBuilder toString(StringBuilder builder) {
        return own == null ? builder.append("RandomPath(Length(0))") : own.toString(builder);
    }
}
