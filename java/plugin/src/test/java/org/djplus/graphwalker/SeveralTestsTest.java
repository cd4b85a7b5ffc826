package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.graalvm.polyglot.Value;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionContext;
import org.graphwalker.core.machine.MachineException;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.core.model.Requirement;
import org.graphwalker.io.common.Util;
import org.graphwalker.java.annotation.AfterExecution;
import org.graphwalker.java.annotation.BeforeExecution;
import org.graphwalker.java.test.TestExecutionException;
import org.graphwalker.java.test.TestExecutor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeveralTestsTest {
    private static final String EDGES = "djplus(edge_coverage(100))";

    /** Notes all that happens to it. */
    public static final class Diary extends ExecutionContext implements TestListener {
        final List<String> events = new ArrayList<>();
        String failsAt = "";

        @BeforeExecution
        public void before() {
            events.add("before");
        }

        @AfterExecution
        public void after() {
            events.add("after");
        }

        @Override
        public void testBegins(int number) {
            events.add("begins" + number);
        }

        @Override
        public void testEnds(int number) {
            events.add("ends" + number);
        }

        public void A() {
            events.add("n=" + getAttribute("n"));
        }

        public void C() {
            assertNotEquals("C", failsAt, "the system is broken");
        }
    }

    private static Sketch fork() {
        return Sketch.model("Fork", "A -> B / n++", "A -> C / n++").start("A");
    }

    @ParameterizedTest
    @CsvSource({
        "example.json, djplus(edge_pair_coverage(100)), 5, 28",
        "example.json, djplus(edge_triple_coverage(100)), 6, 36",
        "example.json, djplus(prime_path_coverage(100)), 5, 26",
        "example.json, dj(prime_path_coverage(100)), 5, 26",
        "graph-a.json, djplus(vertex_coverage(100)), 2, 3",
        "two-traps.json, djplus(edge_coverage(100)), 2, 4",
        "parallel-edges.json, djplus(edge_pair_coverage(100)), 1, 7",
        "counter.json, djplus(edge_coverage(100)), 1, 10",
        "vertex-action.json, dj(edge_coverage(100)), 1, 4",
        "copies-without-exits.json, djplus(edge_pair_coverage(100)), 1, 15",
    })
    void walksTheShortestSuite(String file, String generator, int tests, int edges) {
        Walk walk = Walk.of(Sketch.read(file, generator));
        assertEquals(List.of(tests, edges), List.of(walk.tests.size(), walk.edges.size()), walk::toString);
        assertEquals(tests, Tests.walked(walk.machine).size());
    }

    @Test
    @Tag("newer")
    void aGlobalDecidesWhichCopyIsLeft() {
        walksTheShortestSuite("closed-copy.json", EDGES, 1, 4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"n = 0", "var n = 0", "let n = 0; const m = 1; class K {}", "var n = n || 0"})
    void restartsTheProjectBetweenTests(String action) {
        Diary diary = fork().action(action).in(new Diary(), EDGES);
        new TestExecutor(diary).execute();
        assertEquals("before begins1 n=0 ends1 after before begins2 n=0 ends2 after", String.join(" ", diary.events));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "let other = 1"})
    void forgetsWhatATestMadeAndKeepsWhatJavaGave(String action) {
        String fresh = " [typeof made == 'undefined' && given == 7 && list.size() == 0] / var made = 1";
        Sketch model = Sketch.model("M", "A -> B" + fresh, "A -> C" + fresh).start("A").action(action);
        Context context = model.with(EDGES);
        context.setAttribute("given", Value.asValue(7));
        context.setAttribute("list", Value.asValue(new ArrayList<>()));
        assertEquals(Set.of("AB", "AC"), Walk.of(context).covered());
    }

    @Test
    @Tag("newer")
    void resetsTheGlobalScopeWhateverTheOrderOfTheModels() {
        String fresh = " [global.n == 1 && typeof global.made == 'undefined'] / global.n++; global.made = 1";
        Walk walk = Walk.of(Sketch.model("Z", "X -> S").action("let global.n = 0").with(null),
            Sketch.model("A", "S -> B" + fresh, "S -> C" + fresh).start("S").action("global.n++").with(EDGES));
        assertEquals(Set.of("SB", "SC"), walk.covered());
    }

    @Test
    void reportsAFailingStepAsGraphWalkerDoes() {
        List<JsonObject> results = new ArrayList<>();
        for (String generator : List.of("random(edge_coverage(100))", EDGES)) {
            Sketch model = Sketch.model("M", "A -> C", "C -> D").start("A").requirement("R");
            Diary diary = model.in(new Diary(), generator);
            diary.failsAt = "C";
            TestExecutor executor = new TestExecutor(diary);
            Walk.assertHas(assertThrows(TestExecutionException.class, executor::execute).getResult().getErrors().get(0),
                "the system is broken");
            assertEquals("after", diary.events.get(diary.events.size() - 1));
            assertFalse(executor.getMachine().hasNextStep());
            results.add(new Walk(executor.getMachine()).result());
        }
        assertEquals(results.get(0), results.get(1));
    }

    @Test
    void walksTheSamePlanForAClientThatSkipsHasNext() {
        Walk asking = Walk.of(Sketch.read("example.json", "dj(edge_pair_coverage(100))"));
        Walk silent = new Walk(new SimpleMachine(Sketch.read("example.json", "dj(edge_pair_coverage(100))")));
        asking.tests.stream().flatMap(List::stream).forEach(step -> silent.machine.getNextStep());
        assertEquals(asking.tests, silent.tests);
        Walk.assertHas(assertThrows(MachineException.class, silent.machine::getNextStep).getMessage(), "its end");
    }

    @Test
    void passesTheRequirementsOfEdges() {
        Sketch model = fork().action("n = 0").requirement("model");
        model.edge("AB").addRequirement(new Requirement("edge"));
        assertEquals(2, Walk.of(model.with(EDGES)).result().get("totalNumberOfPassedRequirement").getAsInt());
    }

    @Test
    void leavesOutBlockedAndUnreachableElements() {
        Sketch model = Sketch.model("M", "in: -> A", "A -> B", "B -> A", "A -> C", "lost: C -> A").start("in");
        model.edge("AC").setProperty("blocked", true);
        model.edge("in").setDependency(5);
        List<Context> contexts = List.of(model.with(EDGES));
        Util.filterBlockedElements(contexts);
        Walk.assertHas(Walk.warningsOf(() -> assertEquals("in A AB B BA A", Walk.of(contexts).toString())), "lost");
    }

    @Test
    void minimisesCost() {
        Sketch model = Sketch.model("M", "A -> C", "A -> B", "B -> C").start("A");
        model.edge("AC").setProperty("cost", "9.5");
        assertEquals("A AB B BC C", Walk.of(model.with("djplus(reached_vertex(C))")).toString());
        model.edge("AC").setProperty("cost", "slow");
        Walk.assertHas(Walk.failure(model.with(EDGES)), "edge AC", "'slow'");
    }
}
