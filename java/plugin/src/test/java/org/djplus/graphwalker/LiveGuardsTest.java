package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.djplus.graphwalker.internal.bridge.LiveValues;
import org.djplus.graphwalker.internal.host.Models;
import org.graalvm.polyglot.Value;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionContext;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.core.model.Action;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Guards whose value no plan can know. */
class LiveGuardsTest {
    private static final String EDGES = "djplus(edge_coverage(100))";

    /** Test code that sets the variable {@code open} at the vertices Lock and Key. */
    public static final class Doors extends ExecutionContext {
        int asked;
        Random dice;

        public void Lock() {
            setAttribute("open", Value.asValue(false));
        }

        public void Key() {
            setAttribute("open", Value.asValue(true));
        }

        public void Row() {
            setAttribute("open", Value.asValue(++asked >= 7));
        }

        public boolean thirdTime() {
            return ++asked >= 3;
        }

        public boolean coin() {
            return dice == null || dice.nextInt(5) > 1 || ++asked < 0;
        }

        public boolean notEver() {
            return ++asked < 0;
        }
    }

    @Test
    void coversAllThatIsLeftWhenJavaShutsAGuard() {
        Sketch model = Sketch.model("M", "in: -> Lock", "Lock -> A", "door: A -> B [open]", "B -> A", "A -> C",
            "C -> A", "C -> D", "D -> C").start("in").action("open = true");
        Walk.assertHas(Walk.warningsOf(() -> assertEquals(Set.of("in", "LockA", "AC", "CA", "CD", "DC"),
            Walk.of(model.in(new Doors(), EDGES)).covered())), "door");
        Walk.withSetting("strict", "true", () -> Walk.assertHas(Walk.failure(model.in(new Doors(), EDGES)), "door"));
    }

    @Test
    void findsAnotherWayWhenJavaShutsAGuard() {
        Sketch model = Sketch.model("M", "in: -> Lock", "Lock -> A", "door: A -> B [open]", "A -> C", "C -> D",
            "unlock: D -> A / open = true").start("in").action("open = true");
        assertEquals("in LockA AC CD unlock door",
            String.join(" ", Walk.of(model.in(new Doors(), "djplus(reached_vertex(B))")).edges));
    }

    @ParameterizedTest
    @ValueSource(strings = {"open = false", "let open = false", ""})
    void takesAnEdgeThatJavaOpens(String action) {
        Sketch model = Sketch.model("M", "A -> Key", "Key -> B", "door: B -> C [open]", "C -> D").start("A");
        Doors doors = model.action(action).in(new Doors(), EDGES);
        assertEquals("AKey KeyB door CD", String.join(" ", Walk.of(doors).edges));
    }

    @Test
    void goesBackToAnEdgeThatJavaOpensBehindTheRun() {
        Sketch model = Sketch.model("M", "A -> B", "B -> A", "B -> Key", "Key -> B", "door: A -> C [open]").start("A");
        Doors doors = model.action("open = false").in(new Doors(), "djplus(vertex_coverage(100))");
        assertEquals("", Walk.warningsOf(
            () -> assertEquals("AB BKey KeyB BA door", String.join(" ", Walk.of(doors).edges))));
    }

    @Test
    void goesRoundUntilJavaOpensAGuardThatNoActionCan() {
        Sketch model = Sketch.model("M", "A -> Row", "Row -> A [!open]", "door: Row -> C [open]").start("A")
            .action("open = false");
        Doors doors = model.in(new Doors(), EDGES);
        assertEquals("", Walk.warningsOf(() -> assertEquals(Set.of("ARow", "RowA", "door"), Walk.of(doors).covered())));
        assertEquals(7, doors.asked);
        Walk.assertHas(Walk.warningsOf(() -> assertEquals(2, Walk.of(model.with(EDGES)).edges.size())), "infeasible");
    }

    @Test
    void takesAnEdgeThatAClientOpens() {
        Context context = Sketch.model("M", "A -> B", "door: B -> C [open]").start("A").action("open = false")
            .with(EDGES);
        Walk walk = new Walk(new SimpleMachine(context));
        assertTrue(walk.machine.hasNextStep());
        walk.machine.getNextStep().execute(new Action("open = true"));
        assertEquals(Set.of("AB", "door"), walk.toEnd().covered());
    }

    @Test
    void triesAgainAtAGuardThatCallsJava() {
        Sketch model = Sketch.model("M", "A -> B", "B -> A", "door: B -> C [Doors.thirdTime()]").start("A");
        model.edge("door").setProperty("random", true);
        Doors doors = model.in(new Doors(), EDGES);
        Walk.withSetting("tries", "5", () -> assertEquals(Set.of("AB", "BA", "door"), Walk.of(doors).covered()));
        assertEquals(3, doors.asked);
    }

