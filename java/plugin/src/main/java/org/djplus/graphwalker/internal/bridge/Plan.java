package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;

/** The core's answer to a request for a plan. The fields are those of docs/bridge.md. */
public final class Plan {
    public final List<List<ModelElement>> tests;
    public final boolean continues;
    public final boolean more;
    public final List<JsonObject> watch;
    public final List<ModelElement> probe;
    public final List<String> summary;
    /** The lines of the summary that say what is covered. */
    public final List<String> coverage;
    public final List<String> warnings;
    public final List<JsonObject> gaps;
    private final Map<ModelElement, List<JsonObject>> reads = new HashMap<>();
    private final JsonObject answer;

    private Plan(JsonObject answer, Models models) {
        this.answer = answer;
        Function<JsonElement, ModelElement> step = code -> models.step(code.getAsString());
        tests = testsOf(answer, models);
        continues = Json.flag(answer, "continues");
        more = Json.flag(answer, "more");
        watch = Json.list(answer, "watch", JsonElement::getAsJsonObject);
        probe = Json.list(answer, "probe", step);
        summary = Json.list(answer, "summary", JsonElement::getAsString);
        coverage = summary.subList(1, 1 + answer.getAsJsonArray("coverage").size());
        warnings = Json.list(answer, "warnings", JsonElement::getAsString);
        gaps = Json.list(answer, "gaps", JsonElement::getAsJsonObject);
        for (JsonObject guard : Json.list(answer, "reads", JsonElement::getAsJsonObject)) {
            reads.put(step.apply(guard.get("edge")), Json.list(guard, "watch", place -> watch.get(place.getAsInt())));
        }
    }

    public static List<List<ModelElement>> testsOf(JsonObject answer, Models models) {
        return Json.list(answer, "tests",
            test -> Json.list(test.getAsJsonObject(), "steps", code -> models.step(code.getAsString())));
    }

    /** The same plan, for other contexts of the same models. */
    public Plan in(Models others) {
        return new Plan(answer, others);
    }

    /** The part of {@link #watch} that the edge's guard may read. */
    public List<JsonObject> readBy(ModelElement edge) {
        return reads.getOrDefault(edge, watch);
    }

    /** The request for the rest of a suite, which is split into a number of tests only once. */
    public static JsonObject unsplit(JsonObject request) {
        JsonObject settings = request.getAsJsonObject("settings").deepCopy();
        settings.remove("tests");
        return Json.with(request, "settings", settings);
    }

    public static Plan ask(JsonObject request, Models models) {
        return new Plan(Core.ask("plan", request).getAsJsonObject(), models);
    }
}
