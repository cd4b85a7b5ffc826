package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.graphwalker.core.machine.ExecutionContext;
import org.graphwalker.java.annotation.BeforeElement;
import org.graphwalker.java.annotation.BeforeExecution;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Failures under {@link Runner}: each is shrunk, and the rest is covered around it. */
class RunnerTest {
    private static final String EDGES = "djplus(edge_coverage(100))";

    /** Every walk that was run, reruns included. */
    private final List<List<String>> walks = new ArrayList<>();
    private Consumer<List<String>> system = walk -> { };
    private IntConsumer starting = count -> { };

    /** Shows {@link #system} the walk so far at each step. */
    public final class Steps extends ExecutionContext {
        private final List<String> walk = new ArrayList<>();

        @BeforeExecution
        public void begin() {
            walks.add(walk);
            starting.accept(walks.size());
        }

        @BeforeElement
        public void step() {
            walk.add(getCurrentElement().getName());
            system.accept(walk);
        }

        public boolean isOpen() {
            return false;
        }
    }

    private static Sketch square() {
        return Sketch.model("M", "A -> B", "B -> C", "C -> D", "D -> A", "B -> A", "C -> B", "D -> C", "B -> B",
            "C -> E", "E -> C").start("A");
    }

    private Runner runner(Sketch model, String generator) {
        return new Runner(() -> List.of(model.in(new Steps(), generator)));
    }

    private static boolean endsWith(List<String> walk, String steps) {
        return (" " + String.join(" ", walk)).endsWith(" " + steps);
    }

    private static List<String> walksOf(List<Finding> findings) {
        return findings.stream().map(finding -> finding.steps().stream().map(step -> step.element().getName())
            .collect(Collectors.joining(" "))).sorted().collect(Collectors.toList());
    }

    private Set<String> edgesRun() {
        return walks.stream().flatMap(List::stream).filter(name -> name.length() > 1).collect(Collectors.toSet());
    }

    private static String failureOf(Runner runner) {
        return assertThrows(AssertionError.class, runner::execute).getMessage();
    }

    @Test
    void aSuiteThatPassesIsWalkedOnce() {
        assertEquals(List.of(), runner(square(), EDGES).execute(false));
        assertEquals(Walk.of(square().with(EDGES)).tests, walks);
    }

    @Test
    void namesTheShortWalkItsExceptionWhatIsShutOffAndACommandThatRepeatsIt() {
        system = walk -> assertFalse(endsWith(walk, "CE"), "after " + walk.size() + " steps");
        Runner runner = runner(square(), "djplus(edge_pair_coverage(100))").with("maxLength", "90");
        AssertionError failure = assertThrows(AssertionError.class, runner::execute);
        Walk.assertHas(failure.getMessage(), "Finding 1, at CE: after 6 steps", "Walk: A > AB > B > BC > C > CE\n",
            "shrunk from", "run RunnerTest with -Ddjplus.maxLength=90 -Ddjplus.walk=A,AB,BC,CE\n", "Left out: ");
        Walk.assertHas(failure.getCause().getMessage(), "after 6 steps");

        walks.clear();
        Walk.withSetting("walk", "A,AB,BC,CE", () -> Walk.assertHas(failureOf(runner), "failed at step 6, CE"));
        assertEquals(1, walks.size());
        system = walk -> { };
        Walk.withSetting("walk", "A,AB,BC,CE", runner::execute);
    }

    @Test
    void aFaultOfAPairLeavesItsEdgesToBeCovered() {
        system = walk -> assertFalse(endsWith(walk, "BB B BC"));
        List<Finding> findings = runner(square(), "djplus(edge_pair_coverage(100))").execute(true);
        assertEquals(List.of("A AB B BB B BC"), walksOf(findings));
        assertEquals(10, edgesRun().size());
    }

    @Test
    void theShortWalkPassesOnlyOpenGuards() {
        system = walk -> assertFalse(endsWith(walk, "Out"));
        Sketch model = Sketch.model("M", "up: A -> A / n++", "A -> B", "B -> A", "exit: A -> Out [n >= 2]")
            .start("A").action("n = 0");
        assertEquals(List.of("A up A up A exit Out"),
            walksOf(runner(model, "djplus(edge_pair_coverage(100))").execute(true)));
    }

    @Test
    void aFailureThatDoesNotComeBackIsCalledFlakyAndAvoidsNothing() {
        system = walk -> assertFalse(walks.size() == 1 && endsWith(walk, "CE"));
        List<Finding> findings = runner(square(), EDGES).execute(true);
        assertTrue(findings.get(0).isFlaky());
        assertEquals(List.of(String.join(" ", walks.get(0))), walksOf(findings));
        assertEquals(10, edgesRun().size());
    }

