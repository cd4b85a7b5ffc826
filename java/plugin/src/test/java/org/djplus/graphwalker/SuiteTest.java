package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.SimpleMachine;
import org.junit.jupiter.api.Test;

class SuiteTest {
    private static final String PAIRS = "djplus(edge_pair_coverage(100))";

    private static List<Context> linked() {
        return List.of(Sketch.model("Back", "S -> B", "B -> S", "B -> Gone").with(PAIRS),
            Sketch.model("Front", "A -> S", "S -> A", "A -> Out").start("A").with("random(length(1000))"));
    }

    @Test
    void testsInParallelThreadsAddUpToTheWholeRun() throws InterruptedException, ExecutionException {
        Suite suite = Suite.plan(linked());
        List<Callable<List<String>>> runs = new ArrayList<>();
        for (TestCase test : suite.tests()) {
            runs.add(() -> {
                Walk walk = new Walk(new SimpleMachine(linked()));
                test.applyTo(walk.machine.getContexts());
                assertEquals(1, walk.toEnd().tests.size());
                assertEquals(test.number(), Tests.number(walk.machine));
                return walk.tests.get(0);
            });
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        List<List<String>> walked = new ArrayList<>();
        for (Future<List<String>> run : threads.invokeAll(runs)) {
            walked.add(run.get());
        }
        threads.shutdown();
        List<Context> whole = linked();
        whole.get(1).setPathGenerator(null);
        assertTrue(walked.size() > 1);
        assertEquals(Walk.of(whole).tests, walked);
    }

    @Test
    void takesSettingsForOneCall() {
        Supplier<List<Context>> contexts = () -> Sketch.read("nested.json", PAIRS);
        Map<String, String> others = Map.of("hdl.top", "x", "shard", "1/2", "version", "1", "pluginVersion", "1");
        assertEquals(3, Suite.plan(contexts.get(), Map.of("tests", "3")).tests().size());
        assertEquals(1, Suite.plan(contexts.get(), others).tests().size());
        Walk.assertHas(assertThrows(DjplusException.class, () -> Suite.plan(contexts.get(), Map.of("efort", "3")))
            .getMessage(), "efort");
    }

    @Test
    void aRefusedTestStillCoversItsOwnShareAndNoOther() {
        Sketch model = Sketch.model("M", "A -> Lock", "door: Lock -> B [open]", "Lock -> C", "C -> D", "D -> B",
            "A -> Other").start("A").action("open = true");
        String generator = "djplus(reached_vertex(B) and reached_vertex(Other))";
        TestCase test = Suite.plan(List.of(model.with(generator))).tests().stream()
            .filter(each -> each.steps().stream().anyMatch(step -> step.numbered.hasGuard())).findFirst().orElseThrow();
        Context fresh = model.in(new LiveGuardsTest.Doors(), generator);
        test.applyTo(List.of(fresh));
        assertEquals("A ALock Lock LockC C CD D DB B", Walk.of(fresh).toString());
    }

    @Test
    void refusesOtherOrUsedContexts() {
        TestCase test = Suite.plan(linked()).tests().get(0);
        List<Context> others = Sketch.read("nested.json", PAIRS);
        Walk.assertHas(assertThrows(DjplusException.class, () -> test.applyTo(others)).getMessage(), "other models");
        List<Context> used = linked();
        test.applyTo(used);
        Walk.of(used);
        Walk.assertHas(assertThrows(DjplusException.class, () -> test.applyTo(used)).getMessage(), "already");
        assertThrows(DjplusException.class, () -> Suite.plan(Sketch.read("nested.json", "random(never)")));
    }
}
