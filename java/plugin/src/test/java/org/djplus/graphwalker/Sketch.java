package org.djplus.graphwalker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionContext;
import org.graphwalker.core.model.Action;
import org.graphwalker.core.model.Edge;
import org.graphwalker.core.model.Guard;
import org.graphwalker.core.model.Model;
import org.graphwalker.core.model.Requirement;
import org.graphwalker.core.model.Vertex;
import org.graphwalker.dsl.antlr.generator.GeneratorFactory;
import org.graphwalker.io.factory.json.JsonContextFactory;

/**
 * Models for tests. An edge is written {@code name: Source -> Target [guard] / action}; its name, source, guard and
 * action may be left out. A vertex whose name begins with {@code S} shares the state of its first two letters.
 */
final class Sketch {
    private static final Pattern EDGE =
        Pattern.compile("(?:(\\w+): )?(?:(\\w+) )?-> (\\w+)(?: \\[(.*?)\\](?= /|$))?(?: / (.*))?");

    private final Model model = new Model();
    private final Map<String, Vertex> vertices = new HashMap<>();
    private final Map<String, Edge> edges = new HashMap<>();
    private String start;

    /** A context with no methods. */
    public static class Plain extends ExecutionContext {
    }

    private Sketch() {
    }

    static Sketch model(String name, String... edges) {
        Sketch sketch = new Sketch();
        sketch.model.setName(name);
        Arrays.stream(edges).forEach(sketch::add);
        return sketch;
    }

    /** Reads a file of tests/models, and gives its first model the generator, as the command line does. */
    static List<Context> read(String file, String generator) {
        return read(Path.of(System.getProperty("project.root"), "tests", "models", file), generator);
    }

    static List<Context> read(Path file, String generator) {
        try {
            List<Context> contexts = new JsonContextFactory().create(file);
            contexts.get(0).setPathGenerator(GeneratorFactory.parse(generator));
            return contexts;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Sketch add(String text) {
        MatchResult parts = EDGE.matcher(text).results().findFirst().orElseThrow();
        String name = Objects.requireNonNullElse(parts.group(1), Objects.toString(parts.group(2), "") + parts.group(3));
        Edge edge = new Edge().setName(name).setGuard(new Guard(parts.group(4)))
            .setSourceVertex(parts.group(2) == null ? null : vertex(parts.group(2)))
            .setTargetVertex(vertex(parts.group(3)));
        if (parts.group(5) != null) {
            edge.addAction(new Action(parts.group(5)));
        }
        // Model.addEdge searches all the vertices.
        model.getEdges().add(edge.setId("e" + edges.size()));
        edges.put(name, edge);
        return this;
    }

    Vertex vertex(String name) {
        return vertices.computeIfAbsent(name, key -> {
            Vertex vertex = new Vertex().setId(model.getName() + "." + name).setName(name);
            model.addVertex(vertex);
            return name.startsWith("S") ? vertex.setSharedState(name.substring(0, Math.min(2, name.length()))) : vertex;
        });
    }

    Edge edge(String name) {
        return edges.get(name);
    }

    Sketch start(String element) {
        start = element;
        return this;
    }

    Sketch action(String script) {
        model.addAction(new Action(script));
        return this;
    }

    Sketch predefined(String... names) {
        model.setPredefinedPath(Arrays.stream(names).map(edges::get).collect(Collectors.toList()));
        return this;
    }

    Sketch requirement(String key) {
        model.addRequirement(new Requirement(key));
        return this;
    }

    Context with(String generator) {
        return in(new Plain(), generator);
    }

    /** A null generator is none. */
    <C extends Context> C in(C context, String generator) {
        context.setModel(model.build());
        if (start != null) {
            context.setNextElement(context.getModel().findElements(start).get(0));
        }
        if (generator != null) {
            context.setPathGenerator(GeneratorFactory.parse(generator));
        }
        return context;
    }
}