    @Test
    void withNoRerunsItStillGoesOn() {
        system = walk -> assertFalse(endsWith(walk, "BB"));
        assertEquals(1, runner(square(), EDGES).with("shrink", "0").execute(true).size());
        assertEquals(10, edgesRun().size());
        assertTrue(walks.size() <= 3, walks::toString);
    }

    @Test
    void stopsAtMaxFailures() {
        system = walk -> assertFalse(Stream.of("BB", "CE", "DC").anyMatch(edge -> endsWith(walk, edge)));
        String failure = failureOf(runner(square(), EDGES).with("maxFailures", "2"));
        Walk.assertHas(failure, "Finding 2", "The rest was not tested, since djplus.maxFailures is 2.");
        assertFalse(failure.contains("Finding 3"), failure);
    }

    @Test
    void stopsAtOnceWhenTheSystemDoesNotStart() {
        starting = count -> Assertions.fail("no server");
        Walk.assertHas(failureOf(runner(square(), EDGES).with("tests", "3")), "@BeforeExecution method: no server");
        assertEquals(1, walks.size());
    }

    @Test
    void keepsAFindingWhenTheSystemDoesNotStartAgain() {
        system = walk -> assertFalse(endsWith(walk, "DC"));
        starting = count -> assertEquals(1, count, "no server");
        String failure = failureOf(runner(square(), EDGES));
        Walk.assertHas(failure, "Finding 1, at DC", "no server", "since the system does not start");
        assertFalse(failure.contains("flaky"), failure);
        assertEquals(2, walks.size());
    }

    @Test
    void aFailureAtTheStartElementIsOneFinding() {
        system = walk -> Assertions.fail("broken");
        assertEquals(List.of("A"), walksOf(runner(square(), EDGES).with("tests", "2").execute(true)));
    }

    @Test
    void aGuardThatStaysShutIsGivenUpAcrossTestsAndNamed() {
        Sketch model = Sketch.model("M", "A -> B", "door: B -> C [Steps.isOpen()]").start("A");
        Walk.assertHas(Walk.warningsOf(() -> runner(model, EDGES).execute()), "door", "tries");
        assertEquals(10, walks.size());
    }

    /** Both tests are planned to pass the only BC, and neither may leave it to the other. */
    @Test
    void noTwoTestsRelyOnEachOther() {
        system = walk -> assertFalse(endsWith(walk, "near"));
        Sketch model = Sketch.model("M", "near: A -> B", "A -> F", "F -> B", "B -> C", "C -> X", "C -> Y").start("A");
        runner(model, "djplus(reached_vertex(X) and reached_vertex(Y) and reached_edge(BC))").execute(true);
        assertEquals(Set.of("near", "AF", "FB", "BC", "CX", "CY"), edgesRun());
    }

    @Test
    void keepsOffWhatItIsToldToAvoid() {
        Walk.assertHas(Walk.warningsOf(() -> runner(square(), EDGES).with("avoid", "BB, E").execute()), "BB", "EC");
        assertEquals(7, edgesRun().size());
    }

    @Test
    void shortRunsWorkTheirWayThroughThePairs(@TempDir Path temp) {
        Path folder = temp.resolve("not yet made");
        String nightly = "djplus(edge_pair_coverage(100) or length(15))";
        Set<String> pairs = new TreeSet<>();
        Walk.withSetting("save", folder.toString(), () -> Walk.withSetting("after", folder.toString(), () -> {
            for (int night = 0; night < 14; night++) {
                List<String> edges = Walk.of(square().with(nightly)).edges;
                assertTrue(edges.size() <= 7, edges::toString);
                IntStream.range(1, edges.size()).forEach(i -> pairs.add(edges.get(i - 1) + edges.get(i)));
            }
            runner(square(), "djplus(edge_pair_coverage(100))").execute();
        }));
        assertEquals(23, pairs.size());
        assertEquals(List.of(), walks);
    }

    @Test
    void theReportShowsTheFindings(@TempDir Path folder) throws IOException {
        system = walk -> assertFalse(endsWith(walk, "CE"));
        runner(square(), EDGES).with("report", folder.resolve("run.html").toString()).execute(true);
        Walk.assertHas(Files.readString(folder.resolve("run.html")), "AssertionFailedError");
    }
}
