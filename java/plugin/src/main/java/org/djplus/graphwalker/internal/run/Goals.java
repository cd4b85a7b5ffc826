package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonObject;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.djplus.graphwalker.DJ;
import org.djplus.graphwalker.internal.bridge.Conditions;
import org.djplus.graphwalker.internal.bridge.Json;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.PlannedGenerator;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.machine.Context;

/** What the {@code dj} and {@code djplus} generators of some linked models ask for. */
public final class Goals {
    public final List<PlannedGenerator> generators;
    private final List<Context> contexts;
    private final List<StopCondition> live;
    private final Set<StopCondition> met = Collections.newSetFromMap(new IdentityHashMap<>());

    public Goals(Models models, List<PlannedGenerator> generators) {
        this.generators = generators;
        contexts = models.contexts;
        live = leaves().filter(Conditions::isLive).collect(Collectors.toList());
    }

    private Stream<StopCondition> leaves() {
        return generators.stream().map(PlannedGenerator::getStopCondition).flatMap(Conditions::leaves);
    }

    /** Judges the conditions that only the run can, and says whether any has changed. */
    public boolean judgeLive() {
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

    public JsonObject request(JsonObject machine, JsonObject settings) {
        JsonObject request = Json.object("machine", machine);
        request.addProperty("method", generators.stream().allMatch(DJ.class::isInstance) ? "dj" : "djplus");
        request.add("goals", Json.array(generators, (PlannedGenerator generator) -> {
            JsonObject goal = Json.object("condition", Conditions.toJson(generator.getStopCondition(), met::contains));
            goal.addProperty("model", contexts.indexOf(generator.getContext()));
            return goal;
        }));
        request.add("settings", settings);
        return request;
    }
}
