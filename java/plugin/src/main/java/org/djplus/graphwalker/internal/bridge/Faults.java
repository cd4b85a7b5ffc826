package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;

/** The findings of one run. The core says which walks to try, and this runs them. One thread does so at a time. */
public final class Faults {
    private final Models models;
    private final JsonObject description;
    private final List<Fault> found = new ArrayList<>();
    private JsonElement findings = new JsonArray();
    private boolean isFull;

    /** The description holds the machine, its start elements and the settings. */
    public Faults(Models models, JsonObject description) {
        this.models = models;
        this.description = description;
    }

    /**
     * Shrinks and files a failure at the last of the steps, and after it any new failure that a rerun comes upon.
     * Gives their places among the findings.
     */
    public synchronized Set<Integer> file(List<ModelElement> steps, String kind,
        Function<List<ModelElement>, Trial> rerun) {
        Set<Integer> filed = new LinkedHashSet<>();
        Deque<Map.Entry<List<ModelElement>, String>> waiting = new ArrayDeque<>();
        Function<List<ModelElement>, Trial> watched = walk -> {
            Trial trial = rerun.apply(walk);
            if (trial.kind != null && trial.at >= 0 && trial.at < walk.size()) {
                waiting.add(Map.entry(walk.subList(0, trial.at + 1), trial.kind));
            }
            return trial;
        };
        filed.add(shrink(steps, kind, watched));
        while (!waiting.isEmpty() && !isFull) {
            List<ModelElement> walk = waiting.element().getKey();
            String error = waiting.remove().getValue();
            if (found.stream().noneMatch(fault -> fault.isAt(walk.get(walk.size() - 1), error))) {
                filed.add(shrink(walk, error, watched));
            }
        }
        return filed;
    }

    private int shrink(List<ModelElement> steps, String kind, Function<List<ModelElement>, Trial> rerun) {
        JsonObject failure = Json.object("steps", Json.steps(steps));
        failure.addProperty("kind", kind);
        JsonArray trials = new JsonArray();
        JsonObject request = Json.with(Json.with(with(description), "failure", failure), "trials", trials);
        JsonObject answer = Core.ask("shrink", request).getAsJsonObject();
        while (answer.has("run")) {
            Trial trial = rerun.apply(Json.list(answer, "run", code -> models.step(code.getAsString())));
            if (trial == Trial.STOPPED) {
                request.addProperty("stop", true);
            } else {
                trials.add(Json.with(Json.object("steps", answer.get("run")), "outcome", trial.json));
            }
            answer = Core.ask("shrink", request).getAsJsonObject();
        }
        Fault fault = new Fault(answer, models);
        if (fault.index < found.size()) {
            found.set(fault.index, fault);
        } else {
            found.add(fault);
        }
        findings = answer.get("findings");
        isFull = Json.flag(answer, "stop");
        return fault.index;
    }

    public synchronized List<Fault> found() {
        return List.copyOf(found);
    }

    /** Whether there are {@code maxFailures} findings. */
    public synchronized boolean isFull() {
        return isFull;
    }

    /** The request, with the findings so far. */
    public synchronized JsonObject with(JsonObject request) {
        return Json.with(request, "findings", findings);
    }
}
