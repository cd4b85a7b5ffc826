package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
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
    public final List<String> warnings;

    public Plan(JsonObject answer, Models models) {
        Function<JsonElement, ModelElement> step = code -> models.step(code.getAsString());
        tests = Json.list(answer, "tests", test -> Json.list(test.getAsJsonObject(), "steps", step));
        continues = Json.flag(answer, "continues");
        more = Json.flag(answer, "more");
        watch = Json.list(answer, "watch", JsonElement::getAsJsonObject);
        probe = Json.list(answer, "probe", step);
        summary = Json.list(answer, "summary", JsonElement::getAsString);
        warnings = Json.list(answer, "warnings", JsonElement::getAsString);
    }

    public static Plan ask(JsonObject request, Models models) {
        return new Plan(Core.ask("plan", request).getAsJsonObject(), models);
    }
}
