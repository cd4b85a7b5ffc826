package org.djplus.hdl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.graphwalker.core.model.Action;
import org.graphwalker.core.model.Edge;
import org.graphwalker.core.model.Model;
import org.graphwalker.core.model.Vertex;
import org.graphwalker.dsl.antlr.generator.GeneratorFactory;
import org.graphwalker.io.factory.json.JsonContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a model means to a design, in real Icarus Verilog. */
class SimulationTest extends Workbench {
    @ParameterizedTest
    @ValueSource(strings = {"random(length(40))", "quick_random(edge_coverage(100))", "a_star(reached_vertex(v_Three))",
        "dj(edge_pair_coverage(100))", "djplus(edge_pair_coverage(100))"})
    void anyGeneratorPassesTheRightDesignAndFailsAWrongOne(String generator) {
        Walk walk = Walk.of(contexts(generator));
        assertPassed(run(walk));
        assertEquals(List.of(), List.of(folder.resolve("out").toFile().list()));
        body(ADDS.replace("+", "-"));
        assertFalse(run(walk).passed());
    }

    @Test
    void mismatchNamesTestStepAndSignalAndHasAWaveform() throws IOException {
        body(ADDS.replace("sum + add", "sum | add"));
        Report report = run();
        assertEquals(1, report.mismatches().size());
        Mismatch only = report.mismatches().get(0);
        assertEquals(List.of(1, 5, "v_Zero", "sum", BigInteger.ZERO, "1111"), List.of(only.test().number(),
                only.step(), only.element().toString(), only.signal(), only.expected(), only.actual()));
        assertContains(report, "Test 1, step 5: v_Zero", "sum is 4'b1111, expected 4'b0000",
                "after: reset > v_Zero > e_Up > v_Three > e_Wrap\n");
        assertContains(Files.readString(report.waveform().orElseThrow()), " sum [3:0] $end", " step [31:0] $end",
                "#" + 1000 * only.nanoseconds() + "\n", "b1111 ");
        assertThrows(AssertionError.class, () -> new Simulation(design(), settings).verify(walk()));
    }

    @Test
    void resetsBetweenTestsAndBlamesTheRightOne() {
        model.addEdge(edge("e_Five", zero, vertex("v_Five", "sum=5"), "add=5"));
        model.addEdge(edge("e_Six", zero, vertex("v_Six", "sum=6"), "add=6"));
        Walk walk = Walk.of(contexts("djplus(edge_coverage(100))"));
        assertEquals(2, walk.tests().size());
        assertPassed(run(walk));

        body("initial sum = 0;\nalways @(posedge clk) sum <= sum + add;");
        Mismatch first = run(walk).mismatches().get(0);
        assertEquals(List.of(2, 1), List.of(first.test().number(), first.step()));
    }

    @Test
    void testThatBeginsInAnotherModelBeginsWithAReset() {
        model.getEdges().remove(wrap);
        Vertex start = vertex("v_Zero", "sum=0");
        Model other = new Model().setName("Other").addAction(new Action("amount = 7;"))
                .addEdge(edge("e_Up", start, vertex("v_Seven", "sum=amount"), "add=amount"));
        String generator = "djplus(edge_coverage(100))";
        Walk walk = Walk.of(List.of(contexts(generator).get(0), new JsonContext().setModel(other.build())
                .setNextElement(start).setPathGenerator(GeneratorFactory.parse(generator))));
        assertEquals(List.of(2, 6), List.of(walk.tests().size(), walk.steps()));
        assertPassed(run(walk));
    }

    @ParameterizedTest
    @CsvSource({"'always @(posedge clk) sum <= sum + add;', xxxx, X: unknown",
        "initial sum = 4'bz0z0;, z0z0, Z: nothing drives it"})
    void unknownAndFloatingOutputsFail(String verilog, String bits, String hint) {
        body(verilog);
        assertContains(run(), "step 1: v_Zero", "sum is 4'b" + bits, hint);
    }

    @Test
    void expectedValueIsNotCutToTheSignalsWidth() {
        three.setProperty("expect", "sum=19");
        assertContains(run(), "sum is 4'b0011, expected 5'b10011", "wider than the signal");
    }

    @Test
    void edgeHoldsItsStimulusForItsCyclesAndChecksBeforeTheClock() {
        up.setProperty("stimulus", "add=1").setProperty("cycles", 3).setProperty("expect", "next=1, sum=0");
        body("wire [3:0] next = sum + add;\n" + ADDS);
        assertPassed(run());
        body("wire [3:0] next = sum;\n" + ADDS);
        assertContains(run(), "step 2: e_Up", "next is 4'b0000");
    }

    @Test
    void inputsThatAnEdgeLeavesOutAreIdle() {
        wrap.setProperty("stimulus", Map.of());
        assertContains(run(), "step 5", "sum is 4'b0011");
        config.put("idle", Map.of("add", 13));
        assertPassed(run());
    }

    @Test
    void edgeMayDriveTheReset() {
        wrap.setProperty("stimulus", "rst=1");
        assertPassed(run());
    }

    @Test
    void startEdgeTakesNoCycle() {
        config.put("idle", Map.of("add", 1));
        Edge start = new Edge().setName("e_PowerOn").setTargetVertex(zero);
        model.addEdge(start);
        assertPassed(run(Walk.of(List.of(contexts("random(edge_coverage(100))").get(0).setNextElement(start)))));
    }

