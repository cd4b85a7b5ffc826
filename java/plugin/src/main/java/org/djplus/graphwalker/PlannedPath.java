package org.djplus.graphwalker;

import java.util.Objects;
import java.util.Optional;
import org.djplus.graphwalker.internal.bridge.Conditions;
import org.djplus.graphwalker.internal.host.PlannedGenerator;
import org.djplus.graphwalker.internal.run.Dispatcher;
import org.djplus.graphwalker.internal.run.Log;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.condition.StopConditionException;
import org.graphwalker.core.machine.Context;

/**
 * A generator that walks a planned suite over its own model and all the models linked to it. It plans at the first
 * step, since the command line removes blocked elements after it has made the generator.
 */
public abstract class PlannedPath extends PlannedGenerator {
    private static final String CLASS_PATH_REMEDY = "put djplus-graphwalker before GraphWalker on the class path"
        + " (declare its dependency first, and under the Maven plugin's <dependencies> too)";

    private final boolean parsedByGraphWalker = StackWalker.getInstance().walk(frames -> frames
        .anyMatch(frame -> frame.getClassName().equals("org.graphwalker.dsl.antlr.generator.GeneratorLoader")));
    private Context context;
    private StopCondition stopCondition;
    private boolean warned;

    PlannedPath(StopCondition stopCondition) {
        super(new Dispatcher());
        this.stopCondition = checked(stopCondition);
    }

    /** GraphWalker's own parser drops a condition that it does not know, and says nothing. */
    private StopCondition checked(StopCondition condition) {
        if (parsedByGraphWalker && (condition == null || Conditions.operands(condition) != null)) {
            throw new DjplusException("GraphWalker's own parser read this generator, and it drops the stop conditions"
                + " that it does not know: " + CLASS_PATH_REMEDY);
        }
        return Objects.requireNonNull(condition, "dj and djplus need a stop condition");
    }

    @Override
    public final StopCondition getStopCondition() {
        return stopCondition;
    }

    @Override
    public final void setStopCondition(StopCondition condition) {
        stopCondition = checked(condition);
        bind(stopCondition);
    }

    @Override
    public final Context getContext() {
        return context;
    }

    @Override
    public final void setContext(Context next) {
        context = next;
        if (context != null && context.getModel() != null) {
            attach(context);
        }
        bind(stopCondition);
    }

    /** A {@code reached_…} condition looks for its element in one model. The core looks in all the linked ones. */
    private void bind(StopCondition condition) {
        try {
            condition.setContext(context);
        } catch (StopConditionException notFound) {
            if (context.getModel() == null || !context.getModel().hasSharedStates()) {
                throw notFound;
            }
            Optional.ofNullable(Conditions.operands(condition)).ifPresent(operands -> operands.forEach(this::bind));
        }
    }

    @Override
    public final boolean hasNextStep() {
        if (parsedByGraphWalker && !warned) {
            warned = true;
            Log.warn("GraphWalker's own parser read " + this + ", and drops any stop condition that it does not know: "
                + CLASS_PATH_REMEDY);
        }
        return super.hasNextStep();
    }

    @Override
    public final Context getNextStep() {
        return super.getNextStep();
    }
}
