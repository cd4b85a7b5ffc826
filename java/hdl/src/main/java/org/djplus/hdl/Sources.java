package org.djplus.hdl;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a compiler is given: files in order, include folders and macros.
 *
 * <p>File lists are read here and never handed on, since each simulator has its own dialect of them, and a list may
 * hold any of its options.
 */
final class Sources {
    private static final Pattern FILE_LIST = Pattern.compile("\\.(f|F|flist|vc)\\z");
    /** A comment, a quoted word or a plain one. Two slashes inside a path begin no comment. */
    private static final Pattern WORD = Pattern.compile("//.*|#.*|/\\*(?s:.*?)\\*/|\"([^\"\\n]*)\"|(\\S+)");
    private static final Pattern VARIABLE = Pattern.compile("\\$(?:\\{(\\w+)}|\\((\\w+)\\)|(\\w+))");
    private static final Pattern MACRO_TEXT = Pattern.compile("-?[\\w'.]{0,256}");

    /** A file that two lists name is compiled once, at its first place. */
    final Set<Path> files = new LinkedHashSet<>();
    /** Verilator's control files, such as waivers. The other simulators do not see them. */
    final Set<Path> controlFiles = new LinkedHashSet<>();
    final Set<Path> includes = new LinkedHashSet<>();
    final Map<String, String> defines = new LinkedHashMap<>();

    private final Path home;
    private final Map<String, String> environment;
    private final Set<Path> openLists = new HashSet<>();

    /** The home is the configuration's folder. */
    Sources(Path home, Map<String, String> environment) {
        this.home = home;
        this.environment = environment;
    }

    /** Adds a Verilog file, or all that a file list names. */
    void add(Path file) {
        if (FILE_LIST.matcher(file.toString()).find()) {
            readList(file);
        } else {
            (file.toString().endsWith(".vlt") ? controlFiles : files).add(file);
        }
    }

    private void readList(Path list) {
        try {
            Path real = list.toRealPath();
            if (!openLists.add(real)) {
                throw new HdlException(list + " includes itself. Remove the -f that leads back to it.");
            }
            Deque<String> words = words(list);
            while (!words.isEmpty()) {
                readEntry(words, list);
            }
            openLists.remove(real);
        } catch (IOException e) {
            throw new HdlException("Cannot read the file list " + list + ": " + e, e);
        }
    }

    private Deque<String> words(Path list) throws IOException {
        Deque<String> words = new ArrayDeque<>();
        Matcher word = WORD.matcher(new String(Files.readAllBytes(list), StandardCharsets.UTF_8).replace("\uFEFF", ""));
        while (word.find()) {
            if (word.group(1) != null || word.group(2) != null) {
                words.add(VARIABLE.matcher(word.group(word.group(1) != null ? 1 : 2)).replaceAll(variable -> {
                    String name = variable.group().replaceAll("\\W", "");
                    if (!environment.containsKey(name)) {
                        throw new HdlException(list + " uses the environment variable " + name + ". Set it.");
                    }
                    return Matcher.quoteReplacement(environment.get(name));
                }));
            }
        }
        return words;
    }

    private void readEntry(Deque<String> words, Path list) {
        String word = words.remove();
        if (List.of("-f", "-F", "-v").contains(word)) {
            if (words.isEmpty()) {
                throw new HdlException(list + ": " + word + " is the last word. Put a file's name after it.");
            }
            Path file = find(words.remove(), list, Files::isRegularFile, "file");
            if (word.equals("-v")) {
                files.add(file);
            } else {
                readList(file);
            }
        } else if (word.startsWith("+incdir+") || word.startsWith("-I")) {
            operands(word).forEach(name -> includes.add(find(name, list, Files::isDirectory, "folder")));
        } else if (word.startsWith("+define+") || word.startsWith("-D")) {
            operands(word).forEach(macro -> define(macro, list));
        } else if (!word.startsWith("-") && !word.startsWith("+")) {
            add(find(word, list, Files::isRegularFile, "file"));
        } else if (!word.equals("-sv") && !word.startsWith("+libext+")) {
            throw new HdlException(list + ": the option " + Signals.quote(word) + " is not supported. A file list may "
                    + "hold files, +incdir+, +define+, -I, -D, -f, -F and -v. In place of -y, list the files.");
        }
    }

    private static List<String> operands(String option) {
        if (option.startsWith("-")) {
            return List.of(option.substring(2));
        }
        List<String> parts = new ArrayList<>(List.of(option.substring(option.indexOf('+', 1) + 1).split("\\+")));
        parts.removeIf(String::isEmpty);
        return parts;
    }

    private void define(String macro, Path list) {
        String[] sides = macro.split("=", 2);
        String text = sides.length == 2 ? sides[1] : "1";
        if (!MACRO_TEXT.matcher(text).matches()) {
            throw new HdlException(list + ": the macro " + Signals.quote(macro)
                    + " is neither a number nor a name. Define it in a source file.");
        }
        defines.put(Signals.identifier(sides[0], list.toString()), text);
    }

    /** Lists are written both ways: relative to themselves, and to the folder that the simulator is started in. */
    private Path find(String name, Path list, Predicate<Path> exists, String kind) {
        Path beside = resolve(list.getParent(), name, list.toString());
        Path atHome = resolve(home, name, list.toString());
        return existing(exists.test(beside) || !exists.test(atHome) ? beside : atHome, exists, kind, list.toString());
    }

    static Path resolve(Path folder, String name, String where) {
        Path path;
        try {
            path = folder.resolve(name).normalize();
        } catch (InvalidPathException e) {
            throw new HdlException(where + ": " + Signals.quote(name) + " is not a path here.", e);
        }
        // The simulators pass paths on in files of their own, which have no way to escape these.
        if (path.toString().chars().anyMatch(c -> c == '"' || Character.isISOControl(c))) {
            throw new HdlException(where + ": " + Signals.quote(path)
                    + " holds a double quote or a control character. Rename it.");
        }
        return path;
    }

    static Path existing(Path path, Predicate<Path> exists, String kind, String where) {
        if (!exists.test(path)) {
            throw new HdlException(where + ": there is no " + kind + " " + path);
        }
        return path;
    }

    static boolean isSystemVerilog(Path source) {
        return source.toString().endsWith(".sv") || source.toString().endsWith(".svh");
    }

    boolean hasSystemVerilog() {
        return files.stream().anyMatch(Sources::isSystemVerilog);
    }
}
