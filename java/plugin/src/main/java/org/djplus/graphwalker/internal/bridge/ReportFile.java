package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;

/** Has the core draw a walk, and saves the page. */
public final class ReportFile {
    private ReportFile() {
    }

    public static void write(Models models, ModelElement start, List<List<ModelElement>> tests, String criterion,
        Path file) {
        JsonObject request = Json.object("machine", Description.of(models, start));
        request.addProperty("criterion", criterion);
        request.add("tests", Json.array(tests, Json::steps));
        request.add("settings", Settings.forCore(Map.of()));
        String html = Core.ask("report", request).getAsString();
        // Written beside its place and then moved, so that the file is whole or absent.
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
