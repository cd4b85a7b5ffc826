package org.djplus.hdl;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Pattern;

/**
 * Reads the names of signals. With {@link Value}, this is the only door from a model or a configuration into Verilog:
 * what comes through is an identifier or a number, and nothing else of the user's text is written to a testbench.
 */
final class Signals {
    static final String IDENTIFIER = "[A-Za-z_][A-Za-z0-9_$]{0,255}";

    private static final Pattern NAME = Pattern.compile(IDENTIFIER);
    private static final Pattern INDEXES = Pattern.compile("(\\[[0-9]{1,9}]){1,8}\\z");
    private static final Pattern RANGE = Pattern.compile("\\[[0-9]{1,9}:[0-9]{1,9}]\\z");

    private Signals() {
    }

    static String identifier(Object name, String where) {
        if (!(name instanceof String) || !NAME.matcher((String) name).matches()) {
            throw new HdlException(where + ": " + quote(name)
                    + " is not a Verilog identifier. Use letters, digits and _, and do not start with a digit.");
        }
        return (String) name;
    }

    /** Reads {@code "a"}, {@code "a, b"} or {@code ["a", "b"]}. */
    static List<String> identifiers(Object property, String where) {
        List<?> given = property instanceof List ? (List<?>) property
                : List.of(String.valueOf(property).strip().split("\\s*,\\s*", -1));
        List<String> names = new ArrayList<>();
        given.forEach(name -> names.add(identifier(name, where)));
        if (names.isEmpty()) {
            throw new HdlException(where + ": the list is empty. Give at least one name.");
        }
        return List.copyOf(names);
    }

    /** Checks a path into the design, such as {@code lane[0].registers[3][7:4]}. */
    static String path(String path, String where) {
        for (String part : RANGE.matcher(path).replaceFirst("").split("\\.", -1)) {
            identifier(INDEXES.matcher(part).replaceFirst(""), where);
        }
        return path;
    }

    /** The identifier that a checked path begins with. */
    static String head(String path) {
        int end = 0;
        while (end < path.length() && path.charAt(end) != '.' && path.charAt(end) != '[') {
            end++;
        }
        return path.substring(0, end);
    }

    /**
     * Reads {@code {"a": 1, "b": "0x2f"}}, or {@code "a=1, b=0x2f"} from editors whose properties are strings.
     *
     * @param read is given each value, and the words that place it in an error
     */
    static <T> Map<String, T> assignments(Object property, String where, BiFunction<Object, String, T> read) {
        Map<String, Object> given = new LinkedHashMap<>();
        if (property instanceof Map) {
            ((Map<?, ?>) property).forEach((name, value) -> given.put(String.valueOf(name), value));
        } else if (property instanceof String) {
            for (String pair : pairs((String) property)) {
                String[] sides = pair.split("=", 2);
                if (sides.length != 2) {
                    throw new HdlException(where + ": " + quote(pair.strip()) + " is not of the form signal=value.");
                }
                if (given.put(sides[0].strip(), sides[1]) != null) {
                    throw new HdlException(where + ": " + quote(sides[0].strip()) + " is given twice.");
                }
            }
        } else if (property != null) {
            throw new HdlException(where + ": write {\"signal\": value} or \"signal=value\", not " + quote(property));
        }
        Map<String, T> values = new LinkedHashMap<>();
        given.forEach((name, value) -> values.put(path(name, where), read.apply(value, where + ", " + name)));
        return Collections.unmodifiableMap(values);
    }

    /** A comma between brackets belongs to an expression, as in {@code Math.min(a, b)}. */
    private static List<String> pairs(String text) {
        List<String> pairs = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if ("([{".indexOf(next) >= 0) {
                depth++;
            } else if (")]}".indexOf(next) >= 0) {
                depth--;
            } else if (depth == 0 && ",;\n".indexOf(next) >= 0) {
                pairs.add(text.substring(start, i));
                start = i + 1;
            }
        }
        pairs.add(text.substring(start));
        pairs.removeIf(String::isBlank);
        return pairs;
    }

    /** A checked path as Verilog. An escaped identifier is a name even when it is spelt like a keyword. */
    static String escaped(String path) {
        return NAME.matcher(path).replaceAll("\\\\$0 ");
    }

    /** The user's text for a one-line message. */
    static String quote(Object text) {
        String line = String.valueOf(text).replaceAll("\\p{Cntrl}", " ");
        return "'" + (line.length() > 80 ? line.substring(0, 80) + "..." : line) + "'";
    }
}
