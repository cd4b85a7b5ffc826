package org.djplus.graphwalker.internal.host;

import java.util.HashMap;
import java.util.Map;
import org.djplus.graphwalker.DjplusException;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.generator.PathGeneratorBase;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.statistics.Profiler;

/** What {@code dj} and {@code djplus} must remember because GraphWalker does not. */
public abstract class PlannedGenerator extends PathGeneratorBase<StopCondition> {
    /** By edge id, as the model had them before the command line rebuilt it without them. */
    final Map<String, Integer> dependencies = new HashMap<>();
    /** The same in all the generators of a machine, from its first question on. */
    Driver driver;
    /** Stands for the machine in which this generator has had its run. */
    Profiler startedIn;

    protected PlannedGenerator(Driver driver) {
        Version.check();
        this.driver = driver;
    }

    /** Takes note of the context's model, and sees to it that the driver is asked before any other generator. */
    protected final void attach(Context context) {
        StartHook.addTo(context);
        context.getModel().getEdges().stream().filter(edge -> edge.getDependency() != null && edge.getDependency() != 0)
            .forEach(edge -> dependencies.put(edge.getId(), edge.getDependency()));
    }

    @Override
    public boolean hasNextStep() {
        return Follower.hasNextStep(owner(), driver);
    }

    @Override
    public Context getNextStep() {
        return Follower.takeStep(owner(), driver);
    }

    private Context owner() {
        if (getContext() == null || !OwnGenerators.of(getContext()).contains(this)) {
            throw new DjplusException("dj and djplus must be a context's own generator, or part of its CombinedPath:"
                + " pass this one to setPathGenerator");
        }
        return getContext();
    }
}
