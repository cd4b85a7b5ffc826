/**
 * Runs GraphWalker's walks against a Verilog or SystemVerilog design, in Icarus Verilog, Verilator or Vivado.
 *
 * <p>A {@link org.djplus.hdl.Design} names the sources, clocks and reset. A {@link org.djplus.hdl.Walk} holds the
 * tests that a generator walked, in which edges drive inputs and vertices check outputs. A
 * {@link org.djplus.hdl.Simulation} compiles the design with a self-checking testbench, simulates the walk and gives a
 * {@link org.djplus.hdl.Report}. Each fault in it is a {@link org.djplus.hdl.Finding}, with its shortest walk.
 *
 * <pre>{@code
 * new Simulation(Design.read(Path.of("design.json")))
 *         .verify(Walk.of(Path.of("model.json"), "djplus(edge_pair_coverage(100))"));
 * }</pre>
 *
 * <p>Whatever keeps a design from being judged is an {@link org.djplus.hdl.HdlException}, and never a pass.
 */
package org.djplus.hdl;
