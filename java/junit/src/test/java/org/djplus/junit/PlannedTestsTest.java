package org.djplus.junit;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionContext;
import org.graphwalker.core.model.Edge;
import org.graphwalker.core.model.Model;
import org.graphwalker.core.model.Vertex;
import org.graphwalker.dsl.antlr.generator.GeneratorFactory;
import org.graphwalker.io.factory.json.JsonContextFactory;
import org.graphwalker.java.annotation.AfterElement;
import org.graphwalker.java.annotation.AfterExecution;
import org.graphwalker.java.annotation.BeforeExecution;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.opentest4j.AssertionFailedError;

/** Runs factories in a JUnit launcher of their own, and looks at what a build tool would be told. */
class PlannedTestsTest {
    /** The ids of the elements that each test walked. */
    private static final List<List<String>> WALKS = Collections.synchronizedList(new ArrayList<>());
    /** What the lift does in the method of that name. */
    private static final Map<String, Callable<?>> TRAPS = new ConcurrentHashMap<>();
    /** The names that Surefire gives the tests. */
    private static final List<String> REPORTED_AS = Collections.synchronizedList(new ArrayList<>());
    private static PlannedTests factory;

    @org.graphwalker.java.annotation.Model(file = "lift.json")
    public static class Lift extends ExecutionContext {
        private final List<String> walk = new ArrayList<>();

        @BeforeExecution
        public void begin() throws Exception {
            assertEquals(0, getAttribute("rides").asInt());
            trap("begin");
        }

        public void v_Cellar() throws Exception {
            trap("v_Cellar");
        }

        @AfterElement
        public void record() throws Exception {
            walk.add(getCurrentElement().getId());
            trap("record");
        }

        @AfterExecution
        public void end() throws Exception {
            WALKS.add(walk);
            trap("end");
        }

        private static void trap(String method) throws Exception {
            TRAPS.getOrDefault(method, () -> null).call();
        }
    }

    /** Run by {@link #launch}; a scan of the class path finds it too, and must pass it over. */
    @EnabledIf("isLaunched")
    static class Factory {
        static boolean isLaunched() {
            return factory != null;
        }

        @TestFactory
        Iterable<DynamicTest> tests() {
            return factory;
        }
    }

    @AfterEach
    void forget() {
        WALKS.clear();
        TRAPS.clear();
        factory = null;
        List.of("shard", "test", "tests", "walk").forEach(name -> System.clearProperty("djplus." + name));
    }

