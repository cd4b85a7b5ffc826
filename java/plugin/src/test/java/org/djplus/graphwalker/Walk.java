package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.graphwalker.core.event.EventType;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.machine.MachineException;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.core.model.Edge.RuntimeEdge;
import org.graphwalker.core.model.Element;
import org.graphwalker.core.model.Vertex.RuntimeVertex;
import org.graphwalker.java.test.Result;

/** Watches a real machine, and fails at the first step that is illegal or goes through a closed guard. */
final class Walk {
    private static final int MAX_STEPS = 1_000_000;

    final Machine machine;
    /** The names of the steps, a list for each test. */
    final List<List<String>> tests = new ArrayList<>();
    final List<String> edges = new ArrayList<>();
    int mostJumpsInARow;
    private int jumps;
    private int steps;
    private int number;
    private final Set<String> starts = new TreeSet<>();
    private Element last;

    static {
        System.setProperty("djplus.terminal", "false");
    }

    Walk(Machine machine) {
        this.machine = machine;
        machine.getContexts().stream().map(Context::getNextElement).filter(Objects::nonNull)
            .forEach(start -> starts.add(start.getId()));
        machine.addObserver((source, element, type) -> {
            if (type == EventType.BEFORE_ELEMENT) {
                check(element);
            }
        });
    }

    static Walk of(Context... contexts) {
        return of(List.of(contexts));
    }

    static Walk of(List<Context> contexts) {
        return new Walk(new SimpleMachine(contexts)).toEnd();
    }

    /** The message with which a run of these contexts fails. */
    static String failure(Context... contexts) {
        Throwable cause = assertThrows(MachineException.class, () -> of(contexts)).getCause();
        return assertInstanceOf(DjplusException.class, cause).getMessage();
    }

    static void assertHas(String text, String... parts) {
        for (String part : parts) {
            assertTrue(text.contains(part), () -> "no '" + part + "' in: " + text);
        }
    }

    static String warningsOf(Runnable body) {
        return errorsOf(body).lines().filter(line -> line.startsWith("djplus: ")).collect(Collectors.joining("\n"));
    }

    /** What the body writes to standard error, in a project that has no logger. */
    static String errorsOf(Runnable body) {
        PrintStream original = System.err;
        ByteArrayOutputStream written = new ByteArrayOutputStream();
        System.setErr(new PrintStream(written, true, StandardCharsets.UTF_8));
        try {
            System.clearProperty("djplus.terminal");
            body.run();
        } finally {
            System.setProperty("djplus.terminal", "false");
            System.setErr(original);
        }
        return written.toString(StandardCharsets.UTF_8);
    }

    static void withSetting(String name, String value, Runnable body) {
        System.setProperty("djplus." + name, value);
        try {
            body.run();
        } finally {
            System.clearProperty("djplus." + name);
        }
    }

    Walk toEnd() {
        while (machine.hasNextStep()) {
            assertTrue(machine.hasNextStep(), "asking twice changes the answer");
            machine.getNextStep();
        }
        return this;
    }

    JsonObject result() {
        Result result = new Result();
        result.updateResults(machine, null);
        return JsonParser.parseString(result.getResultsAsString()).getAsJsonObject();
    }

    Set<String> covered() {
        return new TreeSet<>(edges);
    }

    /** The tests, such as {@code A AB B | A AC C}. */
    @Override
    public String toString() {
        return tests.stream().map(test -> String.join(" ", test)).collect(Collectors.joining(" | "));
    }

    private void check(Element element) {
        assertTrue(++steps < MAX_STEPS, "the run does not end");
        if (Tests.number(machine) != number) {
            number = Tests.number(machine);
            tests.add(new ArrayList<>());
            assertTrue(starts.contains(element.getId()), "a test begins at a start element");
            assertFalse(last instanceof RuntimeEdge, "a test ends on a vertex");
            jumps = 0;
        } else if (element instanceof RuntimeEdge) {
            RuntimeEdge edge = (RuntimeEdge) element;
            assertEquals(last, edge.getSourceVertex());
            assertTrue(edge.hasProperty("random") || machine.getCurrentContext().isAvailable(edge), edge.getName());
            jumps = 0;
        } else if (last instanceof RuntimeEdge) {
            assertEquals(((RuntimeEdge) last).getTargetVertex(), element);
        } else {
            assertNotSame(last, element);
            assertNotNull(((RuntimeVertex) last).getSharedState());
            assertEquals(((RuntimeVertex) last).getSharedState(), ((RuntimeVertex) element).getSharedState());
            mostJumpsInARow = Math.max(mostJumpsInARow, ++jumps);
        }
        last = element;
        tests.get(tests.size() - 1).add(element.getName());
        if (element instanceof RuntimeEdge) {
            edges.add(element.getName());
        }
    }
}
