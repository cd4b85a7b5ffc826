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

/** Stands in for a context's own generator, and passes the machine's questions to a {@link Driver}. */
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
        ((Follower) context.getPathGenerator()).driver = driver;
    }

    public static Optional<Driver> driverOf(Context context) {
        return Optional.ofNullable(context.getPathGenerator()).filter(Follower.class::isInstance)
            .map(follower -> ((Follower) follower).driver);
    }

    /** A model with no generator, or none left, keeps its follower: the machine would fail on it. */
    public static void uninstall(Context context) {
        if (context.getPathGenerator() instanceof Follower && !Chain.hasEnded(generatorOf(context))) {
            context.setPathGenerator(generatorOf(context));
        }
    }

    public static PathGenerator<?> generatorOf(Context context) {
        PathGenerator<?> generator = context.getPathGenerator();
        return generator instanceof Follower ? ((Follower) generator).own : generator;
    }

    /** Keeps the turn of a generator that has said no only to steer. */
    public static void keepTurn(PlannedGenerator generator) {
        Follower follower = (Follower) generator.getContext().getPathGenerator();
        if (follower.own instanceof CombinedPath) {
            follower.own = Chain.suspend((CombinedPath) follower.own, generator);
        }
    }

    /** While another model's generator has work left, the machine walks finished models too, to get to it. */
    public static Context passThrough(Context context) {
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
        return driver.hasNextStep(getContext()).orElseGet(this::ownHasNextStep);
    }

    private boolean ownHasNextStep() {
        uninstall(getContext());
        return own != null && getContext().getExecutionStatus() != ExecutionStatus.COMPLETED && own.hasNextStep();
    }

    @Override
    public Context getNextStep() {
        if (driver.takeStep(getContext())) {
            return getContext();
        }
        return ownHasNextStep() ? own.getNextStep() : passThrough(getContext());
    }

    @Override
    public StringBuilder toString(StringBuilder builder) {
        return own == null ? builder.append("RandomPath(Length(0))") : own.toString(builder);
    }
}