    @Test
    void givesUpOnAGuardThatNeverOpens() {
        Doors doors = Sketch.model("M", "A -> B", "B -> A", "door: B -> C [Doors.notEver()]").start("A")
            .in(new Doors(), EDGES);
        Walk.assertHas(Walk.warningsOf(() -> assertEquals(Set.of("AB", "BA"), Walk.of(doors).covered())), "door");
        assertTrue(doors.asked > 1 && doors.asked < 100, doors.asked + " tries");
    }

    /** Each repair must keep all that the plan was to cover, also where the model has a variable of its own. */
    @ParameterizedTest
    @ValueSource(strings = {"", " / on = !on"})
    void coversEveryPairWhileACoinKeepsRefusingEdges(String action) {
        for (int seed = 0; seed < 4; seed++) {
            Random random = new Random(seed);
            Sketch model = Sketch.model("M", "flip: V0 -> V0" + action, "lit: V1 -> V0 [on]").start("V0")
                .action("on = true");
            for (int edge = 0; edge < 18; edge++) {
                int target = edge < 6 ? (edge + 1) % 6 : random.nextInt(6);
                model.add("e" + edge + ": V" + edge % 6 + " -> V" + target + (edge % 3 == 1 ? " [Doors.coin()]" : ""));
                model.edge("e" + edge).setProperty("random", true);
            }
            Doors calm = model.in(new Doors(), "djplus(edge_pair_coverage(100))");
            Doors moody = model.in(new Doors(), "djplus(edge_pair_coverage(100))");
            moody.dice = random;
            Walk planned = Walk.of(calm);
            Walk repaired = Walk.of(moody);
            assertEquals(pairsOf(planned), pairsOf(repaired));
            assertTrue(moody.asked > 5, "the coin was false " + moody.asked + " times");
            assertTrue(repaired.edges.size() < 2 * planned.edges.size(), repaired::toString);
        }
    }

    private static Set<List<String>> pairsOf(Walk walk) {
        return walk.tests.stream().flatMap(test -> IntStream.range(1, test.size() / 2)
            .mapToObj(edge -> List.of(test.get(2 * edge - 1), test.get(2 * edge + 1)))).collect(Collectors.toSet());
    }

    @Test
    void seesDataThatAClientSetsBetweenHasNextAndGetNext() {
        Context context = Sketch.model("M", "door: A -> B [open]", "A -> C", "C -> B").start("A").action("open = true")
            .with("djplus(reached_vertex(B))");
        Walk walk = new Walk(new SimpleMachine(context));
        walk.machine.getNextStep();
        assertTrue(walk.machine.hasNextStep());
        context.execute(new Action("open = false"));
        walk.machine.getNextStep();
        assertEquals("A AC C CB B", walk.toEnd().toString());
    }

    @Test
    void namesAGuardOrAnActionThatIsBroken() {
        for (String edge : List.of("[n ==]", "[missing.field]", "[(() => { while (true); })()]", "[true] / n = = 1")) {
            Walk.assertHas(Walk.failure(Sketch.model("M", "bad: A -> B " + edge).start("A").with(EDGES)), "bad");
        }
    }

    @Test
    @Tag("newer")
    void readsWhatJsonCanHoldAndNoMore() {
        Context context = Sketch.model("M", "A -> A").start("A").action("a = [1, 2.5, 'x', null, {b: true}];"
            + "let b = 1; c = NaN; d = {f() {}}; e = []; e.push(e); f = new Date(); g = undefined")
            .action("global.h = 'y'").with(EDGES);
        List<JsonObject> watch = Stream.of("a", "b", "c", "d", "e", "f", "g", "none", "h")
            .map(name -> "{model: " + (name.equals("h") ? "null" : "0") + ", name: " + name + "}")
            .map(json -> JsonParser.parseString(json).getAsJsonObject()).collect(Collectors.toList());
        List<String> values = new ArrayList<>();
        LiveValues.read(watch, Models.of(new SimpleMachine(context).getContexts())).forEach(variable -> values.add(
            variable.getAsJsonObject().get("name").getAsString() + "=" + variable.getAsJsonObject().get("value")));
        assertEquals("a=[1,2.5,\"x\",null,{\"b\":true}] b=1 c=null d=null e=null f=null g=null h=\"y\"",
            String.join(" ", values));
    }
}
