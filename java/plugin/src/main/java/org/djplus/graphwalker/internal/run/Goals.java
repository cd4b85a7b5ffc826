package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.djplus.graphwalker.DJ;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.bridge.Conditions;
import org.djplus.graphwalker.internal.bridge.Description;
import org.djplus.graphwalker.internal.bridge.Json;
import org.djplus.graphwalker.internal.bridge.Settings;
import org.djplus.graphwalker.internal.host.Beginning;
import org.djplus.graphwalker.internal.host.Follower;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.OwnGenerators;
import org.djplus.graphwalker.internal.host.PlannedGenerator;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.machine.Context;

/** What the waiting {@code dj} and {@code djplus} generators of a machine ask for, and of which models. */
public final class Goals {
    final List<PlannedGenerator> generators;
    /** The models that the plan speaks for. */
    final Set<Context> scope = new LinkedHashSet<>();
    /** Where a test may begin. The first is the first choice. */
    final List<ModelElement> starts = new ArrayList<>();
    private final Models models;
    /** The condition for a model and those linked to it. */
    private final Map<Context, StopCondition> conditions = new LinkedHashMap<>();
    private final List<StopCondition> live;
    private final Set<StopCondition> met = Collections.newSetFromMap(new IdentityHashMap<>());
    private Set<Context> entered;

    /** Of several models with a start element, GraphWalker takes the first in the machine's {@code order}. */
    public Goals(Models models, Beginning beginning, Collection<? extends Context> order) {
        this.models = models;
        generators = OwnGenerators.waitingIn(models.contexts);
        if (generators.isEmpty()) {
            throw new DjplusException("no model begins with dj or djplus, or it has already run:"
                + " give one of them that generator, such as djplus(edge_coverage(100))");
        }
        generators.forEach(generator -> add(generator.getContext(), generator.getStopCondition()));
        // GraphWalker would never finish the first kind of model, and fail on the second.
        for (Context context : models.contexts) {
            Set<Context> linked = scope.contains(context) ? null : models.linkedTo(context);
            if (linked != null && (linked.stream().allMatch(each -> beginning.startOf(each) == null)
                || linked.stream().allMatch(each -> Follower.generatorOf(each) == null))) {
                add(context, generators.get(0).getStopCondition());
            }
        }
        Predicate<Context> canStart = context -> scope.contains(context) && beginning.startOf(context) != null;
        Stream.<Context>concat(order.stream().filter(canStart).limit(1), models.contexts.stream().filter(canStart))
            .distinct().forEach(context -> starts.add(models.step(context, beginning.startOf(context))));
        if (starts.isEmpty()) {
            throw new DjplusException("model " + generators.get(0).getContext().getModel().getName()
                + " has no start element, and shares no state with a model that has one: give it either");
        }
        live = leaves().filter(Conditions::isLive).collect(Collectors.toList());
    }

    private void add(Context context, StopCondition condition) {
        conditions.put(context, condition);
        if (!scope.contains(context)) {
            scope.addAll(models.linkedTo(context));
        }
    }

    /** Whether a test can get into the model, guards aside. */
    boolean canEnter(Context context) {
        if (entered == null) {
            entered = starts.stream().flatMap(start -> models.reachableFrom(start).stream()).map(step -> step.context)
                .collect(Collectors.toSet());
        }
        return entered.contains(context);
    }

    private Stream<StopCondition> leaves() {
        return generators.stream().map(PlannedGenerator::getStopCondition).flatMap(Conditions::leaves);
    }

    /** Judges the conditions that only the run can, and says whether any has changed. */
    boolean judgeLive() {
        boolean changed = false;
        for (StopCondition condition : live) {
            changed |= Conditions.isMet(condition) ? met.add(condition) : met.remove(condition);
        }
        return changed;
    }

    /** The criterion by which a report measures the run. */
    public String criterion() {
        return leaves().map(Conditions::criterion).filter(Objects::nonNull).findFirst().orElse("edge");
    }

    public JsonObject description() {
        return Description.request(models, starts);
    }

    /** Gives the request for a plan, with the live conditions as they were last judged. */
    public Supplier<JsonObject> requests(Map<String, String> settings) {
        JsonObject fixed = description();
        fixed.addProperty("method", generators.stream().allMatch(DJ.class::isInstance) ? "dj" : "djplus");
        fixed.add("settings", Settings.forCore(settings));
        return () -> Json.with(fixed, "goals", Json.array(conditions.keySet(), (Context context) -> {
            JsonObject goal = Json.object("condition", Conditions.toJson(conditions.get(context), met::contains));
            goal.addProperty("model", models.contexts.indexOf(context));
            return goal;
        }));
    }
}
