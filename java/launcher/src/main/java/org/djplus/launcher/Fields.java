package org.djplus.launcher;

import java.util.List;
import org.djplus.graphwalker.internal.run.RunRecord;

/** What djplus adds to GraphWalker's JSON objects. They are extended as text, so the rest stays byte for byte. */
final class Fields {
    private Fields() {
    }

    static String withTest(String step, RunRecord record) {
        return with(step, "test", String.valueOf(record.number()));
    }

    static String withGaps(String answer, RunRecord record) {
        List<String> gaps = record.gaps();
        return gaps.isEmpty() ? answer : with(answer, "gaps", "[" + String.join(",", gaps) + "]");
    }

    private static String with(String object, String key, String json) {
        return object.substring(0, object.lastIndexOf('}')) + ",\"" + key + "\":" + json + "}";
    }
}
