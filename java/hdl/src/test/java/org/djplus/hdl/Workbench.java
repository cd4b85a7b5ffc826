package org.djplus.hdl;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.Gson;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Action;
import org.graphwalker.core.model.Edge;
import org.graphwalker.core.model.Guard;
import org.graphwalker.core.model.Model;
import org.graphwalker.core.model.Vertex;
import org.graphwalker.dsl.antlr.generator.GeneratorFactory;
import org.graphwalker.io.factory.json.JsonContext;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** A small design and its model, which each test bends in one way. */
abstract class Workbench {
    /** The design adds its input to a sum at each clock edge. */
    static final String ADDS = "always @(posedge clk) sum <= rst ? 0 : sum + add;\n";

    @TempDir
    Path folder;

    final Map<String, Object> config = new HashMap<>(
            Map.of("version", 1, "sources", List.of("adder.v"), "top", "adder", "clock", "clk", "reset", "rst"));
    final Properties settings = new Properties();
    final Vertex zero = vertex("v_Zero", "sum=0");
    final Vertex three = vertex("v_Three", "sum=3");
    final Edge up = edge("e_Up", zero, three, "add=3");
    final Edge wrap = edge("e_Wrap", three, zero, "add=13");
    final Model model = new Model().addEdge(up).addEdge(wrap);

    @BeforeEach
    void prepare() {
        settings.setProperty("djplus.hdl.output", folder.resolve("out").toString());
        body(ADDS);
    }

    static Vertex vertex(String name, Object expect) {
        return new Vertex().setId(name).setName(name).setProperty("expect", expect);
    }

    static Edge edge(String name, Vertex from, Vertex to, Object stimulus) {
        return new Edge().setId(name).setName(name).setSourceVertex(from).setTargetVertex(to)
                .setProperty("stimulus", stimulus);
    }

    void body(String verilog) {
        write("adder.v", "module adder(input clk, input rst, input [3:0] add, output reg [3:0] sum);\n"
                + verilog + "\nendmodule\n");
    }

    /** Makes the model one vertex: e_Up adds 1, then 2, then 3, and e_Wrap then leads back to 0. */
    void counter() {
        model.getVertices().remove(three);
        model.addAction(new Action("total = 0; next = 0;"));
        zero.setProperty("expect", "sum=total");
        up.setTargetVertex(zero).setGuard(new Guard("next < 3")).addAction(new Action("total += ++next;"))
                .setProperty("stimulus", "add=next");
        wrap.setSourceVertex(zero).setGuard(new Guard("next == 3"))
                .addAction(new Action("rest = 16 - total; total = 0; next = 0;")).setProperty("stimulus", "add=rest");
    }

    Path write(String name, String text) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            return Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Design design() {
        return Design.read(write("design.json", new Gson().toJson(config)));
    }

    List<Context> contexts(String generator) {
        // GraphWalker caches a built edge, and would miss that its vertices have changed since.
        model.getEdges().forEach(edge -> edge.setName(edge.getName()));
        return List.of(new JsonContext().setModel(model.build()).setNextElement(zero)
                .setPathGenerator(GeneratorFactory.parse(generator)));
    }

    /** Unless the model was changed: v_Zero, e_Up, v_Three, e_Wrap, v_Zero. */
    Walk walk() {
        return Walk.of(contexts("random(edge_coverage(100))"));
    }

    Report run() {
        return run(walk());
    }

    Report run(Walk walk) {
        return new Simulation(design(), settings).run(walk);
    }

    static void assertRefused(Executable action, String... parts) {
        assertContains(assertThrows(HdlException.class, action).getMessage(), parts);
    }

    static void assertContains(Object text, String... parts) {
        for (String part : parts) {
            assertTrue(text.toString().contains(part), () -> "no '" + part + "' in: " + text);
        }
    }

    static void assertPassed(Report report) {
        assertTrue(report.passed(), report::toString);
    }
}
