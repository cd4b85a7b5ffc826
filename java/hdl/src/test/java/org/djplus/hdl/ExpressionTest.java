package org.djplus.hdl;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Action;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Models with data: expressions, don't-care bits and ranges. In real Icarus. */
class ExpressionTest extends Workbench {
    @Test
    void aCounterIsOneVertexAndAGuard() {
        counter();
        Walk walk = Walk.of(contexts("djplus(edge_coverage(100))"));
        assertPassed(run(walk));
        body(ADDS.replace("sum + add", "sum | add"));
        assertContains(run(walk), "step 7: v_Zero", "sum is 4'b0011, expected 4'b0110");
    }

    @Test
    void eachTestBeginsWithFreshVariables() {
        model.addAction(new Action("global.steps = 0;"));
        up.addAction(new Action("global.steps += 3;")).setProperty("stimulus", "add=global.steps");
        wrap.setTargetVertex(vertex("v_End", "sum=0"));
        model.addEdge(edge("e_Stay", three, vertex("v_Stay", "sum=global.steps"), ""));
        model.addVertex(wrap.getTargetVertex());
        Walk walk = Walk.of(contexts("djplus(edge_coverage(100))"));
        assertEquals(2, walk.tests().size());
        assertPassed(run(walk));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '~', value = {"n; 5", "n == 5; 1", "Math.min(n, 2); 2", "[7, 8][1]; 8",
        "2n ** 70n; 1180591620717411303424", "-n >>> 28; 15", "'0x' + n + n; 85", "given; 6", "n // five; 5",
        "[1, 2].filter(it => it >= 2).length; 1", "true; 1"})
    void results(String expression, BigInteger value) {
        model.addAction(new Action("let n = 5;"));
        three.setProperty("expect", "first=1, sum=" + expression + "\nlast=n");
        List<Context> contexts = contexts("random(edge_coverage(100))");
        contexts.get(0).getExecutionEnvironment().getBindings("js").putMember("given", 6);
        assertEquals(Map.of("first", BigInteger.ONE, "sum", value, "last", BigInteger.valueOf(5)),
                Walk.of(contexts).tests().get(0).steps().get(2).expect());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', value = {"m + 1 | m is not defined", "n - 6 | two's complement",
        "n / 2 | not a value", "[][0] | undefined is not a value", "[n] | object is not a value", "0 / 0 | not a value",
        "2 ** 53 | loses bits", "'1); $finish; (' | not a value", "2n ** 1024n | the limit is 1024"})
    void badResults(String expression, String message) {
        model.addAction(new Action("n = 5;"));
        three.setProperty("expect", Map.of("sum", expression));
        assertRefused(this::walk, "Vertex 'v_Three'", "\"expect\", sum", message);
    }

    @Test
    void dontCareBitsHideOnlyThemselves() {
        body(ADDS + "wire [7:0] mixed = {2'bxz, 2'b10, sum};");
        three.setProperty("expect", "mixed=8'b??10_0x11, mixed[5:2]=0b1000, sum='bx1");
        assertPassed(run());
        three.setProperty("expect", "mixed=8'b?010_0011, mixed[5:2]=0b0x00, sum=0bx");
        assertContains(run(), "mixed is 8'bxz100011, expected 8'b?0100011", "mixed[5:2] is 4'b1000, expected 4'b0?00",
                "sum is 4'b0011, expected 4'b000?");
    }
}
