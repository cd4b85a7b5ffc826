package org.djplus.hdl;

import java.math.BigInteger;
import java.nio.file.Path;

/** One signal that differed from the model at one step. */
public final class Mismatch {
    private final Results.Reading reading;
    private final Value expected;
    private final String actualName;
    private final Path waveform;

    Mismatch(Results.Reading reading, Survey survey, Path waveform) {
        this.reading = reading;
        this.waveform = waveform;
        expected = survey.resolve(reading.signal, element().checks.get(reading.signal));
        actualName = survey.nameOf(reading.signal, reading.bits).orElse(null);
    }

    private Mismatch(Mismatch same, Path waveform) {
        reading = same.reading;
        expected = same.expected;
        actualName = same.actualName;
        this.waveform = waveform;
    }

    /** This mismatch, after its waveform has been moved. */
    Mismatch in(Path moved) {
        return new Mismatch(this, moved);
    }

    /**
     * Gives the test.
     *
     * @return the test in which the signal differed
     */
    public Walk.TestCase test() {
        return reading.test;
    }

    /**
     * Gives the place in the test.
     *
     * @return the step's number, from 1
     */
    public int step() {
        return reading.step;
    }

    /**
     * Gives the step.
     *
     * @return the vertex or edge that checks the signal
     */
    public Step element() {
        return reading.test.steps().get(reading.step - 1);
    }

    /**
     * Names the signal.
     *
     * @return its path, as the model writes it
     */
    public String signal() {
        return reading.signal;
    }

    /**
     * Gives the model's value.
     *
     * @return the number, also for an enum's member, with 0 for each don't-care bit
     */
    public BigInteger expected() {
        return expected.bits;
    }

    /**
     * Gives the design's value.
     *
     * @return the signal's bits, most significant first, each 0, 1, x or z
     */
    public String actual() {
        return reading.bits;
    }

    /**
     * Gives the waveform.
     *
     * @return the VCD file of the simulation in which the signal differed
     */
    public Path waveform() {
        return waveform;
    }

    /**
     * Tells where to look in the waveform.
     *
     * @return the simulated time
     */
    public long nanoseconds() {
        return reading.nanoseconds;
    }

    @Override
    public String toString() {
        int width = actual().length();
        return signal() + " is " + width + "'b" + actual() + named(actualName)
                + ", expected " + expected.binary(width) + named(expected.name) + hint();
    }

    private static String named(String name) {
        return name == null ? "" : " (" + name + ")";
    }

    private String hint() {
        if (actual().contains("x")) {
            return " (X: unknown. Is it reset, and is every input driven?)";
        }
        if (actual().contains("z")) {
            return " (Z: nothing drives it)";
        }
        return expected().bitLength() > actual().length() ? " (which is wider than the signal)" : "";
    }
}
