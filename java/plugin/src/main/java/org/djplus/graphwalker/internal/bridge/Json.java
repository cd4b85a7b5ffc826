package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.djplus.graphwalker.internal.host.ModelElement;

/** What Gson's tree lacks. */
public final class Json {
    private Json() {
    }

    public static JsonObject object(String key, JsonElement value) {
        JsonObject object = new JsonObject();
        object.add(key, value);
        return object;
    }

    public static <T> JsonArray array(Iterable<? extends T> items, Function<T, JsonElement> toJson) {
        JsonArray array = new JsonArray();
        items.forEach(item -> array.add(toJson.apply(item)));
        return array;
    }

    /** A shallow copy with one more member. */
    public static JsonObject with(JsonObject object, String key, JsonElement value) {
        JsonObject copy = new JsonObject();
        object.entrySet().forEach(member -> copy.add(member.getKey(), member.getValue()));
        copy.add(key, value);
        return copy;
    }

    public static JsonArray steps(Iterable<ModelElement> steps) {
        return array(steps, (ModelElement step) -> new JsonPrimitive(step.code()));
    }

    /** The items of an array, which may be left out. */
    public static <T> List<T> list(JsonObject object, String key, Function<JsonElement, T> fromJson) {
        List<T> items = new ArrayList<>();
        if (object.has(key)) {
            object.getAsJsonArray(key).forEach(item -> items.add(fromJson.apply(item)));
        }
        return Collections.unmodifiableList(items);
    }

    public static boolean flag(JsonObject object, String key) {
        return object.has(key) && object.get(key).getAsBoolean();
    }
}
