package org.djplus.hdl;

import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Turns the tests of one simulation into instructions: what a reset, an edge and a vertex mean in time. */
final class Driver {
    private final Design design;
    private final Survey survey;
    private final Instructions instructions;
    private final Map<String, BigInteger> idle = new LinkedHashMap<>();
    private final Map<String, BigInteger> driven = new HashMap<>();

    Driver(Design design, Testbench testbench, Survey survey, Instructions instructions) {
        this.design = design;
        this.survey = survey;
        this.instructions = instructions;
        testbench.inputs.keySet().forEach(port -> idle.put(port, BigInteger.ZERO));
        overlay(idle, design.idle, () -> "The configuration, \"idle\"");
    }

    void run(Walk.TestCase test) throws IOException {
        instructions.at(test.number(), 0);
        // Waiting first lets the design reach its event controls, so that it sees the reset arrive.
        drive(idle);
        if (design.reset() != null) {
            Map<String, BigInteger> inReset = new LinkedHashMap<>(idle);
            inReset.put(design.reset(), idle.get(design.reset()).flipBit(0));
            drive(inReset);
            tick(design.resetCycles, design.clocks());
            drive(idle);
        }
        int number = 0;
        for (Step step : test.steps()) {
            instructions.at(test.number(), ++number);
            if (step.isEdge()) {
                Map<String, BigInteger> ports = new LinkedHashMap<>(idle);
                overlay(ports, step.drives, () -> step.describe() + ", \"stimulus\"");
                drive(ports);
            }
            for (Map.Entry<String, Value> check : step.checks.entrySet()) {
                instructions.check(check.getKey(), survey.resolve(check.getKey(), check.getValue()));
            }
            tick(step.cycles(), step.clocks.isEmpty() ? design.clocks() : step.clocks);
        }
    }

    /** Whole ports come first, so that a part overrides its port in whatever order they are written. */
    private void overlay(Map<String, BigInteger> ports, Map<String, Value> values, Supplier<String> where) {
        values.forEach((signal, value) -> ports.replace(signal, survey.resolve(signal, value).bits));
        values.forEach((signal, value) -> {
            if (!ports.containsKey(signal)) {
                BigInteger bits = survey.resolve(signal, value).bits;
                int[] places = survey.places(signal);
                if (bits.bitLength() > places.length) {
                    throw new HdlException(where.get() + ": the value for " + signal + " has " + bits.bitLength()
                            + " bits and does not fit its " + places.length + ". Correct the value.");
                }
                BigInteger port = ports.get(Signals.head(signal));
                for (int bit = 0; bit < places.length; bit++) {
                    port = bits.testBit(bit) ? port.setBit(places[bit]) : port.clearBit(places[bit]);
                }
                ports.put(Signals.head(signal), port);
            }
        });
    }

    /** Assigns each input at most once, so that none glitches through its idle value. */
    private void drive(Map<String, BigInteger> ports) throws IOException {
        List<String> changed = new ArrayList<>();
        for (Map.Entry<String, BigInteger> port : ports.entrySet()) {
            if (!port.getValue().equals(driven.put(port.getKey(), port.getValue()))) {
                changed.add(port.getKey());
                instructions.drive(port.getKey(), port.getValue());
            }
        }
        instructions.settle();
        for (String port : changed) {
            instructions.fits(port, ports.get(port));
        }
    }

    private void tick(int cycles, List<String> clocks) throws IOException {
        if (cycles > 0) {
            BigInteger chosen = BigInteger.ZERO;
            for (String clock : clocks) {
                chosen = chosen.setBit(design.clocks().indexOf(clock));
            }
            instructions.tick(cycles, chosen);
        }
    }
}
