package org.djplus.hdl;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The Verilog design under test, as a configuration file describes it. Paths are relative to that file.
 *
 * <pre>{@code
 * {"version": 1, "sources": ["counter.v"], "top": "counter", "clock": "clk", "reset": "rst"}
 * }</pre>
 */
public final class Design {
    private static final List<String> KEYS = List.of("version", "sources", "top", "clock", "reset", "resetActive",
            "resetCycles", "idle", "parameters", "defines", "includes", "data");

    /** The folder of the configuration. */
    final Path home;
    final Sources sources;
    final List<Path> data;
    final int resetCycles;
    final Map<String, BigInteger> parameters;
    /** The reset is among them. */
    final Map<String, Value> idle;

    private final Path file;
    private final Map<?, ?> json;
    private final String top;
    private final List<String> clocks;
    private final String reset;

    private Design(Path file, Map<?, ?> json) {
        this.file = file;
        this.json = json;
        home = file.toAbsolutePath().normalize().getParent();
        if (!Double.valueOf(1).equals(json.get("version"))) {
            throw new HdlException(file + ": this release reads the format \"version\": 1, and no other.");
        }
        for (Object key : json.keySet()) {
            if (!KEYS.contains(key)) {
                throw new HdlException(file + ": unknown key " + Signals.quote(key) + ". The keys are " + KEYS + ".");
            }
        }
        sources = new Sources(home, System.getenv());
        sources.includes.addAll(paths("includes", Files::isDirectory, "folder"));
        paths("sources", Files::isRegularFile, "file").forEach(sources::add);
        numbers("defines").forEach((macro, value) -> sources.defines.put(macro, value.toString()));
        if (sources.files.isEmpty()) {
            throw new HdlException(where("sources") + ": list the design's Verilog files.");
        }
        data = paths("data", Files::isRegularFile, "file");
        top = Signals.identifier(required("top"), where("top"));
        clocks = Signals.identifiers(required("clock"), where("clock"));
        reset = json.get("reset") == null ? null : Signals.identifier(json.get("reset"), where("reset"));
        if (reset == null && (json.get("resetActive") != null || json.get("resetCycles") != null)) {
            throw new HdlException(file + ": \"reset\" is missing, though \"resetActive\" or \"resetCycles\" is given."
                    + " Name the reset, or remove those.");
        }
        resetCycles = json.get("resetCycles") == null ? 2
                : Value.count(json.get("resetCycles"), 1, Step.MAX_CYCLES, where("resetCycles"));
        parameters = numbers("parameters");
        idle = new LinkedHashMap<>(Signals.assignments(json.get("idle"), where("idle"), Value::readDriven));
        List<String> roles = new ArrayList<>(clocks);
        if (reset != null) {
            roles.add(reset);
        }
        if (Set.copyOf(roles).size() < roles.size()
                || idle.keySet().stream().map(Signals::head).anyMatch(roles::contains)) {
            throw new HdlException(file + ": the clocks, the reset and the signals under \"idle\" must all differ.");
        }
        if (reset != null) {
            idle.put(reset, Value.of(resetIsActiveLow() ? BigInteger.ONE : BigInteger.ZERO));
        }
    }

    /**
     * Reads a configuration, and checks that its files exist.
     *
     * @param file the JSON file
     * @return the design that it describes
     * @throws HdlException if the file, or a file list that it names, is wrong
     */
    public static Design read(Path file) {
        Object json;
        try {
            json = new Gson().fromJson(Files.readString(file), Object.class);
        } catch (IOException | JsonParseException e) {
            throw new HdlException("Cannot read " + file + " as UTF-8 JSON: " + e, e);
        }
        if (!(json instanceof Map)) {
            throw new HdlException(file + ": expected an object with \"sources\", \"top\" and \"clock\".");
        }
        return new Design(file, (Map<?, ?>) json);
    }

    /**
     * Defines one more macro, as 1.
     *
     * @param macro its name
     * @return a new design; this one stays as it is
     */
    public Design define(String macro) {
        Map<String, BigInteger> more = new LinkedHashMap<>(numbers("defines"));
        more.put(macro, BigInteger.ONE);
        Map<Object, Object> changed = new HashMap<>(json);
        changed.put("defines", more);
        return new Design(file, changed);
    }

    /**
     * Lists the Verilog files.
     *
     * @return them in the order of compilation, with each file list replaced by its files
     */
    public List<Path> sources() {
        return List.copyOf(sources.files);
    }

    /**
     * Names the module under test.
     *
     * @return its name
     */
    public String top() {
        return top;
    }

    /**
     * Names the first of the {@link #clocks}.
     *
     * @return its port
     */
    public String clock() {
        return clocks.get(0);
    }

    /**
     * Names the clocks.
     *
     * @return their ports, at least one
     */
    public List<String> clocks() {
        return clocks;
    }

    /**
     * Names the reset.
     *
     * @return its port, or null if the design has none
     */
    public String reset() {
        return reset;
    }

    /**
     * Gives the value of an input while no edge drives it, where a number is stated.
     *
     * @return the values by signal, the reset's among them
     */
    public Map<String, BigInteger> idle() {
        return Step.numbers(idle);
    }

    private boolean resetIsActiveLow() {
        Object level = json.get("resetActive");
        if (level != null && !"high".equals(level) && !"low".equals(level)) {
            throw new HdlException(where("resetActive") + ": write \"high\" or \"low\", not " + Signals.quote(level));
        }
        return "low".equals(level);
    }

    private Object required(String key) {
        if (json.get(key) == null) {
            throw new HdlException(file + ": \"" + key + "\" is missing. Give its name in the design.");
        }
        return json.get(key);
    }

    private Map<String, BigInteger> numbers(String key) {
        Map<String, BigInteger> numbers = Signals.assignments(json.get(key), where(key), Value::number);
        numbers.keySet().forEach(name -> Signals.identifier(name, where(key)));
        return numbers;
    }

    private List<Path> paths(String key, Predicate<Path> exists, String kind) {
        Object names = json.get(key) == null ? List.of() : json.get(key);
        if (!(names instanceof List)) {
            throw new HdlException(where(key) + ": write a list, such as [\"a\", \"b\"].");
        }
        List<Path> paths = new ArrayList<>();
        for (Object name : (List<?>) names) {
            Path path = Sources.resolve(home, String.valueOf(name), where(key));
            paths.add(Sources.existing(path, exists, kind, where(key)));
        }
        return List.copyOf(paths);
    }

    private String where(String key) {
        return file + ", \"" + key + "\"";
    }
}
