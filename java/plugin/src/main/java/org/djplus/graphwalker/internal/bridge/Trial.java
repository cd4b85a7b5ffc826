package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;

/** How a walk went when it was run again. */
public final class Trial {
    public static final Trial PASSED = new Trial(new JsonPrimitive("passed"), -1, null);
    /** No walk can be run any more. */
    public static final Trial STOPPED = new Trial(null, -1, null);

    final JsonElement json;
    final int at;
    /** Null unless it failed. */
    final String kind;

    private Trial(JsonElement json, int at, String kind) {
        this.json = json;
        this.at = at;
        this.kind = kind;
    }

    public static Trial failed(int at, String kind) {
        JsonObject failure = Json.object("at", new JsonPrimitive(at));
        failure.addProperty("kind", kind);
        return new Trial(Json.object("failed", failure), at, kind);
    }

    public static Trial blocked(int at) {
        return new Trial(Json.object("blocked", new JsonPrimitive(at)), at, null);
    }
}
