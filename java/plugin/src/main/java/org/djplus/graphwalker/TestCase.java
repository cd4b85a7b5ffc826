package org.djplus.graphwalker;

import java.util.Collection;
import java.util.List;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.run.Dispatcher;
import org.djplus.graphwalker.internal.run.PlannedSuite;
import org.graphwalker.core.machine.Context;

/** One test of a {@link Suite}. */
public final class TestCase {
    private final PlannedSuite suite;
    private final int place;
    private final List<Step> steps;

    TestCase(PlannedSuite suite, int place) {
        this.suite = suite;
        this.place = place;
        steps = Step.of(suite.plan.tests.get(place));
    }

    /** {@return its place in the suite, from 1} */
    public int number() {
        return place + 1;
    }

    /** {@return the steps from a start element to a vertex} Two vertices in a row are a jump between shared copies. */
    public List<Step> steps() {
        return steps;
    }

    /**
     * Makes a machine of these contexts walk this test alone. Call it before the first step, whether or not the machine
     * is built. If a live guard refuses a step, what the other tests do not cover is planned again.
     *
     * @param contexts fresh contexts of the models that the suite was planned for
     */
    public void applyTo(Collection<? extends Context> contexts) {
        Models fresh = suite.fresh(contexts);
        Dispatcher.assign(fresh, number(), suite.route(place, fresh));
    }

    @Override
    public String toString() {
        return "test " + number() + " (" + steps.stream().filter(Step::isEdge).count() + " edges)";
    }
}
