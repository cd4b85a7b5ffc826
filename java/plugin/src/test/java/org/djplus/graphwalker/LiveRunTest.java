package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.graphwalker.core.event.EventType;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionStatus;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.machine.MachineException;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.core.model.Action;
import org.graphwalker.core.model.Element;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Test code that does more than check: it sets data, moves the run, throws, or restarts it. */
class LiveRunTest {
    private static final String EDGES = "djplus(edge_coverage(100))";

    private static Sketch shop() {
        return Sketch.model("Shop", "browse: Home -> List", "home: List -> Home", "pick: List -> Item",
            "close: Item -> List").start("Home");
    }

    private static Element element(Context context, String name) {
        return context.getModel().findElements(name).get(0);
    }

    /** The names of the steps begun, with | between tests. The caller goes on after a step that throws. */
    private static String steps(Machine machine) {
        List<String> names = new ArrayList<>();
        int[] test = {1};
        machine.addObserver((source, element, type) -> {
            if (type == EventType.BEFORE_ELEMENT) {
                names.add((test[0] == Tests.number(machine) ? "" : "| ") + element.getName());
                test[0] = Tests.number(machine);
            }
        });
        while (machine.hasNextStep()) {
            assertTrue(names.size() < 20_000, "the run does not end");
            try {
                machine.getNextStep();
            } catch (MachineException noted) {
                noted.getContext().setExecutionStatus(ExecutionStatus.EXECUTING);
            }
        }
        return String.join(" ", names);
    }

    private static Machine after(Context context, String name, int times, Runnable testCode) {
        Machine machine = new SimpleMachine(context);
        int[] visits = {0};
        machine.addObserver((source, element, type) -> {
            if (type == EventType.AFTER_ELEMENT && element.getName().equals(name) && visits[0]++ < times) {
                testCode.run();
            }
        });
        return machine;
    }

    @ParameterizedTest
    @ValueSource(ints = {15, 120})
    void aTryThatChangesTheGuardsVariablesIsProgress(int rows) {
        Scripted context = Sketch.model("Import", "submit: Form -> Form [rows > 0]", "finish: Form -> End [rows == 0]")
            .start("Form").action("rows = " + rows).in(new Scripted(), EDGES);
        context.on("submit", () -> context.execute(new Action("rows--")));
        assertEquals("", Walk.warningsOf(() -> assertEquals(rows + 1, Walk.of(context).edges.size())));
    }

    @Test
    void progressThatLeadsNowhereEndsAtAHundredTimesTheTries() {
        Scripted context = Sketch.model("Clock", "tick: A -> A", "ring: A -> B [time < 0]").start("A")
            .action("time = 0").in(new Scripted(), EDGES);
        context.on("A", () -> context.execute(new Action("time++")));
        Walk.withSetting("tries", "2", () -> Walk.assertHas(Walk.warningsOf(() -> Walk.of(context)), "ring", "tries"));
        // Each try comes back by the loop, and the later ones after a detour.
        int visits = context.getAttribute("time").asInt();
        assertTrue(visits > 100 && visits < 300, visits + " visits");
    }

    @Test
    void goesOnFromTheCurrentElementThatTestCodeSets() {
        Context context = shop().with(EDGES);
        assertEquals("Home browse List pick Item browse List pick Item close List home Home",
            steps(after(context, "Item", 1, () -> context.setCurrentElement(element(context, "Home")))));
    }

    @Test
    void takesTheNextElementThatTestCodeSets() {
        Context context = shop().with(EDGES);
        assertEquals("Home browse List pick Item Home browse List pick Item close List home Home",
            steps(after(context, "Item", 1, () -> context.setNextElement(element(context, "Home")))));
    }

    @Test
    void goesOnFromWhereAStepsOwnMethodMovesTheRun() {
        Scripted context = shop().in(new Scripted(), EDGES);
        context.on("close", () -> context.setCurrentElement(element(context, "Home")));
        assertEquals("Home browse List pick Item close browse List home Home", steps(new SimpleMachine(context)));
    }

    @Test
    void aVertexThatTheRunIsOnlyPutOnIsRunBeforeItCounts() {
        Context context = shop().with("djplus(vertex_coverage(100))");
        assertEquals("Home browse List Item",
            steps(after(context, "List", 1, () -> context.setCurrentElement(element(context, "Item")))));
    }

