package org.djplus.graphwalker;

import com.google.gson.JsonObject;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.djplus.graphwalker.internal.bridge.Description;
import org.djplus.graphwalker.internal.bridge.Faults;
import org.djplus.graphwalker.internal.bridge.Json;
import org.djplus.graphwalker.internal.bridge.Settings;
import org.djplus.graphwalker.internal.bridge.Trial;
import org.djplus.graphwalker.internal.host.Beginning;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.OwnGenerators;
import org.djplus.graphwalker.internal.run.Goals;
import org.djplus.graphwalker.internal.run.PlannedSuite;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Element;

/**
 * Shrinks failures and plans around them, for an adapter that runs walks by itself, as in a simulator. A project whose
 * steps are Java methods wants {@link Runner}.
 */
public final class Shrinker {
    private final Models models;
    private final Faults faults;
    /** Null if no model begins with {@code dj} or {@code djplus}. */
    private final JsonObject request;

    /**
     * Takes note of the models, which any generator may then walk.
     *
     * @param contexts contexts that have taken no step
     * @param settings by name without the prefix, such as {@code shrink}; they override the system properties
     */
    public Shrinker(Collection<? extends Context> contexts, Map<String, String> settings) {
        models = Models.of(contexts);
        Beginning beginning = new Beginning(contexts);
        List<ModelElement> starts = contexts.stream().filter(context -> beginning.startOf(context) != null)
            .map(context -> models.step(context, beginning.startOf(context))).collect(Collectors.toList());
        if (starts.isEmpty()) {
            throw new DjplusException("no model has a start element: give one to the model where a test begins");
        }
        faults = new Faults(models,
            Json.with(Description.request(models, starts), "settings", Settings.forCore(settings)));
        request = OwnGenerators.waitingIn(models.contexts).isEmpty() ? null
            : new Goals(models, beginning, contexts).requests(settings).get();
    }

    /**
     * Names a step.
     *
     * @param context one of this shrinker's
     * @param element a vertex or an edge of its model
     * @return the step, for the other methods
     */
    public Step step(Context context, Element element) {
        return new Step(models.step(context, element));
    }

    /**
     * Shrinks a failure and files it, and likewise any other that a rerun comes upon.
     *
     * @param failing a test, up to the step that failed
     * @param kind any text; two failures at one element are one fault if it is the same
     * @param rerun runs a walk on a restarted system. The walk may end on an edge.
     * @return the finding that this failure belongs to
     */
    public Finding shrink(List<Step> failing, String kind, Function<List<Step>, Rerun> rerun) {
        int place = faults.file(numbered(failing), kind, walk -> rerun.apply(Step.of(walk)).trial).iterator().next();
        return findings().get(place);
    }

    /** {@return the findings so far, in the order found} */
    public List<Finding> findings() {
        return faults.found().stream().map(fault -> new Finding(fault, null)).collect(Collectors.toList());
    }

    /** {@return whether there are {@code maxFailures} findings, so that the run should stop} */
    public boolean isFull() {
        return faults.isFull();
    }

    /**
     * Plans what is still to be covered, around the findings. Ask again after each failure.
     *
     * @param walked all the tests so far, each up to its end or to the step that failed
     * @return a suite with no tests once nothing is left; empty if the models have no {@code dj} or {@code djplus}
     */
    public Optional<Suite> rest(List<List<Step>> walked) {
        List<List<ModelElement>> tests = walked.stream().map(this::numbered).collect(Collectors.toList());
        return Optional.ofNullable(request).map(it -> new Suite(PlannedSuite.after(tests, models, faults.with(it))));
    }

    private List<ModelElement> numbered(List<Step> steps) {
        return steps.stream().map(step -> models.step(step.numbered.code())).collect(Collectors.toList());
    }

    /** How a walk went when it was run again. */
    public static final class Rerun {
        private final Trial trial;

        private Rerun(Trial trial) {
            this.trial = trial;
        }

        /** {@return that every step passed} */
        public static Rerun passed() {
            return new Rerun(Trial.PASSED);
        }

        /**
         * A step failed.
         *
         * @param at its place in the walk, from 0
         * @param kind as for {@link Shrinker#shrink}
         * @return that verdict
         */
        public static Rerun failed(int at, String kind) {
            return new Rerun(Trial.failed(at, kind));
        }

        /**
         * A step could not be taken, as when its guard is closed.
         *
         * @param at its place in the walk, from 0
         * @return that verdict
         */
        public static Rerun blocked(int at) {
            return new Rerun(Trial.blocked(at));
        }
    }
}
