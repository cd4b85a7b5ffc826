package org.djplus.launcher;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names the cause when GraphWalker will not be able to read a model's text, where it would give its parser's words. */
final class ModelFiles {
    private static final List<String> OPTIONS = List.of("-m", "--model", "-g", "--gw3", "-i", "--input");
    private static final Pattern POSITION = Pattern.compile("line \\d+ column \\d+");

    private ModelFiles() {
    }

    /** What is wrong with the first unreadable model on a command line, and the remedy. */
    static Optional<String> problem(List<String> arguments) {
        for (int i = 1; i < arguments.size(); i++) {
            File file = new File(arguments.get(i));
            if (OPTIONS.contains(arguments.get(i - 1)) && file.isFile()) {
                Optional<String> problem = problem(file);
                if (problem.isPresent()) {
                    return Optional.of(file + " " + problem.get());
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<String> problem(File file) {
        String text;
        try {
            text = new String(Files.readAllBytes(file.toPath()), StandardCharsets.UTF_8);
        } catch (IOException e) {
            return Optional.of("cannot be read: check its permissions");
        }
        String name = file.getName().toLowerCase(Locale.ROOT);
        // Either encoding has a zero byte in its first character, which comes after at most four bytes of mark.
        if (text.lastIndexOf('\0', 5) >= 0 && !declaresWideEncoding(text)) {
            return Optional.of("is in UTF-16 or UTF-32, which GraphWalker cannot read: save it as UTF-8");
        }
        // GraphWalker joins the lines of a JSON file before it parses them.
        if (!name.endsWith(".json") || syntaxError(text.replace("\r", "").replace("\n", "")).isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(syntaxError(text).map(position -> "is not valid JSON: mend it at or before " + position)
            .orElse("has a comment that begins with // or #. GraphWalker joins the lines, so it hides the rest of the"
                + " file: remove it, or write /* ... */"));
    }

    /** GraphML's parser follows the XML declaration, or without one the byte-order mark. */
    private static boolean declaresWideEncoding(String text) {
        String start = text.substring(0, Math.min(text.length(), 400)).replaceAll("[\\x00\\uFFFD]", "");
        return start.startsWith("<") && !start.matches("(?is)<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!UTF-(16|32)).*");
    }

    /** Where a text stops being one value, as Gson reads it: leniently, but for what follows the value. */
    private static Optional<String> syntaxError(String json) {
        JsonReader reader = new JsonReader(new StringReader(json));
        reader.setStrictness(Strictness.LENIENT);
        try {
            reader.skipValue();
            reader.setStrictness(Strictness.LEGACY_STRICT);
            if (reader.peek() == JsonToken.END_DOCUMENT) {
                return Optional.empty();
            }
        } catch (IOException malformed) {
            // The reader has stopped at the place.
        }
        Matcher position = POSITION.matcher(reader.toString());
        return Optional.of(position.find() ? position.group() : "its end");
    }
}
