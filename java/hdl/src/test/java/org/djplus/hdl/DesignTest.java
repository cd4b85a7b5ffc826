package org.djplus.hdl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Designs as they come: several clocks, no reset, typed ports, file lists and data in folders. In real Icarus. */
class DesignTest extends Workbench {
    private void systemVerilog(String text) {
        write("adder.sv", text);
        config.put("sources", List.of("adder.sv"));
    }

    @Test
    void clocksTickTogetherUnlessAnEdgeChooses() {
        write("adder.v", "module adder(input clk, free, rst, input [3:0] add, output reg [3:0] sum, ticks);\n" + ADDS
                + "always @(posedge free) ticks <= rst ? 0 : ticks + 1;\nendmodule\n");
        config.put("clock", List.of("clk", "free"));
        three.setProperty("expect", "sum=3, ticks=1");
        assertPassed(run());
        up.setProperty("clocks", "clk");
        assertContains(run(), "step 3: v_Three, at 70 ns\n  ticks is 4'b0000, expected 4'b0001\n  after");
        up.setProperty("clocks", List.of("free"));
        assertContains(run(), "step 3: v_Three, at 70 ns\n  sum is 4'b0000, expected 4'b0011\n  after");
    }

    @Test
    void withNoResetEachTestHasASimulationOfItsOwn() {
        write("adder.v", "module adder(input clk, input [3:0] add, output reg [3:0] sum = 0);\n"
                + "always @(posedge clk) sum <= sum + (add == 6 && `BUG ? 7 : add);\nendmodule\n");
        config.remove("reset");
        config.put("defines", "BUG=0");
        model.addEdge(edge("e_Five", zero, vertex("v_Five", "sum=5"), "add=5"));
        model.addEdge(edge("e_Six", zero, vertex("v_Six", "sum=6"), "add=6"));
        Walk walk = Walk.of(contexts("djplus(edge_coverage(100))"));
        assertEquals(2, walk.tests().size());
        assertPassed(run(walk));

        config.put("defines", "BUG=1");
        List<Mismatch> mismatches = run(walk).mismatches();
        assertEquals(1, mismatches.size());
        assertEquals("v_Six", mismatches.get(0).element().toString());
        assertTrue(mismatches.get(0).waveform().endsWith("test-" + mismatches.get(0).test().number() + ".vcd"));
        assertTrue(Files.exists(mismatches.get(0).waveform()));
    }

    @Test
    void partsOfAnInputAreDrivenWhereTheyLie() {
        systemVerilog("typedef struct packed { logic [69:0] pad; logic on; logic [3:0] add; } request_t;\n"
                + "module adder(input clk, rst, input request_t request, input [0:7] rising, output reg [3:0] sum);\n"
                + "always @(posedge clk) sum <= rst ? 0 : request.on ? sum + request.add : sum;\nendmodule\n");
        config.put("idle", Map.of("request.on", 1, "rising", "0x80"));
        up.setProperty("stimulus", "request.add=3, rising[5:6]=0b10, request.pad[69]=1")
                .setProperty("expect", "rising=0x84, request=0x4000000000000000013");
        wrap.setProperty("stimulus", "request.add[3:2]=3, request=0x11");
        assertPassed(run());

        wrap.setProperty("stimulus", "request.add=16");
        assertRefused(this::run, "Edge 'e_Wrap'", "request.add has 5 bits and does not fit its 4");
        wrap.setProperty("stimulus", "rising[8]=0");
        assertRefused(this::run, "rising[8] names bits outside its port");
    }

