package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonObject;
import java.io.File;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The system properties {@code djplus.NAME}. */
public final class Settings {
    private static final String PREFIX = "djplus.";
    private static final Set<String> JAVA_SIDE =
        Set.of("tmpdir", "library", "report", "save", "restartStep", "shard", "test", "walk", "terminal");

    private Settings() {
    }

    public static Optional<String> get(String name) {
        return Optional.ofNullable(System.getProperty(PREFIX + name)).filter(value -> !value.isEmpty());
    }

    /** Every name that may be the core's goes there, so that a misspelt one is rejected and not ignored. */
    public static JsonObject forCore(Map<String, String> overrides) {
        Map<String, String> all = new TreeMap<>();
        for (String key : System.getProperties().stringPropertyNames()) {
            if (key.startsWith(PREFIX)) {
                all.put(key.substring(PREFIX.length()), System.getProperty(key, ""));
            }
        }
        all.putAll(overrides);
        // The first of the runs that share a folder finds none.
        if (all.containsKey("save") && !new File(all.get("save")).exists()) {
            all.remove("after", all.get("save"));
        }
        // Maven's graphwalker:test makes a system property of each in the POM, such as djplus.version.
        all.keySet().removeIf(name -> name.matches(".*\\..*|.*[vV]ersion") || JAVA_SIDE.contains(name));
        JsonObject settings = new JsonObject();
        all.forEach(settings::addProperty);
        return settings;
    }
}