    @Test
    void namesAnEdgeThatTestCodeNeverLetsTheRunTake() {
        Context context = shop().with(EDGES);
        Machine machine = after(context, "Item", 1_000, () -> context.setCurrentElement(element(context, "Home")));
        Walk.assertHas(Walk.warningsOf(() -> Walk.assertHas(steps(machine), "home")), "close");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Home", "List", "pick", "Item"})
    void aStepThatWasStartedCountsAsTaken(String broken) {
        Scripted context = shop().in(new Scripted(), EDGES);
        context.on(broken, () -> Assertions.fail("a known bug"));
        assertEquals(Walk.of(shop().with(EDGES)).toString(), steps(new SimpleMachine(context)));
    }

    @Test
    void saysWhatIsLeftWhenAFailureInOneModelEndsTheRun() {
        Scripted front = Sketch.model("Front", "A -> S").start("A").in(new Scripted(), EDGES);
        front.on("AS", () -> Assertions.fail("a known bug"));
        Machine machine = new SimpleMachine(front, Sketch.model("Back", "S -> B", "B -> C").with(EDGES));
        assertThrows(MachineException.class, () -> new Walk(machine).toEnd());
        Walk.assertHas(Walk.warningsOf(() -> assertFalse(machine.hasNextStep())), "2 edges of its plan not walked");
    }

    @ParameterizedTest
    @ValueSource(strings = {"random", "djplus"})
    void aGuardThatThrowsReachesTheExceptionStrategy(String generator) {
        Context context = Sketch.model("M", "bad: A -> B [missing.field]").start("A")
            .with(generator + "(edge_coverage(100))");
        Machine machine = new SimpleMachine(context);
        List<MachineException> handled = new ArrayList<>();
        machine.setExceptionStrategy((source, exception) -> {
            handled.add(exception);
            context.execute(new Action("missing = {field: true}"));
        });
        assertEquals("A A bad B", steps(machine));
        assertEquals(1, handled.size());
    }

    @Test
    void theRestartStepStandsBetweenTestsAndCoversNothing() {
        Scripted context = Sketch.model("M", "A -> B", "A -> C").start("A").in(new Scripted(), EDGES);
        Machine machine = new SimpleMachine(context);
        Walk.withSetting("restartStep", "reset", () -> assertEquals("A AB B | reset A AC C", steps(machine)));
        assertEquals(2, machine.getProfiler().getVisitedEdges().size());
    }

    @ParameterizedTest
    @ValueSource(strings = {EDGES, "a_star(reached_vertex(B)) " + EDGES, EDGES + " a_star(reached_vertex(A))"})
    void aRestartAtAnyStepGivesTheSameWalkAgain(String generator) {
        Sketch model = Sketch.model("Once", "A -> B / seen = true", "B -> A", "C -> A", "B -> C [false]",
            "intro: A -> C [typeof seen == 'undefined']").start("A");
        String whole = steps(new SimpleMachine(model.with(generator)));
        Context context = model.with(generator);
        Element start = context.getNextElement();
        Supplier<Machine> restart = () -> new SimpleMachine(
            context.setNextElement(start).setExecutionStatus(ExecutionStatus.NOT_EXECUTED));
        for (int steps = 1; steps < 12; steps++) {
            Machine machine = restart.get();
            for (int step = 0; machine.hasNextStep() && step < steps; step++) {
                machine.getNextStep();
            }
            assertEquals(whole, steps(restart.get()));
        }
    }

    @Test
    void theFulfilmentEndsAtOne() {
        Machine machine = new SimpleMachine(shop().with(EDGES));
        List<Double> seen = new ArrayList<>();
        while (machine.hasNextStep()) {
            seen.add(machine.getNextStep().getPathGenerator().getStopCondition().getFulfilment());
        }
        assertEquals(List.of(1 / 9.0, 8 / 9.0, 1.0), List.of(seen.get(0), seen.get(7), seen.get(8)));
    }

    @Test
    @Tag("newer")
    void takesItsTurnAfterAPredefinedPath() {
        Sketch model = shop().predefined("browse", "home");
        assertEquals("Home browse List home Home browse List pick Item close List",
            steps(new SimpleMachine(model.with("predefined_path(predefined_path) " + EDGES))));
    }

    @Test
    void aProjectThatLogsNothingGetsTheSummary() {
        Walk.assertHas(Walk.errorsOf(() -> Walk.of(shop().with(EDGES))),
            "djplus walked 1 test, 4 edges; edge coverage: 4 of 4 (100%)");
    }

    @Test
    void aGeneratorThatNoContextOwnsSaysSo() {
        DJPlus stray = new DJPlus(new EdgePairCoverage(100));
        stray.setContext(shop().with("random(never)"));
        Walk.assertHas(assertThrows(DjplusException.class, stray::hasNextStep).getMessage(), "setPathGenerator");
    }
}
