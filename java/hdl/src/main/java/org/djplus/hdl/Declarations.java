package org.djplus.hdl;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds where the sources declare an enum's member or a parameter, so that a model can name it as the design does.
 *
 * <p>The language has no hierarchical name for what a module imports, so the testbench must be told the package. This
 * scan of the sources' words learns only the place. The simulator gives the value, and refuses a wrong place.
 */
final class Declarations {
    private static final Pattern TOKEN =
            Pattern.compile("//.*|/\\*(?s:.*?)\\*/|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|`?[\\w$']+|::|\\S");

    private final Design design;
    private final List<String> tokens = new ArrayList<>();
    private final Map<String, Scope> modules = new HashMap<>();
    private final Map<String, Scope> packages = new TreeMap<>();
    /** What stands outside every module and package. */
    private final Scope unit = new Scope();

    private static final class Scope {
        final Set<String> constants = new HashSet<>();
        /** The packages that it imports or names. */
        final Set<String> uses = new HashSet<>();
        /** The module of each instance. */
        final Map<String, String> instances = new HashMap<>();
    }

    Declarations(Design design) throws IOException {
        this.design = design;
        for (Path file : design.sources.files) {
            tokenize(file, new HashSet<>());
        }
        Scope scope = unit;
        for (int at = 0; at < tokens.size(); at++) {
            String token = token(at);
            if (token.equals("module") || token.equals("package")) {
                String name = token(at + (Set.of("automatic", "static").contains(token(at + 1)) ? 2 : 1));
                scope = (token.equals("module") ? modules : packages).computeIfAbsent(name, key -> new Scope());
            } else if (token.equals("endmodule") || token.equals("endpackage")) {
                scope = unit;
            } else if (token.equals("enum")) {
                readMembers(at, scope);
            } else if (token.equals("parameter") || token.equals("localparam")) {
                readParameters(at, scope);
            } else if (token(at + 1).equals("::")) {
                scope.uses.add(token);
            } else if (Value.isName(token)) {
                readInstance(at, scope);
            }
        }
    }

    private void tokenize(Path file, Set<Path> open) throws IOException {
        Path real = file.toRealPath();
        if (!open.add(real)) {
            return;
        }
        Matcher token = TOKEN.matcher(new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1));
        while (token.find()) {
            String text = token.group();
            if (text.length() > 2 && text.startsWith("\"") && token(tokens.size() - 1).equals("`include")) {
                include(text.substring(1, text.length() - 1), file, open);
            } else if (!text.startsWith("//") && !text.startsWith("/*")) {
                tokens.add(text);
            }
        }
        open.remove(real);
    }

    private void include(String name, Path from, Set<Path> open) throws IOException {
        List<Path> folders = new ArrayList<>(design.sources.includes);
        folders.add(from.getParent());
        for (Path folder : folders) {
            try {
                if (Files.isRegularFile(folder.resolve(name))) {
                    tokenize(folder.resolve(name), open);
                    return;
                }
            } catch (InvalidPathException leftToTheCompiler) {
                return;
            }
        }
    }

    private String token(int at) {
        return at >= 0 && at < tokens.size() ? tokens.get(at) : ";";
    }

    /** The place after this token, or after the group that it opens. */
    private int after(int start) {
        int at = start;
        int depth = 0;
        do {
            String token = token(at++);
            depth += "([{".contains(token) ? 1 : ")]}".contains(token) ? -1 : 0;
        } while (depth > 0 && at < tokens.size());
        return at;
    }

    private void readMembers(int keyword, Scope scope) {
        int brace = keyword;
        while (!token(brace).equals("{") && !token(brace).equals(";")) {
            brace = after(brace);
        }
        int end = after(brace);
        for (int at = brace + 1; at < end; at = after(at)) {
            // A member may also follow a directive, such as `endif or `ifdef NAME.
            if ("{,".contains(token(at - 1)) || token(at - 1).startsWith("`") || token(at - 2).startsWith("`if")) {
                scope.constants.add(token(at));
            }
        }
    }

    private void readParameters(int keyword, Scope scope) {
        for (int at = keyword; !";)".contains(token(at)); at = after(at)) {
            if (token(at + 1).equals("=") && !token(at + 2).equals("=")) {
                scope.constants.add(token(at));
            }
        }
    }

    /** Reads {@code module #(...) instance [...] (}. Other phrases of that shape do no harm: they name no module. */
    private void readInstance(int module, Scope scope) {
        int name = token(module + 1).equals("#") ? after(module + 2) : module + 1;
        if (token(token(name + 1).equals("[") ? after(name + 1) : name + 1).equals("(")) {
            scope.instances.put(token(name), token(module));
        }
    }

    /** What a name means in the module that holds the signal. */
    Constant find(String name, String signal, String where) {
        if (name.contains("::")) {
            String[] parts = name.split("::");
            if (!packages.containsKey(parts[0])) {
                throw new HdlException(where + ": the sources have no package " + parts[0] + ". Check the spelling.");
            }
            return new Constant(null, parts[0] + "::", parts[1]);
        }
        String moduleName = design.top();
        Scope module = modules.getOrDefault(moduleName, new Scope());
        String path = "dut.";
        String instance = path;
        for (String part : signal.split("\\.")) {
            path += part + ".";
            if (modules.containsKey(module.instances.get(Signals.head(part)))) {
                moduleName = module.instances.get(Signals.head(part));
                module = modules.get(moduleName);
                instance = path;
            }
        }
        if (module.constants.contains(name)) {
            return new Constant(moduleName, instance, name);
        }
        List<String> declaring = packages.keySet().stream()
                .filter(key -> packages.get(key).constants.contains(name)).collect(Collectors.toList());
        List<String> used = declaring.stream().filter(module.uses::contains).collect(Collectors.toList());
        if (used.isEmpty() && unit.constants.contains(name)) {
            return new Constant(null, "", name);
        }
        List<String> found = used.isEmpty() ? declaring : used;
        if (found.size() > 1) {
            throw new HdlException(where + ": the packages " + found + " each declare " + name + ". Write "
                    + found.get(0) + "::" + name + ", or the like.");
        }
        if (found.isEmpty()) {
            throw new HdlException(where + ": " + name + " is no variable that an action sets, and no enum member or "
                    + "parameter of the signal's module or of a package. Check the spelling.");
        }
        return new Constant(null, found.get(0) + "::", name);
    }
}