    @Test
    void aNameMeansWhatItDoesInTheSignalsModule() {
        write("late.svh", "typedef enum logic [3:0] {LATE = 13} late_e;\n");
        systemVerilog("package other; localparam THREE = 9, IDLE = 9; endpackage\n"
                + "package used; typedef enum logic [3:0] {IDLE = 8, /* GONE, */ THREE = {2'd0, 2'd3}} amount_e;\n"
                + "`include \"late.svh\"\nendpackage\n"
                + "module adder import used::*; (input clk, rst, input amount_e add, output reg [3:0] sum);\n" + ADDS
                + "localparam [3:0] ZERO = 0;\nlocalparam [99:0] WIDE = 100'd1 << 99;\nwire [99:0] wide = WIDE;\n"
                + "child #(.P(1)) inner();\nendmodule\n"
                + "module child #(parameter P = 0)(); enum logic [1:0] {BUSY, IDLE} state = IDLE; endmodule\n");
        config.put("includes", List.of("."));
        zero.setProperty("expect", "sum=ZERO, inner.state=IDLE, wide=WIDE");
        three.setProperty("expect", "sum=THREE");
        up.setProperty("stimulus", "add=THREE");
        wrap.setProperty("stimulus", "add=LATE");
        assertPassed(run());

        three.setProperty("expect", "sum=other::THREE");
        Report report = run();
        assertContains(report, "sum is 4'b0011, expected 4'b1001 (other::THREE)");
        assertEquals(9, report.mismatches().get(0).expected().intValue());

        three.setProperty("expect", "inner.state=THREE");
        assertRefused(this::run, "Vertex 'v_Three'", "the packages [other, used] each declare THREE", "other::THREE");
        three.setProperty("expect", "sum=absent::THREE");
        assertRefused(this::run, "Vertex 'v_Three'", "no package absent");
        // A signal is no constant: compared with itself, it could not fail.
        for (String unknown : List.of("GONE", "sum")) {
            three.setProperty("expect", "sum=" + unknown);
            assertRefused(this::run, "Vertex 'v_Three'", unknown + " is no variable", "no enum member");
        }
    }

    @Test
    void fileListsGiveSourcesInOrderWithTheirFoldersAndMacros() {
        write("rtl/inc/bias.vh", "`define BIAS 1\n");
        write("rtl/z pkg.sv", "package z; localparam ONE = `ONE; endpackage\n");
        write("rtl/adder.sv", "`include \"bias.vh\"\n"
                + "module adder(input clk, rst, input [3:0] add, output reg [3:0] sum);\n"
                + "always @(posedge clk) sum <= rst ? z::ONE + `ON - 2 * `BIAS : sum + add;\nendmodule\n");
        write("rtl/packages.f", "\"z pkg.sv\" // first\r\n");
        write("rtl/all.f", "# options\n+incdir+inc+\n+define+ONE=4'd1+ON -sv\n/* gone.sv\n*/ -f packages.f\n"
                + "-F packages.f\nrtl//adder.sv\n");
        config.put("sources", List.of("rtl/all.f"));
        assertEquals(List.of(folder.resolve("rtl/z pkg.sv"), folder.resolve("rtl/adder.sv")), design().sources());
        assertPassed(run());
    }

    @Test
    void fileListsUseTheEnvironment() {
        Path source = write("rtl/a.v", "");
        Sources sources = new Sources(folder, Map.of("RTL", source.getParent().toString(), "A", "a"));
        sources.add(write("all.f", "${RTL}/$A.v -I$(RTL)"));
        assertEquals(List.of(source), List.copyOf(sources.files));
        assertEquals(List.of(source.getParent()), List.copyOf(sources.includes));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', value = {"gone.v | no file", "-f all.f | includes itself", "-f | the last word",
        "-y lib | list the files", "--exe | not supported", "+incdir+gone | no folder", "+define+A=1;b | neither",
        "${DJPLUS_UNSET}/a.v | variable DJPLUS_UNSET", "+define+1A | not a Verilog identifier"})
    void badFileLists(String text, String message) {
        write("all.f", text);
        config.put("sources", List.of("all.f"));
        assertRefused(this::design, "all.f", message);
    }

    @Test
    void dataFilesKeepTheirFoldersAndALoneNameStillServes() {
        write("sim/mem/rom.hex", "1\n");
        write("sim/other/rom.hex", "2\n");
        write("sim/mem/lone.hex", "4\n");
        write("above/rom.hex", "8\n");
        body("reg [3:0] a [0:0], b [0:0], c [0:0], d [0:0];\ninitial begin $readmemh(\"mem/rom.hex\", a);\n"
                + "$readmemh(\"other/rom.hex\", b); $readmemh(\"lone.hex\", c); $readmemh(\"../above/rom.hex\", d);\n"
                + "end\n" + ADDS);
        three.setProperty("expect", "a[0]=1, b[0]=2, c[0]=4, d[0]=8");
        Path file = write("sim/design.json", "{'version': 1, 'sources': ['../adder.v'], 'top': 'adder', 'clock': 'clk',"
                + "'reset': 'rst', 'data': ['mem/rom.hex', 'other/rom.hex', 'mem/lone.hex', '../above/rom.hex']}");
        assertPassed(new Simulation(Design.read(file), settings).run(walk()));
        assertFalse(Files.exists(folder.resolve("out/above")));
    }
}
