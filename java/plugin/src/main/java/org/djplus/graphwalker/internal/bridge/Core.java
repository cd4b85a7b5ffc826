package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import org.djplus.graphwalker.DjplusException;

/** The Rust core. Its protocol is in docs/bridge.md. */
public final class Core {
    /** This argument is kept as JSON text, since it is large and goes with every call. */
    static final String MACHINE = "machine";

    private Core() {
    }

    public static JsonElement ask(String operation, JsonObject arguments) {
        String request = arguments.entrySet().stream()
            .map(member -> "\"" + member.getKey() + "\":"
                + (member.getKey().equals(MACHINE) ? member.getValue().getAsString() : member.getValue()))
            .collect(Collectors.joining(",", "{\"" + operation + "\":{", "}}"));
        NativeLibrary.load();
        byte[] bytes = call(request.getBytes(StandardCharsets.UTF_8));
        JsonObject answer = JsonParser.parseString(new String(bytes, StandardCharsets.UTF_8)).getAsJsonObject();
        if (answer.has("ok")) {
            return answer.get("ok");
        }
        if (answer.has("fault")) {
            throw new DjplusException("a bug in djplus, please report it: " + answer.get("fault").getAsString());
        }
        throw new DjplusException(answer.get(answer.has("rejected") ? "rejected" : "interrupted").getAsString());
    }

    private static native byte[] call(byte[] request);
}
