package org.djplus.graphwalker;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.djplus.graphwalker.internal.host.Beginning;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.run.Goals;
import org.djplus.graphwalker.internal.run.PlannedSuite;
import org.graphwalker.core.machine.Context;

/** The test cases of a plan, to be run one by one. It is immutable, and safe to share between threads. */
public final class Suite {
    private final PlannedSuite planned;
    private final List<TestCase> tests;

    Suite(PlannedSuite planned) {
        this.planned = planned;
        tests = IntStream.range(0, planned.plan.tests.size()).mapToObj(place -> new TestCase(planned, place))
            .collect(Collectors.toUnmodifiableList());
    }

    /**
     * Plans with the settings of the system properties.
     *
     * @param contexts as for {@link #plan(Collection, Map)}
     * @return their suite
     */
    public static Suite plan(Collection<? extends Context> contexts) {
        return plan(contexts, Map.of());
    }

    /**
     * Plans for the contexts' {@code dj} and {@code djplus} generators, and takes no step. Other generators play no
     * part.
     *
     * @param contexts they need not be in a machine
     * @param settings by name without the prefix, such as {@code tests}; they override the system properties
     * @return their suite
     */
    public static Suite plan(Collection<? extends Context> contexts, Map<String, String> settings) {
        Models models = Models.of(contexts);
        Goals goals = new Goals(models, new Beginning(contexts), contexts);
        return new Suite(PlannedSuite.of(models, goals.requests(settings).get()));
    }

    /** {@return the test cases, in the order of their numbers} */
    public List<TestCase> tests() {
        return tests;
    }

    /** {@return lines for people: the size of the suite, and its lower bound} */
    public List<String> summary() {
        return planned.plan.summary;
    }

    /** {@return lines for people: what the suite leaves out, and why} */
    public List<String> warnings() {
        return List.copyOf(planned.warnings());
    }
}
