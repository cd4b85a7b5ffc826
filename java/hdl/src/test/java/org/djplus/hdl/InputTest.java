package org.djplus.hdl;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models and configurations are checked before any tool starts. */
class InputTest extends Workbench {
    @ParameterizedTest
    @ValueSource(strings = {"26", " 26 ", "0x1A", "0b1_1010", "5'b11010", "8'h1a", "'d26", "6'o32"})
    void numbersInEveryNotation(String text) {
        assertEquals(BigInteger.valueOf(26), Value.number(text, "here"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', value = {"0b1x0? | 8'b00001?0?", "8'hx3 | 8'b????0011",
        "6'bx1 | 8'b00?????1", "0bx1 | 8'b000000?1", "'b?0 | 8'b???????0",
        "6'oX7 | 8'b00???111", "0x?_f | 8'b????1111"})
    void dontCareBitsInEveryNotation(String text, String bits) {
        assertEquals(bits, Value.read(text, "here").binary(8));
    }

    @Test
    void optionsOfAResetThatIsMissing() {
        config.remove("reset");
        config.put("resetActive", "low");
        assertRefused(this::design, "\"reset\" is missing");
    }

    static Stream<Object> badValues() {
        return Stream.of(-1.0, -1, 1.5, 1e16, Double.NaN, "", "1a", "0b12", "4'bx0z1", "2'd4", "'d1x", "1x",
                "1); $finish; (", "`MACRO", "n = 1", "n++", "n +", "0x" + "f".repeat(257), List.of(1));
    }

    @ParameterizedTest
    @MethodSource
    void badValues(Object value) {
        three.setProperty("expect", Map.of("sum", value));
        assertRefused(this::walk, "Vertex 'v_Three'", "\"expect\", sum");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1st", "a b", "sum); $finish; //", "sum\n", "\\sum", "a..b", "$(id)", "%d"})
    void badNames(String name) {
        up.setProperty("stimulus", Map.of(name, 1));
        assertRefused(this::walk, "Edge 'e_Up'", "is not a Verilog identifier");
        config.put("top", name);
        assertRefused(this::design, "\"top\"", "is not a Verilog identifier");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sum[]", "sum[i]", "sum[0]x", "[0]", "sum[0]\n", "sum[1:0][0]", "sum[1:0].a",
        "sum[0);$finish;//]", "a.[0]"})
    void badPaths(String path) {
        three.setProperty("expect", Map.of(path, 1));
        assertRefused(this::walk, "Vertex 'v_Three'", "is not a Verilog identifier");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', value = {"stimulus | add | signal=value", "stimulus | add=1, add=2 | given twice",
        "stimulus | add=0b1x | don't-care bits", "stimulus | clk=1 | drives the clock",
        "stimulus | clk[0]=1 | drives the clock", "clocks | slow | Choose among the design's: [clk]",
        "cycles | 100000001 | not between", "cycles | many | not a value"})
    void badEdges(String property, String value, String message) {
        up.setProperty(property, value);
        assertRefused(this::run, "Edge 'e_Up'", message);
    }

    @Test
    void misspeltOrMisplacedProperty() {
        three.setProperty("stimulus", "add=1");
        assertRefused(this::walk, "v_Three", "Move them to an edge");
        three.setProperties(Map.of("expects", "sum=3"));
        assertRefused(this::walk, "v_Three", "no \"expect\"");
    }

    @Test
    void walkThatChecksNothing() {
        zero.setProperty("expect", Map.of());
        for (String nothing : List.of("", "sum=4'bx", "sum=0b????", "sum=(null)")) {
            three.setProperty("expect", nothing);
            assertRefused(this::walk, "checks no output");
        }
    }

    static Stream<Arguments> badConfigurations() {
        return Stream.of(Arguments.of("version", 2, "\"version\": 1"), Arguments.of("clok", "c", "unknown key 'clok'"),
                Arguments.of("clock", null, "\"clock\" is missing"), Arguments.of("reset", "clk", "must all differ"),
                Arguments.of("clock", List.of(), "the list is empty"),
                Arguments.of("clock", List.of("clk", "clk"), "must all differ"),
                Arguments.of("idle", "rst[0]=1", "must all differ"), Arguments.of("idle", "add=n + 1", "not a value"),
                Arguments.of("sources", List.of(), "list the design's"), Arguments.of("sources", "adder.v", "a list"),
                Arguments.of("sources", List.of("gone.v"), "no file"),
                Arguments.of("sources", List.of("a\" -d \"b.v"), "double quote"),
                Arguments.of("includes", List.of("adder.v"), "no folder"),
                Arguments.of("resetActive", 0, "\"high\" or \"low\""), Arguments.of("resetCycles", 0, "not between"),
                Arguments.of("defines", Map.of("A", "1 & calc"), "not a value"));
    }

    @ParameterizedTest
    @MethodSource
    void badConfigurations(String key, Object value, String message) {
        config.put(key, value);
        assertRefused(this::design, "design.json", message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{\"version\": "})
    void notAConfiguration(String text) {
        assertRefused(() -> Design.read(write("design.json", text)), "design.json");
    }

    @ParameterizedTest
    @CsvSource({"simulator, xsim", "timeout, 0", "keep, yes", "simulater, vivado"})
    void badSettings(String name, String value) {
        settings.setProperty("djplus.hdl." + name, value);
        assertRefused(this::run, "djplus.hdl." + name);
    }
}
