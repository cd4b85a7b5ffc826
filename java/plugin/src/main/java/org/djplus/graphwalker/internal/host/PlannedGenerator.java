package org.djplus.graphwalker.internal.host;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.generator.PathGeneratorBase;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.statistics.Profiler;

/** What {@code dj} and {@code djplus} must remember because GraphWalker does not. */
public abstract class PlannedGenerator extends PathGeneratorBase<StopCondition> {
    /** By edge id, as the model had them before the command line rebuilt it without them. */
    final Map<String, Integer> dependencies = new HashMap<>();
    /** Stands for the machine in which this generator has had its run. */
    Profiler startedIn;

    protected PlannedGenerator() {
    }

    /** Takes note of the context's model, and sees to it that the driver is asked before any other generator. */
    protected final void attach(Context context, Function<Context, Driver> driver) {
        StartHook.addTo(context, driver);
        context.getModel().getEdges().stream().filter(edge -> Chain.dependency(edge) != 0)
            .forEach(edge -> dependencies.put(edge.getId(), Chain.dependency(edge)));
    }
}
