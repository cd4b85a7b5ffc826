package org.djplus.graphwalker;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.djplus.graphwalker.internal.bridge.Core;
import org.djplus.graphwalker.internal.bridge.Plan;
import org.djplus.graphwalker.internal.host.Beginning;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.run.Goals;
import org.djplus.graphwalker.internal.run.Route;
import org.graphwalker.core.machine.Context;

/** The test cases of a plan, to be run one by one. It is immutable, and safe to share between threads. */
public final class Suite {
    private final List<TestCase> tests = new ArrayList<>();
    private final List<String> summary = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    private Suite() {
    }

    /**
     * Plans as {@link #plan(Collection, Map)} does, with the system properties alone.
     *
     * @param contexts one for each model, with its generator
     * @return the suite
     */
    public static Suite plan(Collection<? extends Context> contexts) {
        return plan(contexts, Map.of());
    }

    /**
     * Plans for the contexts' {@code dj} and {@code djplus} generators, and takes no step. Other generators play no
     * part. The contexts need not be in a machine.
     *
     * @param contexts one for each model, with its generator
     * @param settings by name without the prefix, such as {@code tests}; they override the system properties
     * @return the suite
     */
    public static Suite plan(Collection<? extends Context> contexts, Map<String, String> settings) {
        Models models = Models.of(contexts);
        Suite suite = new Suite();
        suite.add(models, new Goals(models, new Beginning(contexts), contexts).requests(settings).get());
        return suite;
    }

    private void add(Models models, JsonObject request) {
        JsonObject answer = Core.ask("plan", request).getAsJsonObject();
        Plan plan = new Plan(answer, models);
        for (int i = 0; i < plan.tests.size(); i++) {
            int test = i;
            tests.add(new TestCase(tests.size() + 1, plan.tests.get(test), models,
                fresh -> Route.through(new Plan(answer, fresh), test, fresh, request)));
        }
        summary.addAll(plan.summary);
        warnings.addAll(plan.warnings);
        if (plan.more) {
            warnings.add("a suite that is planned ahead ignores length, time_duration and never");
        }
    }

    /** {@return the test cases, in the order of their numbers} */
    public List<TestCase> tests() {
        return Collections.unmodifiableList(tests);
    }

    /** {@return lines for people: the size of the suite, and its lower bound} */
    public List<String> summary() {
        return Collections.unmodifiableList(summary);
    }

    /** {@return lines for people: what the suite leaves out, and why} */
    public List<String> warnings() {
        return Collections.unmodifiableList(warnings);
    }
}
