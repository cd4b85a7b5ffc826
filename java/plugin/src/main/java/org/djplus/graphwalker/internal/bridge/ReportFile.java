package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.host.ModelElement;

/** Has the core draw a walk, and saves the page. */
public final class ReportFile {
    private ReportFile() {
    }

    /** A test ends on a vertex, so an edge whose target failed is left out. False if that leaves nothing to draw. */
    public static boolean write(JsonObject description, List<List<ModelElement>> walked, String criterion, Path file) {
        List<List<ModelElement>> tests = walked.stream()
            .map(test -> test.get(test.size() - 1).isEdge() ? test.subList(0, test.size() - 1) : test)
            .filter(test -> !test.isEmpty()).collect(Collectors.toList());
        if (tests.isEmpty()) {
            return false;
        }
        JsonObject request = Json.with(description, "tests", Json.array(tests, Json::steps));
        request.addProperty("criterion", criterion);
        request.add("settings", Settings.forCore(Map.of()));
        save(Core.ask("report", request).getAsString(), file);
        return true;
    }

    /** Written beside its place and then moved, so that the file is whole or absent. */
    private static void save(String html, Path file) {
        Path draft = file.toAbsolutePath().resolveSibling("." + UUID.randomUUID() + ".tmp");
        try {
            Files.createDirectories(draft.getParent());
            Files.writeString(draft, html);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            draft.toFile().delete();
            throw new DjplusException("cannot write the report to " + file + " (" + e + "): name another file", e);
        }
    }
}
