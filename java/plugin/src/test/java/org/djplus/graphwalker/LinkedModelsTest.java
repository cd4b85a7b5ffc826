package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.graphwalker.core.generator.PathGenerator;
import org.graphwalker.core.generator.RandomPath;
import org.graphwalker.core.generator.SingletonRandomGenerator;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionStatus;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.machine.MachineException;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.core.statistics.Execution;
import org.graphwalker.dsl.antlr.generator.GeneratorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinkedModelsTest {
    private static final String EDGES = "djplus(edge_coverage(100))";
    private static final String RANDOM = "random(edge_coverage(100))";

    /** Three models with a trap, a start on a shared vertex, and two copies of one state in one model. */
    private static List<Context> shop(String home, String cart, String help) {
        return new ArrayList<>(List.of(
            Sketch.model("Home", "S1 -> A", "A -> S2", "A -> S1b").start("S1").requirement("R1").with(home),
            Sketch.model("Cart", "S2 -> B", "B -> B", "B -> S1", "B -> Paid").requirement("R2").with(cart),
            Sketch.model("Help", "S2 -> C", "C -> S2", "C -> Gone", "S1 -> C").with(help)));
    }

    private static List<Context> pair(String front, String back) {
        return List.of(Sketch.model("Front", "A -> S", "S -> A").start("A").with(front),
            Sketch.model("Back", "S -> B", "B -> B", "B -> S").with(back));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void walksOnePlanWhateverTheSeedTheOrderAndTheModelThatAsks(int asker) {
        Set<String> walks = new HashSet<>();
        for (int order = 0; order < 6; order++) {
            List<String> generators = new ArrayList<>(List.of(RANDOM, RANDOM, RANDOM));
            generators.set(asker, "djplus(edge_pair_coverage(100))");
            List<Context> contexts = shop(generators.get(0), generators.get(1), generators.get(2));
            Collections.rotate(contexts, order);
            Collections.swap(contexts, 0, order / 3);
            SingletonRandomGenerator.setSeed(order + 1);
            Walk walk = Walk.of(contexts);
            assertEquals(1, walk.mostJumpsInARow);
            assertEquals(11, walk.covered().size());
            walks.add(walk.toString());
        }
        assertEquals(Set.of(Walk.of(shop("djplus(edge_pair_coverage(100))", null, null)).toString()), walks);
    }

    @ParameterizedTest
    @ValueSource(strings = {"vertex", "edge"})
    void graphWalkersResultCountsEveryCopy(String criterion) {
        String generator = "djplus(" + criterion + "_coverage(100))";
        List<Context> contexts = shop(generator, generator, generator);
        contexts.add(Sketch.model("Spare", "S1 -> S2").with(generator));
        PathGenerator<?> own = contexts.get(1).getPathGenerator();
        Walk walk = Walk.of(contexts);
        JsonObject result = walk.result();
        assertEquals(100, result.get("vertexCoverage").getAsInt());
        assertEquals(100, result.get(criterion + "Coverage").getAsInt());
        assertEquals(4, result.get("totalCompletedNumberOfModels").getAsInt());
        assertEquals(2, result.get("totalNumberOfPassedRequirement").getAsInt());
        assertEquals(walk.tests.stream().mapToInt(List::size).sum(), walk.machine.getProfiler().getTotalVisitCount());
        walk.machine.getProfiler().getProfiles().forEach(profile -> assertTrue(profile.getMinExecutionTime() >= 0));
        assertSame(own, contexts.get(1).getPathGenerator());
    }

    @Test
    void completesNoModelBeforeTheEnd() {
        Walk walk = new Walk(new SimpleMachine(shop(EDGES, RANDOM, RANDOM)));
        while (walk.machine.hasNextStep()) {
            assertEquals(0, walk.result().get("totalCompletedNumberOfModels").getAsInt());
            assertEquals(0, walk.result().get("totalNumberOfPassedRequirement").getAsInt());
            walk.machine.getNextStep();
        }
    }

    @Test
    void eachModelGetsItsOwnCriterion() {
        assertEquals(Set.of("AS", "SB", "BB", "BS"), Walk.of(pair("djplus(vertex_coverage(100))", EDGES)).covered());
    }

    @Test
    void anUnmetGeneratorTakesOver() {
        SingletonRandomGenerator.setSeed(1);
        assertEquals("A AS S S SB B", Walk.of(pair("djplus(vertex_coverage(100))", "random(length(3))")).toString());
        assertTrue(Walk.of(pair("djplus(vertex_coverage(100))", RANDOM)).covered().containsAll(Set.of("BB", "BS")));
        assertTrue(Walk.of(pair(EDGES, "random(length(200))")).machine.getProfiler().getTotalVisitCount() >= 200);
    }

    @Test
    void aGeneratorTakesOverInANewTestIfTheSuiteEndsInATrap() {
        Walk walk = new Walk(new SimpleMachine(
            Sketch.model("Front", "A -> S").start("A").with("djplus(reached_vertex(Trap))"),
            Sketch.model("Back", "S -> Trap").with(null),
            Sketch.model("Side", "S -> B").with("random(reached_vertex(B))")));
        // From S on, the walk is random.
        for (int step = 0; step < 9 && walk.machine.hasNextStep(); step++) {
            walk.machine.getNextStep();
        }
        assertEquals("A AS S S STrap Trap | A AS S", walk.toString());
    }

    @Test
    void noGeneratorHuntsForAnEdgeThatCannotBeTaken() {
        Walk walk = Walk.of(Sketch.model("Front", "A -> S", "S -> A").start("A").with(EDGES),
            Sketch.model("Back", "S -> S [false]").with(RANDOM));
        assertEquals("A AS S SA A", walk.toString());
    }

    @Test
    void aGeneratorFromTheCommandLineStandsForTheWholeFile() {
        List<Context> contexts = pair(null, RANDOM);
        contexts.get(0).setPathGenerator(Generators.parse("djplus(vertex_coverage(100))", null, true));
        assertEquals("A AS S S SB B", Walk.of(contexts).toString());
    }

    @Test
    void aGeneratorFromTheCommandLineWinsOverTheFilesDjplus() {
        List<Context> contexts = pair(null, EDGES);
        contexts.get(0).setPathGenerator(Generators.parse("djplus(edge_pair_coverage(100))", null, true));
        assertEquals(Walk.of(pair("djplus(edge_pair_coverage(100))", null)).toString(), Walk.of(contexts).toString());

        contexts = pair(null, EDGES);
        contexts.get(0).setPathGenerator(Generators.parse("random(length(60))", GeneratorFactory::parse, true));
        assertTrue(Walk.of(contexts).machine.getProfiler().getTotalVisitCount() >= 60);
        assertInstanceOf(RandomPath.class, contexts.get(1).getPathGenerator());
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {EDGES, RANDOM})
    void aModelThatNoTestCanEnterIsAGapBeforeTheFirstStep(String generator) {
        Supplier<Machine> machine = () -> new SimpleMachine(Sketch.model("Main", "A -> A").start("A").with(EDGES),
            Sketch.model("Island", "X -> Y").with(generator));
        Walk walk = new Walk(machine.get());
        Walk.assertHas(Walk.warningsOf(walk.machine::hasNextStep), "no test can enter model \"Island\"");
        assertEquals("A AA A", walk.toEnd().toString());
        Walk.withSetting("strict", "true", () -> Walk.assertHas(
            assertThrows(MachineException.class, machine.get()::hasNextStep).getMessage(), "Island"));
    }

    @ParameterizedTest
    @ValueSource(strings = {EDGES, RANDOM})
    void modelsThatAreNotLinkedRunInTurn(String alone) {
        for (int place = 0; place < 3; place++) {
            List<Context> contexts = new ArrayList<>(pair(EDGES, EDGES));
            contexts.add(place, Sketch.model("Alone", "X -> Y", "Y -> X").start("X").with(alone));
            Machine machine = new SimpleMachine(contexts);
            for (int steps = 0; steps < 1000 && machine.hasNextStep(); steps++) {
                machine.getNextStep();
            }
            assertFalse(machine.hasNextStep());
            assertEquals(7, machine.getProfiler().getVisitedEdges().size());
        }
    }

    /** GraphWalker takes them for one vertex, and never jumps by itself. */
    @Test
    void jumpsBetweenCopiesThatAreEqualEvenInTheirIds() {
        Sketch front = Sketch.model("Front", "A -> S").start("A");
        Sketch back = Sketch.model("Back", "S -> B");
        List.of(front, back).forEach(model -> model.vertex("S").setId("n0"));
        assertEquals("A AS S S SB B", Walk.of(front.with(EDGES), back.with(RANDOM)).toString());
    }

    @Test
    void startsInTheFirstModelThatHasAStartElementAndInOthersForWhatOnlyTheyReach() {
        Supplier<List<Context>> contexts = () -> Arrays.asList(Sketch.model("X", "S -> S").with(EDGES),
            Sketch.model("Y", "Y -> S").start("Y").with(RANDOM), Sketch.model("Z", "Z -> S").start("Z").with(RANDOM));
        assertEquals("Y YS S S SS S | Z ZS S", Walk.of(contexts.get()).toString());
        List<Context> swapped = contexts.get();
        Collections.swap(swapped, 1, 2);
        assertEquals("Z ZS S S SS S | Y YS S", Walk.of(swapped).toString());
    }

    /** What the REST service does for {@code restart}, at every point of the run. */
    @Test
    void beginsAgainInANewMachine() {
        List<Context> contexts = shop(RANDOM, EDGES, null);
        Collections.reverse(contexts);
        Walk whole = Walk.of(contexts);
        Execution first = whole.machine.getProfiler().getExecutionPath().get(0);
        Supplier<Machine> restart = () -> {
            first.getContext().setNextElement(first.getElement());
            contexts.forEach(context -> context.setExecutionStatus(ExecutionStatus.NOT_EXECUTED));
            return new SimpleMachine(contexts);
        };
        for (int steps = 1; steps < 12; steps++) {
            Machine machine = restart.get();
            for (int step = 0; machine.hasNextStep() && step < steps; step++) {
                machine.getNextStep();
            }
            assertEquals(whole.tests, new Walk(restart.get()).toEnd().tests);
        }
    }

    @Test
    void coversEverythingForAClientThatSkipsHasNext() {
        for (int seed = 1; seed <= 10; seed++) {
            SingletonRandomGenerator.setSeed(seed);
            Walk walk = new Walk(new SimpleMachine(pair(EDGES, EDGES)));
            for (int steps = 0; steps < 500 && walk.covered().size() < 5; steps++) {
                walk.machine.getNextStep();
            }
            assertEquals(5, walk.toEnd().covered().size());
        }
    }

    /** Back comes first in the machine and has no generator, so the first suite completes it. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void takesOverAndSteersToAModelThatTheMachineHasPassed(boolean asksTwice) {
        for (int seed = 1; seed <= 5; seed++) {
            SingletonRandomGenerator.setSeed(seed);
            Walk walk = new Walk(new SimpleMachine(Sketch.model("Back", "S -> B").with(null),
                Sketch.model("Front", "A -> S", "S -> C").start("A")
                    .with("djplus(reached_vertex(S)) djplus(reached_vertex(B))")));
            while (walk.machine.hasNextStep() && (!asksTwice || walk.machine.hasNextStep())) {
                walk.machine.getNextStep();
            }
            assertEquals("A AS S S SB B", walk.toString());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"A", "S"})
    void takesItsTurnInAChain(String before) {
        String chain = "a_star(reached_vertex(" + before + ")) " + EDGES;
        String suite = "A AS S S SB B BB B BS S S SA A";
        assertEquals(suite, Walk.of(pair(chain, RANDOM)).toString());
        assertEquals(suite + " AS S", Walk.of(pair(chain + " a_star(reached_vertex(S))", RANDOM)).toString());
        assertEquals(suite + " AS S S SB B", Walk.of(pair(chain + " dj(reached_vertex(B))", RANDOM)).toString());
    }
}
