package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.OwnGenerators;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Edge.RuntimeEdge;
import org.graphwalker.core.model.Element;
import org.graphwalker.core.model.Requirement;
import org.graphwalker.core.model.Vertex.RuntimeVertex;

/** Describes models to the core. */
public final class Description {
    private Description() {
    }

    /** A request that holds the machine and its start elements, of which the first is the first choice. */
    public static JsonObject request(Models models, List<ModelElement> starts) {
        JsonObject request = Json.object(Core.MACHINE, new JsonPrimitive(machine(models, starts.get(0)).toString()));
        request.add("starts", Json.steps(starts));
        return request;
    }

    private static JsonObject machine(Models models, ModelElement start) {
        Map<Context, Integer> numbers = new IdentityHashMap<>();
        models.contexts.forEach(context -> numbers.put(context, numbers.size()));
        JsonObject machine = new JsonObject();
        machine.add("models", Json.array(models.contexts, (Context context) -> common(context.getModel())));
        machine.add("vertices", Json.array(models.vertices, step -> vertex(step, numbers.get(step.context))));
        machine.add("edges", Json.array(models.edges, step -> edge(step, numbers.get(step.context), models)));
        machine.addProperty("start", start.code());
        return machine;
    }

    private static JsonObject vertex(ModelElement step, int model) {
        RuntimeVertex vertex = (RuntimeVertex) step.element();
        JsonObject json = element(step, model);
        if (vertex.hasSharedState()) {
            json.addProperty("sharedState", vertex.getSharedState());
        }
        Double x = number(vertex.getProperty("x"));
        Double y = number(vertex.getProperty("y"));
        if (x != null && y != null) {
            json.add("position", Json.array(List.of(x, y), (Double value) -> new JsonPrimitive(value)));
        }
        return json;
    }

    private static JsonObject edge(ModelElement step, int model, Models models) {
        RuntimeEdge edge = (RuntimeEdge) step.element();
        JsonObject json = element(step, model);
        if (models.source(step) != null) {
            json.addProperty("source", models.source(step).index);
        }
        json.addProperty("target", models.target(step).index);
        if (edge.hasGuard()) {
            json.addProperty("guard", edge.getGuard().getScript());
        }
        int dependency = OwnGenerators.dependency(step.context, edge);
        if (dependency != 0) {
            json.addProperty("dependency", dependency);
        }
        return json;
    }

    private static JsonObject element(ModelElement step, int model) {
        JsonObject json = common(step.element());
        json.addProperty("model", model);
        json.addProperty("id", step.element().getId());
        Object cost = step.element().getProperty("cost");
        if (cost != null && !cost.toString().isBlank()) {
            if (number(cost) == null) {
                throw new DjplusException("the cost of " + step + " is '" + cost + "': make it a number, such as 1.5");
            }
            json.addProperty("cost", number(cost));
        }
        return json;
    }

    private static JsonObject common(Element element) {
        JsonObject json = new JsonObject();
        if (element.hasName()) {
            json.addProperty("name", element.getName());
        }
        addAll(json, "actions", Models.scripts(element));
        addAll(json, "requirements", element.getRequirements().stream().map(Requirement::getKey).sorted());
        return json;
    }

    private static void addAll(JsonObject json, String key, Stream<String> values) {
        JsonArray array = new JsonArray();
        values.forEach(array::add);
        if (array.size() > 0) {
            json.add(key, array);
        }
    }

    /** A property is a number in JSON and text in GraphML. Null if it is neither. */
    private static Double number(Object property) {
        try {
            return property == null ? null
                : Optional.of(Double.valueOf(property.toString())).filter(Double::isFinite).orElse(null);
        } catch (NumberFormatException e) {
            return null;
        }
    }
}
