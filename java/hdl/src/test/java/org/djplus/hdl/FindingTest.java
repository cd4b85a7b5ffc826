package org.djplus.hdl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.graphwalker.core.generator.SingletonRandomGenerator;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Action;
import org.graphwalker.core.model.Vertex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A mismatch comes with its shortest walk and that walk's waveform, and the run goes on. In real Icarus. */
class FindingTest extends Workbench {
    private static final String PAIRS = "djplus(edge_pair_coverage(100))";

    /** The sums 0 to 5. From each, e_1 and e_2 add that much, and e_Clear resets. Three of the edges are wrong. */
    private void ladderWithThreeFaults() {
        model.getEdges().clear();
        model.getVertices().remove(three);
        List<Vertex> sums = new ArrayList<>(List.of(zero));
        for (int sum = 1; sum <= 5; sum++) {
            sums.add(vertex("v_" + sum, "sum=" + sum));
            model.addEdge(edge("e_Clear", sums.get(sum), zero, "rst=1").setId("clear" + sum));
            for (int add = 1; add <= Math.min(2, sum); add++) {
                model.addEdge(edge("e_" + add, sums.get(sum - add), sums.get(sum), "add=" + add)
                        .setId(add + "to" + sum));
            }
        }
        body("reg [3:0] last;\nalways @(posedge clk) begin\nlast <= add;\n"
                + "sum <= rst ? (sum === 5 ? 9 : 0) : sum == 1 && add == 2 ? 8\n"
                + ": sum == 3 && add == 1 && last == 1 ? 7 : sum + add;\nend");
    }

    private static Set<String> walks(Report report) {
        return report.findings().stream().map(finding -> finding.steps().stream().filter(Step::isEdge).count()
                + " edges to " + finding.steps().get(finding.steps().size() - 1)).collect(Collectors.toSet());
    }

    @ParameterizedTest
    @ValueSource(strings = {PAIRS, "dj(edge_pair_coverage(100))", "random(edge_pair_coverage(100))",
        "a_star(reached_vertex(v_1)) " + PAIRS})
    void oneRunFindsEveryFaultWithItsShortestWalk(String generator) {
        ladderWithThreeFaults();
        SingletonRandomGenerator.setSeed(1);
        List<Context> contexts = contexts(generator);
        Walk walk = Walk.of(contexts);
        Report report = run(walk);
        assertEquals(Set.of("2 edges to v_3", "3 edges to v_4", "4 edges to v_Zero"), walks(report), report::toString);
        assertContains(report, "Went on around the faults", "Walk: v_Zero > e_1 > v_1 > e_2 > v_3",
                "Walk: v_Zero > e_2 > v_2 > e_1 > v_3 > e_1 > v_4", "sum is 4'b0111, expected 4'b0100");
        assertSame(contexts.get(0), contexts.get(0).getPathGenerator().getStopCondition().getContext());
        assertEquals(walks(report), walks(run(walk)));
    }

    @Test
    void waveformIsThatOfTheShortWalkAndTheDesignIsCompiledOnce() throws IOException {
        ladderWithThreeFaults();
        Report report = run(Walk.of(contexts(PAIRS)));
        Path suite = report.waveform().orElseThrow();
        for (Finding finding : report.findings()) {
            Mismatch mismatch = finding.mismatches().get(0);
            assertEquals(50 + 20 * (finding.steps().size() / 2), mismatch.nanoseconds());
            assertContains(Files.readString(finding.waveform()), "#" + 1000 * mismatch.nanoseconds() + "\n",
                    "b" + mismatch.actual().replaceFirst("^0+", "") + " ");
            assertTrue(finding.waveform().getFileName().toString().startsWith("finding-"), finding::toString);
        }
        assertContains(report, suite.resolveSibling("gaps.txt").toString());
        assertContains(Files.readString(suite.resolveSibling("gaps.txt")), "shut off by the fault");
        assertFalse(Files.exists(suite.resolveSibling("rerun-1.vcd")));
        assertTrue(suite.resolveSibling("djplus.vvp").toFile().lastModified() <= suite.toFile().lastModified());
    }

    @Test
    void settingsLimitTheFindingsAndTheReruns() {
        ladderWithThreeFaults();
        settings.setProperty("djplus.maxFailures", "1");
        settings.setProperty("djplus.shrink", "0");
        Report report = run(Walk.of(contexts(PAIRS)));
        assertEquals(1, report.findings().size());
        assertEquals(report.mismatches().get(0).step(), report.findings().get(0).steps().size());
        assertEquals(report.waveform().orElseThrow(), report.findings().get(0).waveform());
        assertContains(report, "The rest was not tested, since djplus.maxFailures is 1.");
    }

    @Test
    void variablesFollowTheShortWalk() {
        counter();
        model.addEdge(edge("e_Rest", zero, zero, ""));
        body(ADDS.replace("sum + add", "sum | add"));
        SingletonRandomGenerator.setSeed(2);
        Report report = run(Walk.of(contexts("random(length(60))")));
        assertTrue(report.mismatches().get(0).step() > 7, report::toString);
        assertEquals(Set.of("3 edges to v_Zero"), walks(report));
        assertContains(report.findings().get(0), "sum is 4'b0011, expected 4'b0110");
    }

    @Test
    void variablesThatDoNotRepeatAreNotShrunk() {
        model.addAction(new Action("wrong = 16 + Math.floor(Math.random() * 2 ** 50);"));
        three.setProperty("expect", "sum=wrong");
        Report report = run();
        assertEquals(List.of(), report.findings());
        assertContains(report, "step 3: v_Three", "give other values when its actions are run again");
    }

    @Test
    void mismatchThatNeedsAnEarlierTestIsCalledFlaky() {
        model.addEdge(edge("e_Five", zero, vertex("v_Five", "sum=5"), "add=5"));
        model.addEdge(edge("e_Six", zero, vertex("v_Six", "sum=6"), "add=6"));
        body("initial sum = 0;\nalways @(posedge clk) sum <= sum + add;");
        Report report = run(Walk.of(contexts("djplus(edge_coverage(100))")));
        assertEquals(1, report.findings().size());
        assertTrue(report.findings().get(0).isFlaky());
        assertEquals(report.waveform().orElseThrow(), report.findings().get(0).waveform());
    }

    @Test
    void designThatIsWrongFromTheStart() {
        zero.setProperty("expect", "sum=1");
        Report report = run(Walk.of(contexts(PAIRS)));
        assertEquals(Set.of("0 edges to v_Zero"), walks(report));
        assertFalse(report.toString().contains("stopped"), report::toString);
    }

    @Test
    void assertionOfADesignThatIsOffCourseDoesNotHideTheShortWalk() {
        body(ADDS.replace("sum + add", "sum - add") + "always @(sum) if (sum == 13) $error(\"lost\");");
        assertRefused(this::run, "reported errors", "lost", "Walk: v_Zero > e_Up > v_Three");
    }
}
