package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Optional;
import java.util.stream.StreamSupport;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.Variables;
import org.graalvm.polyglot.Value;

/** The values that the variables have in the running test, as the core takes them. */
public final class LiveValues {
    private static final int MAX_VALUES = 10_000;
    private static final int MAX_DEPTH = 32;

    private LiveValues() {
    }

    /** The live values of a plan's {@code watch} list, without the variables that do not exist. */
    public static JsonArray read(List<JsonObject> watch, Models models) {
        JsonArray variables = new JsonArray();
        for (JsonObject watched : watch) {
            String name = watched.get("name").getAsString();
            JsonElement model = watched.get("model");
            Value value = model == null || model.isJsonNull()
                ? models.contexts.get(0).getAttribute(Variables.GLOBAL + name)
                : models.contexts.get(model.getAsInt()).getAttribute(name);
            if (value != null) {
                JsonObject variable = watched.deepCopy();
                Optional.ofNullable(toJson(value, 0, new int[1])).ifPresent(json -> variable.add("value", json));
                variables.add(variable);
            }
        }
        return variables;
    }

    /** Whether JSON could hold one of the variables that {@link #read} gave. */
    public static boolean hasValue(JsonArray variables) {
        return StreamSupport.stream(variables.spliterator(), false).anyMatch(it -> it.getAsJsonObject().has("value"));
    }

    /** Null if JSON cannot hold the value. The limits also end a cycle. */
    private static JsonElement toJson(Value value, int depth, int[] count) {
        if (value == null || depth > MAX_DEPTH || ++count[0] > MAX_VALUES) {
            return null;
        }
        if (value.isNull()) {
            return value.toString().equals("undefined") ? null : JsonNull.INSTANCE;
        }
        if (Variables.isPrimitive(value)) {
            return primitiveToJson(value);
        }
        String type = value.isHostObject() || value.getMetaObject() == null ? ""
            : value.getMetaObject().getMetaSimpleName();
        if (type.equals("Array")) {
            JsonArray array = new JsonArray();
            for (long i = 0; i < value.getArraySize(); i++) {
                JsonElement item = toJson(value.getArrayElement(i), depth + 1, count);
                if (item == null) {
                    return null;
                }
                array.add(item);
            }
            return array;
        }
        if (!type.equals("Object")) {
            return null;
        }
        JsonObject object = new JsonObject();
        for (String key : value.getMemberKeys()) {
            JsonElement member = toJson(value.getMember(key), depth + 1, count);
            if (member == null) {
                return null;
            }
            object.add(key, member);
        }
        return object;
    }

    private static JsonElement primitiveToJson(Value value) {
        if (value.isBoolean()) {
            return new JsonPrimitive(value.asBoolean());
        }
        if (value.isString()) {
            return new JsonPrimitive(value.asString());
        }
        if (value.fitsInInt()) {
            return new JsonPrimitive(value.asInt());
        }
        return value.fitsInDouble() && Double.isFinite(value.asDouble()) ? new JsonPrimitive(value.asDouble()) : null;
    }
}