    @Test
    void wideSignedAndNestedSignalsAreComparedBitForBit() {
        BigInteger top = BigInteger.ONE.shiftLeft(99).add(BigInteger.ONE);
        write("adder.v", "module adder(input clk, rst, input signed [99:0] add, output signed [99:0] sum);\n"
                + "holder inner(clk, rst ? 100'd0 : add, sum);\nendmodule\n"
                + "module holder(input clk, input [99:0] d, output reg signed [99:0] q);\n"
                + "always @(posedge clk) q <= d;\nendmodule\n");
        up.setProperty("stimulus", Map.of("add", top.toString()));
        wrap.setProperty("stimulus", "");
        three.setProperty("expect", Map.of("sum", "0x" + top.toString(16), "inner.q", top));
        assertPassed(run());
        three.setProperty("expect", Map.of("inner.q", 1));
        assertFalse(run().passed());
    }

    @Test
    void indexesReachBitsWordsAndGeneratedBlocks() {
        body(ADDS + "reg [3:0] words [0:1];\nalways @(posedge clk) words[1] <= add;\n"
                + "genvar i;\nfor (i = 0; i < 2; i = i + 1) begin : lane wire [3:0] q = sum + i; end");
        three.setProperty("expect", "sum[1]=1, sum[2]=0, words[1]=3, words[1][0]=1, lane[1].q=4");
        assertPassed(run());
        three.setProperty("expect", "lane[0].q=4, sum[9]=0, words[5]=0");
        assertContains(run(), "lane[0].q is 4'b0011", "sum[9] is 1'bx", "words[5] is 4'bxxxx");
    }

    @Test
    void configurationReachesTheDesignThroughAwkwardPaths() {
        String odd = "a b; $(touch made) 'c' &/";
        write(odd + "bias.vh", "`define BIAS 1\n");
        write(odd + "rom.hex", "1\n");
        write(odd + "adder.sv", "`include \"bias.vh\"\n"
                + "module adder #(parameter P = 0)(input logic clk, rst, input [3:0] add, output logic [3:0] sum);\n"
                + "logic [3:0] rom [0:0];\ninitial $readmemh(\"rom.hex\", rom);\n"
                + "always_ff @(posedge clk, negedge rst)\n"
                + "if (!rst) sum <= P - `BIAS - `MORE - rom[0]; else sum <= sum + add;\nendmodule\n");
        config.putAll(Map.of("sources", List.of(odd + "adder.sv"), "includes", List.of(odd),
                "data", List.of(odd + "rom.hex"), "resetActive", "low", "resetCycles", 1,
                "parameters", Map.of("P", 7), "defines", Map.of("MORE", 5)));
        settings.setProperty("djplus.hdl.output", folder.resolve(odd).toString());
        settings.setProperty("djplus.hdl.keep", "true");
        Report report = run();
        assertPassed(report);
        assertTrue(Files.exists(report.waveform().orElseThrow()));
        assertFalse(Files.exists(report.waveform().orElseThrow().resolveSibling("made")));
    }

    @Test
    void namesOfElementsNeverReachTheTestbench() throws IOException {
        three.setName("v\n\"); $finish; // %d `include ");
        up.setId("*/ endmodule");
        settings.setProperty("djplus.hdl.keep", "true");
        Report report = run();
        assertPassed(report);
        String testbench = Files.readString(report.waveform().orElseThrow().resolveSibling(Testbench.SOURCE));
        assertFalse(testbench.contains("`include") || testbench.contains("*/"), testbench);
    }

    @Test
    void readsModelFilesAndLeavesOutBlockedElements() {
        String json = "{'models': [{'name': 'M', 'generator': 'random(length(9))', 'startElementId': 'a',"
                + "'vertices': [{'id': 'a', 'properties': {'expect': {'sum': 0}}}],"
                + "'edges': [{'id': 'stay', 'sourceVertexId': 'a', 'targetVertexId': 'a',"
                + "'properties': {'stimulus': {'add': 8}, 'cycles': 2}},"
                + "{'id': 'no', 'sourceVertexId': 'a', 'targetVertexId': 'a',"
                + "'properties': {'blocked': true, 'stimulus': {'add': 1}}}]}]}";
        Walk walk = Walk.of(write("model.json", json.replace('\'', '"')));
        assertEquals(2, walk.elements().size());
        assertPassed(run(walk));
    }

    @Test
    void readsYedProperties() {
        String node = "<node id='%s'><data key='x'>%s</data><data key='n'><y:ShapeNode><y:Geometry x='0' y='0'/>"
                + "<y:NodeLabel>%1$s</y:NodeLabel></y:ShapeNode></data></node>";
        String edge = "<edge id='%s' source='%s' target='%s'><data key='s'>%s</data><data key='e'><y:PolyLineEdge>"
                + "<y:EdgeLabel>%1$s</y:EdgeLabel></y:PolyLineEdge></data></edge>";
        String graphml = "<graphml xmlns='http://graphml.graphdrawing.org/xmlns' "
                + "xmlns:y='http://www.yworks.com/xml/graphml'>"
                + "<key id='x' for='node' attr.name='expect' attr.type='string'/>"
                + "<key id='s' for='edge' attr.name='stimulus' attr.type='string'/>"
                + "<key id='n' for='node' yfiles.type='nodegraphics'/>"
                + "<key id='e' for='edge' yfiles.type='edgegraphics'/><graph id='G' edgedefault='directed'>"
                + String.format(node, "Start", "") + String.format(node, "v_Three", "sum=3")
                + String.format(edge, "e_Up", "Start", "v_Three", "add=3") + "</graph></graphml>";
        Walk walk = Walk.of(write("model.graphml", graphml), "random(edge_coverage(100))");
        assertPassed(run(walk));
        body(ADDS.replace("+", "-"));
        assertFalse(run(walk).passed());
    }
}
