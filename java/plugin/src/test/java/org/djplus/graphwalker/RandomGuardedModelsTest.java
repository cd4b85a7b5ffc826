package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.core.model.Action;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares the core's reading of guards with GraalJS's, and its coverage with a search of every state. */
@Tag("newer")
class RandomGuardedModelsTest {
    /** Each script has a meaning in Java too, over the values n (0 to 2) and flag (0 or 1). */
    private static final Map<String, Predicate<int[]>> GUARDS = new TreeMap<>(Map.of(
        "true", v -> true,
        "n == 0", v -> v[0] == 0,
        "n >= 2;", v -> v[0] >= 2,
        "['a', 'b', 'c'][n] !== 'a'", v -> v[0] != 0,
        "isOne(n)", v -> v[0] == 1,
        "global.state.flag", v -> v[1] == 1,
        "!global.state.flag", v -> v[1] == 0));
    private static final Map<String, Consumer<int[]>> ACTIONS = new TreeMap<>(Map.of(
        "steps++", v -> { },
        "n = (n + 1) % 3", v -> v[0] = (v[0] + 1) % 3,
        "if (n < 2) { n++; }", v -> v[0] = Math.min(2, v[0] + 1),
        "n = 0;", v -> v[0] = 0,
        "global.state.flag = !global.state.flag", v -> v[1] = 1 - v[1],
        "global.state = {flag: true}", v -> v[1] = 1));
    private static final String[] VERTICES = {"A", "B", "S"};

    /** An edge of one of two models, which share the vertex S and the flag, and have an n each. */
    private static final class Arc {
        final String name;
        final int model;
        final String source;
        final String target;
        final String guard;
        final String action;

        Arc(int number, Random random) {
            name = "e" + number;
            model = number < 2 ? 0 : random.nextInt(3) / 2;
            source = number == 0 ? "A" : VERTICES[random.nextInt(VERTICES.length)];
            target = VERTICES[random.nextInt(VERTICES.length)];
            guard = number == 0 || random.nextInt(3) == 0 ? "true" : pick(GUARDS, random);
            action = pick(ACTIONS, random);
        }

        static String pick(Map<String, ?> scripts, Random random) {
            return new ArrayList<>(scripts.keySet()).get(random.nextInt(scripts.size()));
        }

        String place(String vertex) {
            return vertex.equals("S") ? vertex : vertex + model;
        }
    }

    /** Every edge, and every two edges in a row, that some walk takes. */
    private static Set<String> search(List<Arc> arcs) {
        Set<String> found = new TreeSet<>();
        // A state is the last edge, the two values of n, and the flag.
        Set<List<Integer>> seen = new HashSet<>(Set.of(List.of(-1, 0, 0, 0)));
        for (Deque<List<Integer>> waiting = new ArrayDeque<>(seen); !waiting.isEmpty();) {
            List<Integer> state = waiting.remove();
            Arc last = state.get(0) < 0 ? null : arcs.get(state.get(0));
            for (Arc arc : arcs) {
                int[] values = {state.get(1 + arc.model), state.get(3)};
                if (arc.place(arc.source).equals(last == null ? "A0" : last.place(last.target))
                    && GUARDS.get(arc.guard).test(values)) {
                    ACTIONS.get(arc.action).accept(values);
                    found.add(arc.name);
                    found.add(last == null ? arc.name : last.name + " " + arc.name);
                    List<Integer> next = Arrays.asList(arcs.indexOf(arc), state.get(1), state.get(2), values[1]);
                    next.set(1 + arc.model, values[0]);
                    if (seen.add(next)) {
                        waiting.add(next);
                    }
                }
            }
        }
        return found;
    }

    private static List<Context> contexts(List<Arc> arcs, String declaration, String generator) {
        List<Sketch> models = List.of(Sketch.model("First").start("A").action("global.state = {flag: false}"),
            Sketch.model("Second"));
        models.forEach(model -> model.action(declaration + "n = 0; steps = 0; function isOne(x) { return x === 1; }"));
        arcs.forEach(arc -> models.get(arc.model)
            .add(arc.name + ": " + arc.source + " -> " + arc.target + " [" + arc.guard + "] / " + arc.action));
        return List.of(models.get(0).with(generator), models.get(1).with(null));
    }

    private static List<Arc> arcs(Random random) {
        return IntStream.range(0, 5 + random.nextInt(7)).mapToObj(number -> new Arc(number, random))
            .collect(Collectors.toList());
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 36));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noPlanMeetsAClosedGuardOrMissesAnOpenPath(int seed) {
        List<Arc> arcs = arcs(new Random(seed * 7919L));
        boolean pairs = seed % 2 == 0;
        String generator = (seed % 4 < 2 ? "djplus" : "dj") + (pairs ? "(edge_pair" : "(edge") + "_coverage(100))";
        List<Context> contexts = contexts(arcs, List.of("", "var ", "let ").get(seed % 3), generator);
        List<List<String>> planned = Suite.plan(contexts).tests().stream()
            .map(test -> test.steps().stream().map(step -> step.element().getName()).collect(Collectors.toList()))
            .collect(Collectors.toList());

        Walk walk = Walk.of(contexts);
        assertEquals(planned, walk.tests, "a live guard overruled the plan");
        Set<String> covered = walk.covered();
        for (List<String> test : walk.tests) {
            List<String> edges = test.stream().filter(name -> name.startsWith("e")).collect(Collectors.toList());
            IntStream.range(1, edges.size()).forEach(i -> covered.add(edges.get(i - 1) + " " + edges.get(i)));
        }
        // An edge need not be taken for the sake of pairs if none of its pairs can be.
        Predicate<String> isRequirement = path -> path.contains(" ") == pairs;
        assertEquals(search(arcs).stream().filter(isRequirement).collect(Collectors.toSet()),
            covered.stream().filter(isRequirement).collect(Collectors.toSet()), walk::toString);
    }

    /** A new test begins with fresh variables, so whatever Java does for a while, no edge is lost. */
    @ParameterizedTest
    @MethodSource("seeds")
    void noEdgeIsLostWhenJavaChangesTheVariables(int seed) {
        Random random = new Random(seed * 7919L);
        List<Arc> arcs = arcs(random);
        Walk walk = new Walk(new SimpleMachine(contexts(arcs, "", "djplus(edge_coverage(100))")));
        for (int step = 0; step < 8 && walk.machine.hasNextStep(); step++) {
            walk.machine.getNextStep().execute(new Action(Arc.pick(ACTIONS, random)));
        }
        Set<String> missed = search(arcs);
        missed.removeIf(path -> path.contains(" "));
        missed.removeAll(walk.toEnd().covered());
        assertEquals(Set.of(), missed, walk::toString);
    }
}
