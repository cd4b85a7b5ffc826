package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import org.djplus.graphwalker.internal.bridge.Json;
import org.djplus.graphwalker.internal.bridge.Plan;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;

/** What counts for a plan from before the machine at hand: the tests walked elsewhere, and the edges refused. */
public final class History {
    final Refusals refusals = new Refusals();
    private final JsonArray tests = new JsonArray();

    public History add(List<List<ModelElement>> walked) {
        walked.forEach(test -> tests.add(Json.steps(test)));
        return this;
    }

    /** The {@code progress} of a request, with these tests after the others. */
    JsonObject progressWith(List<List<ModelElement>> walked) {
        JsonArray all = new JsonArray();
        all.addAll(tests);
        all.addAll(Json.array(walked, Json::steps));
        return Json.with(Json.object("tests", all), "refused", refusals.edges);
    }

    /** Plans new tests for what is still to be covered. */
    public Plan planRest(JsonObject request, Models models) {
        JsonObject progress = progressWith(List.of(List.of()));
        progress.addProperty("attended", models.haveTestCode());
        return Plan.ask(Json.with(Plan.unsplit(request), "progress", progress), models);
    }
}
