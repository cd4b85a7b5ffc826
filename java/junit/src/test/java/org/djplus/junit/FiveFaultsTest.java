package org.djplus.junit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionContext;
import org.graphwalker.core.model.Edge;
import org.graphwalker.core.model.Model;
import org.graphwalker.core.model.Vertex;
import org.graphwalker.dsl.antlr.generator.GeneratorFactory;
import org.graphwalker.java.annotation.BeforeElement;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;

/** One run of a building with five seeded faults, of five kinds. */
class FiveFaultsTest {
    private static final String[] EDGES = {
        "Hall Office", "Office Hall", "Hall Shop", "Shop Hall", "Office Shop", "Shop Office", "Office Office",
        "Shop Store", "Store Shop", "Store Vault", "Vault Store", "Hall Stairs", "Stairs Hall", "Stairs Roof",
        "Roof Stairs", "Roof Mast", "Mast Roof", "Stairs Office"};
    private static final Set<String> PASSED = new TreeSet<>();

    /** Fails where the faults say, and notes the edges that pass. */
    public static final class Building extends ExecutionContext {
        private final List<String> edges = new ArrayList<>();

        @BeforeElement
        public void step() {
            String name = getCurrentElement().getName();
            assertNotEquals("Mast", name, "a vertex");
            if (getCurrentElement() instanceof Edge.RuntimeEdge) {
                assertNotEquals("StoreVault", name, "an edge");
                assertFalse(name.equals("OfficeShop") && edges.get(edges.size() - 1).equals("OfficeOffice"), "a pair");
                assertFalse(name.equals("ShopHall") && edges.contains("RoofStairs"), "a history");
                assertFalse(name.equals("HallStairs") && Collections.frequency(edges, name) == 2, "a third time");
                edges.add(name);
                PASSED.add(name);
            }
        }
    }

    private static List<Context> contexts() {
        Map<String, Vertex> vertices = new HashMap<>();
        Function<String, Vertex> vertex = name -> vertices.computeIfAbsent(name, key -> new Vertex().setName(key));
        Model model = new Model();
        for (String edge : EDGES) {
            String[] ends = edge.split(" ");
            model.addEdge(new Edge().setName(ends[0] + ends[1]).setSourceVertex(vertex.apply(ends[0]))
                    .setTargetVertex(vertex.apply(ends[1])));
        }
        return List.of(new Building().setModel(model.build()).setNextElement(vertex.apply("Hall"))
                .setPathGenerator(GeneratorFactory.parse("djplus(edge_triple_coverage(100))")));
    }

    @Test
    void reportsAllFiveAndTakesEveryEdgeThatTheyLeaveWithinReach() {
        DynamicTest only = PlannedTests.of(FiveFaultsTest::contexts).iterator().next();
        String message = assertThrows(AssertionError.class, only.getExecutable()).getMessage();
        assertEquals(Set.of("Hall,HallStairs,StairsRoof,RoofMast,Mast", "Hall,HallShop,ShopStore,StoreVault",
                "Hall,HallOffice,OfficeOffice,OfficeShop",
                "Hall,HallStairs,StairsHall,HallStairs,StairsHall,HallStairs",
                "Hall,HallStairs,StairsRoof,RoofStairs,StairsHall,HallShop,ShopHall"),
                message.lines().filter(line -> line.contains("djplus.walk=")).map(line -> line.replaceAll(".*=", ""))
                        .collect(Collectors.toSet()), message);
        Set<String> missed = Arrays.stream(EDGES).map(edge -> edge.replace(" ", "")).collect(Collectors.toSet());
        missed.removeAll(PASSED);
        assertEquals(Set.of("StoreVault", "VaultStore", "MastRoof"), missed);
    }
}
