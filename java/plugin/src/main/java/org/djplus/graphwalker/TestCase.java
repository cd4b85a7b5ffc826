package org.djplus.graphwalker;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.run.Dispatcher;
import org.djplus.graphwalker.internal.run.Route;
import org.graphwalker.core.machine.Context;

/** One test of a {@link Suite}. */
public final class TestCase {
    private final int number;
    private final List<Step> steps;
    private final Models planned;
    private final Function<Models, Route> route;

    TestCase(int number, List<ModelElement> steps, Models planned, Function<Models, Route> route) {
        this.number = number;
        this.steps = Step.of(steps);
        this.planned = planned;
        this.route = route;
    }

    /** {@return its place in the suite, from 1} */
    public int number() {
        return number;
    }

    /**
     * {@return its steps, from the start element to a vertex} Two vertices in a row are a jump between copies of a
     * shared state.
     */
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
        Models fresh = planned.sameIn(contexts).orElseThrow(
            () -> new DjplusException("test " + number + " was planned for other models: plan the suite again"));
        if (contexts.stream().map(Context::getProfiler).anyMatch(it -> it != null && it.getTotalVisitCount() > 0)) {
            throw new DjplusException("these contexts have already been walked: make new ones for each test");
        }
        Dispatcher.assign(fresh, number, route.apply(fresh));
    }

    @Override
    public String toString() {
        return "test " + number + " (" + steps.stream().filter(Step::isEdge).count() + " edges)";
    }
}
