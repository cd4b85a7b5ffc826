package org.djplus.graphwalker;

import org.djplus.graphwalker.internal.run.CoverageMeter;
import org.graphwalker.core.condition.CoverageStopConditionBase;
import org.graphwalker.core.condition.StopConditionException;

/**
 * A stop condition for any generator: the share of a criterion's paths that the walk has covered, over its own model
 * and all the models linked to it. A path does not run on from one test into the next. Guards are ignored, so
 * {@code random} never meets a percentage that they forbid.
 */
public abstract class PathCoverage extends CoverageStopConditionBase {
    private final String criterion;
    private CoverageMeter meter;

    PathCoverage(String criterion, int percent) {
        super(percent);
        if (percent > 100) {
            throw new StopConditionException("A coverage cannot be more than 100");
        }
        this.criterion = criterion;
    }

    /** {@return the criterion as the {@code djplus} command names it, such as {@code edge-pair}} */
    public final String criterion() {
        return criterion;
    }

    @Override
    public final boolean isFulfilled() {
        return getFulfilment() >= 1 && meter.isOnVertex();
    }

    @Override
    public final double getFulfilment() {
        if (meter == null || !meter.follows(getContext())) {
            meter = new CoverageMeter(getContext(), criterion);
        }
        return meter.fulfilment(getPercent());
    }
}
