package org.djplus.graphwalker.internal.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.djplus.graphwalker.internal.bridge.Plan;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;

/** The steps walked and the steps ahead. */
public abstract class Route {
    final Models models;
    final Deque<Move> ahead = new ArrayDeque<>();
    /** A list for each test, and a new one wherever test code has moved the run. */
    private final List<List<ModelElement>> walked = new ArrayList<>();
    private int taken;

    Route(Models models) {
        this.models = models;
    }

    /** The move to make now, through no closed guard; null when nothing is left to do. */
    abstract Move next();

    /** Hears of a step before it is recorded. It is moved if it does not follow from the one before. */
    abstract void pass(ModelElement step, boolean isMoved);

    /** Whether test code has changed a variable since {@link #next} found a guard open. If so, ask it again. */
    abstract boolean isOverruled();

    /** Whether {@link #next} is known to give nothing more. */
    abstract boolean isDone();

    /** The latest plan, if there is one. */
    abstract Optional<Plan> plan();

    boolean hasReplanned() {
        return false;
    }

    boolean leavesWarningsToCaller() {
        return false;
    }

    /** Takes note of a step, or of the vertex on which test code has put the run. */
    void record(ModelElement step, boolean beginsTest) {
        ModelElement here = here();
        // The machine repeats its current element when an ExceptionStrategy swallows a failure to move.
        if (step != here || beginsTest) {
            boolean isMoved = here != null && !beginsTest && !models.follows(here, step);
            pass(step, isMoved);
            if (here == null || beginsTest || isMoved) {
                walked.add(new ArrayList<>());
            }
            walked.get(walked.size() - 1).add(step);
            taken++;
        }
    }

    final List<List<ModelElement>> walked() {
        return walked;
    }

    final int taken() {
        return taken;
    }

    /** The step that the run stands on; null before the first. */
    final ModelElement here() {
        List<ModelElement> test = walked.isEmpty() ? null : walked.get(walked.size() - 1);
        return test == null ? null : test.get(test.size() - 1);
    }

    final long edgesAhead() {
        return ahead.stream().filter(move -> move.step.isEdge()).count();
    }

    /** The share of the steps that are taken, counting some that are not yet recorded. */
    final double fractionWalked(int unrecorded) {
        return Math.min(1, (double) (taken + unrecorded) / Math.max(1, taken + ahead.size()));
    }
}
