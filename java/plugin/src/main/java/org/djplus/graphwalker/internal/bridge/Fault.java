package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonObject;
import java.util.List;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;

/** What the core says of one finding. */
public final class Fault {
    /** Its place among the run's findings. */
    public final int index;
    public final List<ModelElement> steps;
    public final String kind;
    public final boolean isFlaky;
    public final String summary;
    /** The steps as {@code djplus.walk} takes them; null if test code moved the run among them. */
    public final String walk;

    Fault(JsonObject answer, Models models) {
        index = answer.get("index").getAsInt();
        JsonObject finding = answer.getAsJsonArray("findings").get(index).getAsJsonObject();
        steps = Json.list(finding, "steps", code -> models.step(code.getAsString()));
        kind = finding.get("kind").getAsString();
        isFlaky = finding.get("status").getAsString().equals("flaky");
        summary = answer.get("summary").getAsString();
        walk = answer.get("walk").isJsonNull() ? null : answer.get("walk").getAsString();
    }

    boolean isAt(ModelElement step, String error) {
        return steps.get(steps.size() - 1) == step && kind.equals(error);
    }
}
