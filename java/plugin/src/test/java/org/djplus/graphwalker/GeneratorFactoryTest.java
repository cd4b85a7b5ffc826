package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.stream.Collectors;
import org.djplus.graphwalker.internal.bridge.Conditions;
import org.graphwalker.core.condition.CombinedCondition;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.generator.PathGenerator;
import org.graphwalker.core.generator.QuickRandomPath;
import org.graphwalker.core.generator.RandomPath;
import org.graphwalker.dsl.antlr.DslException;
import org.graphwalker.dsl.antlr.generator.GeneratorFactory;
import org.graphwalker.dsl.antlr.generator.GeneratorFactoryException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratorFactoryTest {
    /** Found by GraphWalker's scan of the class path. */
    public static final class ThirdParty extends RandomPath {
        public ThirdParty(StopCondition condition) {
            super(condition);
        }
    }

    private static String shape(StopCondition condition) {
        List<StopCondition> operands = Conditions.operands(condition);
        return operands == null ? condition.toString() : operands.stream().map(GeneratorFactoryTest::shape)
            .collect(Collectors.joining(condition instanceof CombinedCondition ? " & " : " | ", "[", "]"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', value = {
        "djplus(edge_pair_coverage(100)); DJPlus(EdgePairCoverage(100))",
        " DJ ( Prime_Path_Coverage ( 80 ) ) ; DJ(PrimePathCoverage(80))",
        "djplus(never); DJPlus(Never())",
        "djplus(reached_vertex(v_Größe)); DJPlus(ReachedVertex(v_Größe))",
        "random(edge_triple_coverage(50)); RandomPath(EdgeTripleCoverage(50))",
        "quick_random(prime_edge_path_coverage(9)); QuickRandomPath(PrimeEdgePathCoverage(9))",
        "a_star(reached_edge(e)) dj(length(4)); AStarPath(ReachedEdge(e)) DJ(Length(4))",
    })
    void readsWhatItPrints(String text, String printed) {
        assertEquals(printed, GeneratorFactory.parse(text).toString());
        assertEquals(printed, GeneratorFactory.parse(printed).toString());
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', value = {
        "length(1) or length(2) and length(3); [Length(1) | [Length(2) & Length(3)]]",
        "(length(1) || length(2)) && length(3); [[Length(1) | Length(2)] & Length(3)]",
        "((length(1))) AND length(2) and length(3); [Length(1) & Length(2) & Length(3)]",
    })
    void andBindsTighterThanOr(String condition, String shape) {
        assertEquals(shape, shape(GeneratorFactory.parse("djplus(" + condition + ")").getStopCondition()));
    }

    @Test
    void leavesGraphWalkersOwnStringsAlone() {
        PathGenerator<?> random = GeneratorFactory.parse("random(edge_coverage(100) and vertex_coverage(50))");
        assertEquals(RandomPath.class, random.getClass());
        assertEquals("[EdgeCoverage(100) & VertexCoverage(50)]", shape(random.getStopCondition()));
        assertEquals(QuickRandomPath.class, GeneratorFactory.parse("quick_random(never)").getClass());
        Walk.assertHas(assertThrows(DslException.class, () -> GeneratorFactory.parse("random(never")).getMessage(),
            "GraphWalker syntax rules");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', value = {
        "djplus(edge_pair_coverge(100)); Did you mean edge_pair_coverage?",
        "djplus(edge_pair(100)); Did you mean edge_pair_coverage?",
        "djplus(edge-pair-coverage(100)); Did you mean edge_pair_coverage?",
        "random(length(5) or vertx_coverage(100)); Did you mean vertex_coverage?",
        "dj(edge_coverage(100) and (never or lenght(3))); Did you mean length?",
        "djplus(xyzzy(1)); Use one of dependency_edge_coverage, edge_coverage",
        "djplus(edge_coverage(99.5)); whole number",
        "djplus(edge_pair_coverage); whole number",
        "djplus(reached_vertex()); needs a name",
        "djplus(); needs a stop condition where it has ')'",
        "djplus(never; needs ')' at its end",
        "djplus(never & never); where it has '&'",
        "djplus; needs '('",
        "a_star(edge_pair_coverage(1)); a_star needs",
        "djplus(edge_pair_coverage(101)); more than 100",
    })
    void namesTheMistake(String text, String message) {
        Walk.assertHas(assertThrows(RuntimeException.class, () -> GeneratorFactory.parse(text)).getMessage(), message);
    }

    @Test
    void refusesEndlessNesting() {
        assertThrows(DslException.class, () -> GeneratorFactory.parse("djplus" + "(".repeat(100_000)));
    }

    @Test
    @Tag("once")
    void scansForOtherGeneratorsAndSuggestsOurs() {
        assertEquals("ThirdParty(EdgePairCoverage(5))",
            GeneratorFactory.parse("thirdparty(edge_pair_coverage(5))").toString());
        Walk.assertHas(assertThrows(GeneratorFactoryException.class, () -> GeneratorFactory.parse("dj_plus(never)"))
            .getMessage(), "Did you mean djplus?");
    }
}
