package org.djplus.graphwalker.internal.host;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionStatus;

/**
 * Learns the order of a machine's contexts, which no generator is told. The machine asks them in that order until one
 * has a step, so before the first step all but the last say no.
 */
public final class RollCall {
    private final Set<Context> contexts;
    private final Set<Context> order = new LinkedHashSet<>();

    public RollCall(Set<Context> contexts) {
        this.contexts = contexts;
        // The machine has been past those, and asks them no more.
        contexts.stream().filter(context -> context.getExecutionStatus() == ExecutionStatus.COMPLETED
            || context.getExecutionStatus() == ExecutionStatus.FAILED).forEach(order::add);
    }

    /** Notes who is asked, and says whether others are still to come. */
    public boolean goesOnAfter(Context asked) {
        return order.add(asked) && order.size() < contexts.size();
    }

    /** Empty unless all have been asked. */
    public Optional<Set<Context>> order() {
        return Optional.of(order).filter(all -> all.size() == contexts.size());
    }
}
