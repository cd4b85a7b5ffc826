package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.bridge.Json;
import org.djplus.graphwalker.internal.host.ModelElement;

/** Saves a run as the lines of {@code gw offline -o}, so that a later run can count it with {@code djplus.after}. */
final class WalkFile {
    private WalkFile() {
    }

    /** Adds a file to the folder. What follows a move by test code is no walk of the model, and is left out. */
    static void write(List<List<ModelElement>> walked, List<ModelElement> starts, Path folder) {
        List<String> lines = new ArrayList<>();
        int test = 0;
        for (List<ModelElement> steps : walked) {
            int end = steps.size() - (steps.get(steps.size() - 1).isEdge() ? 1 : 0);
            if (starts.contains(steps.get(0)) && end > 0) {
                test++;
                for (ModelElement step : steps.subList(0, end)) {
                    JsonObject line = Json.object("test", new JsonPrimitive(test));
                    line.addProperty("modelName", Objects.toString(step.modelName(), ""));
                    line.addProperty("currentElementID", step.element().getId());
                    line.addProperty("currentElementName", Objects.toString(step.element().getName(), ""));
                    lines.add(line.toString());
                }
            }
        }
        try {
            if (!lines.isEmpty()) {
                Files.write(Files.createTempFile(Files.createDirectories(folder), "walk-", ".jsonl"), lines);
            }
        } catch (IOException e) {
            throw new DjplusException("cannot save the walk in " + folder + " (" + e + "): name another folder", e);
        }
    }
}