    /** The results by display name: the tests', and the factory's own if it failed. */
    private static Map<String, TestExecutionResult> launch(PlannedTests tests, Map<String, String> junit) {
        factory = tests;
        Map<String, TestExecutionResult> results = Collections.synchronizedMap(new TreeMap<>());
        LauncherFactory.create().execute(LauncherDiscoveryRequestBuilder.request().configurationParameters(junit)
                .selectors(DiscoverySelectors.selectClass(Factory.class)).build(), new TestExecutionListener() {
                    @Override
                    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                        if (test.isTest() || result.getThrowable().isPresent()) {
                            results.put(test.getDisplayName(), result);
                            REPORTED_AS.add(test.getLegacyReportingName());
                        }
                    }
                });
        return results;
    }

    private static Map<String, TestExecutionResult> launch() {
        return launch(PlannedTests.of(PlannedTestsTest::lift), Map.of());
    }

    /** What {@code Lift.class} gives, without GraphWalker's slow scan of the class path. */
    private static List<Context> lift() {
        Context read = assertDoesNotThrow(() -> new JsonContextFactory().create(Path.of("lift.json"))).get(0);
        return List.of(new Lift().setModel(read.getModel()).setPathGenerator(read.getPathGenerator())
                .setNextElement(read.getNextElement()));
    }

    private static List<Throwable> failures(Map<String, TestExecutionResult> results) {
        return results.values().stream().flatMap(result -> result.getThrowable().stream()).collect(Collectors.toList());
    }

    private static Throwable onlyFailure(Map<String, TestExecutionResult> results) {
        assertEquals(1, failures(results).size(), results::toString);
        return failures(results).get(0);
    }

    private static void assertEachEdgeWalkedOnce() {
        assertEquals(List.of("e1", "e2", "e3", "e4", "e5", "e6", "e7", "e8"), WALKS.stream().flatMap(List::stream)
                .filter(id -> id.matches("e[0-9]")).sorted().collect(Collectors.toList()));
    }

    private static Callable<?> throwing(RuntimeException error) {
        return () -> {
            throw error;
        };
    }

    @Test
    void oneTestForEachTestCaseOfContextsBuiltInCode() {
        Vertex fork = new Vertex().setName("v_Fork");
        Model traps = new Model();
        for (String side : List.of("Left", "Right")) {
            traps.addEdge(new Edge().setName("e_" + side).setSourceVertex(fork).setTargetVertex(new Vertex()));
        }
        Map<String, TestExecutionResult> results = launch(PlannedTests.of(() -> List.of(new ExecutionContext(
                traps, GeneratorFactory.parse("djplus(edge_coverage(100))")) { }.setNextElement(fork))), Map.of());
        assertEquals(Set.of("test 1 of 2 (3 steps)", "test 2 of 2 (3 steps)"), results.keySet());
        assertEquals(List.of(), failures(results));
    }

    @Test
    void failureNamesItsShortWalkAndARerunThatWorks() {
        TRAPS.put("v_Cellar", () -> {
            throw new AssertionFailedError("flooded", "dry", "wet");
        });
        System.setProperty("djplus.tests", "4");
        Map<String, TestExecutionResult> results = launch();
        assertEquals(4, results.size());
        assertEquals(5, WALKS.size(), "@AfterExecution runs after a failure too, and after its rerun");
        AssertionFailedError failure = assertInstanceOf(AssertionFailedError.class, onlyFailure(results));
        List<String> lines = failure.getMessage().lines().collect(Collectors.toList());
        assertEquals(List.of("Finding 1, at v_Cellar: flooded", "Walk: v_Ground > e_Sink > v_Cellar"),
                lines.subList(0, 2));
        assertEquals("wet", failure.getActual().getValue());
        String command = "To repeat this walk alone, run PlannedTestsTest with -Ddjplus.tests=4 -Ddjplus.walk=";
        assertTrue(lines.get(3).startsWith(command), lines::toString);

        System.setProperty("djplus.walk", lines.get(3).substring(command.length()));
        Map<String, TestExecutionResult> alone = launch(PlannedTests.of(Lift.class), Map.of());
        assertEquals(Set.of("one walk (3 steps)"), alone.keySet());
        assertTrue(onlyFailure(alone).getMessage().startsWith("Test 1 failed at step 3, v_Cellar: flooded"));
    }

    @Test
    void theTestsAfterASystemThatDoesNotStartAreSkipped() {
        TRAPS.put("begin", throwing(new IllegalStateException("no power")));
        System.setProperty("djplus.tests", "3");
        assertEquals("[FAILED, ABORTED, ABORTED]",
                launch().values().stream().map(TestExecutionResult::getStatus).collect(Collectors.toList()).toString());
    }

    @ParameterizedTest
    @CsvSource({"begin, in a @BeforeExecution method", "end, in the @AfterExecution method end"})
    void failureInAnAnnotatedMethodFailsTheTest(String method, String place) {
        TRAPS.put(method, throwing(new IllegalStateException("jammed")));
        String message = onlyFailure(launch()).getMessage();
        assertTrue(message.startsWith("Test 1 failed " + place + ": java.lang.IllegalStateException: jammed"), message);
        assertEquals(1, WALKS.size());
    }

    @Test
    void failureAfterAnElementIsAFindingThere() {
        TRAPS.put("record", throwing(new IllegalStateException("jammed")));
        String message = onlyFailure(launch()).getMessage();
        assertTrue(message.startsWith("Finding 1, at v_Ground: java.lang.IllegalStateException: jammed"), message);
    }

    @Test
    void failedAssumptionAbortsTheTest() {
        TRAPS.put("v_Cellar", () -> Assumptions.abort("no cellar here"));
        assertEquals(TestExecutionResult.Status.ABORTED, launch().values().iterator().next().getStatus());
    }

    @Test
    void testsRunInParallel() {
        CyclicBarrier together = new CyclicBarrier(4);
        TRAPS.put("begin", () -> together.await(60, TimeUnit.SECONDS));
        String parallel = "junit.jupiter.execution.parallel.";
        Map<String, TestExecutionResult> results = launch(PlannedTests.of(Lift.class).with("tests", "4"),
                Map.of(parallel + "enabled", "true", parallel + "mode.default", "concurrent",
                        parallel + "config.strategy", "fixed", parallel + "config.fixed.parallelism", "5"));
        assertEquals(List.of(), failures(results));
        assertEachEdgeWalkedOnce();
    }

    @Test
    void shardsShareOutASuiteOfOneTest() {
        assertEquals(Set.of("test 1 of 1 (17 steps)"), launch().keySet());
        WALKS.clear();
        REPORTED_AS.clear();
        Set<String> names = new TreeSet<>();
        for (String shard : List.of("1/2", "2/2")) {
            System.setProperty("djplus.shard", shard);
            names.addAll(launch().keySet());
        }
        assertEquals(Set.of("test 1 of 2 (9 steps)", "test 2 of 2 (9 steps)"), names);
        assertEquals(List.of("tests()[1]", "tests()[2]"), REPORTED_AS);
        assertEachEdgeWalkedOnce();
    }

    @ParameterizedTest
    @CsvSource({"shard, 0/2", "shard, 3/2", "shard, half", "test, 2", "test, 0", "test, one"})
    void badSettingFailsRatherThanRunNothing(String name, String value) {
        System.setProperty("djplus." + name, value);
        assertTrue(onlyFailure(launch()).getMessage().startsWith("djplus." + name + " is '" + value + "'"));
    }

    @Test
    void generatorThatCannotPlanIsRefused() {
        Vertex only = new Vertex().setName("v_Only");
        Model model = new Model().addVertex(only);
        Throwable failure = onlyFailure(launch(PlannedTests.of(() -> List.of(new ExecutionContext(
                model, GeneratorFactory.parse("random(length(1))")) { }.setNextElement(only))), Map.of()));
        assertTrue(failure.getMessage().contains("djplus"), failure::toString);
    }
}
