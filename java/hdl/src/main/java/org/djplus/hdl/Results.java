package org.djplus.hdl;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.djplus.hdl.Testbench.Operation;

/**
 * The testbench's own record of a simulation, which alone can make a run pass.
 *
 * <pre>
 * at TEST STEP                     a step begins; step 0 is the reset
 * read OPERATION PROBE BITS TIME   a check failed, or a probe is shown
 * end                              every instruction was carried out
 * </pre>
 */
final class Results {
    private static final Pattern READING =
            Pattern.compile(Testbench.READ + " ([0-9]) ([0-9]{1,9}) ([01xzXZ]+) ([0-9]{1,18})");

    /** The bits of each probe that was shown, in order. */
    final List<String> shown = new ArrayList<>();
    final List<Reading> failedChecks = new ArrayList<>();

    private final Testbench testbench;
    private final List<Walk.TestCase> tests;
    private int test = -1;
    private int step;
    private boolean complete;

    /** What a signal held at one step. */
    static final class Reading {
        final Walk.TestCase test;
        final int step;
        final String signal;
        final String bits;
        final long nanoseconds;

        private Reading(Walk.TestCase test, int step, String signal, String bits, long nanoseconds) {
            this.test = test;
            this.step = step;
            this.signal = signal;
            this.bits = bits;
            this.nanoseconds = nanoseconds;
        }
    }

    private Results(Testbench testbench, List<Walk.TestCase> tests) {
        this.testbench = testbench;
        this.tests = tests;
    }

    /** Reads as far as the file follows the tests step by step: a simulator that was killed leaves half a line. */
    static Results read(Path file, Testbench testbench, List<Walk.TestCase> tests) throws IOException {
        Results results = new Results(testbench, tests);
        if (Files.exists(file)) {
            try (BufferedReader lines = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
                String line = lines.readLine();
                while (line != null && results.accept(line)) {
                    line = lines.readLine();
                }
            }
        }
        return results;
    }

    private boolean accept(String line) {
        boolean testIsOver = test < 0 || step == current().steps().size();
        boolean walkIsOver = testIsOver && test + 1 == tests.size();
        if (line.equals(Testbench.END)) {
            complete = walkIsOver;
            return false;
        }
        if (!walkIsOver && line.equals(Testbench.AT + " "
                + (testIsOver ? tests.get(test + 1).number() + " 0" : current().number() + " " + (step + 1)))) {
            test += testIsOver ? 1 : 0;
            step = testIsOver ? 0 : step + 1;
            return true;
        }
        Matcher reading = READING.matcher(line);
        return reading.matches() && accept(Integer.parseInt(reading.group(1)),
                testbench.probed(Integer.parseInt(reading.group(2))), reading.group(3).toLowerCase(Locale.ROOT),
                Long.parseLong(reading.group(4)));
    }

    private boolean accept(int operation, String signal, String bits, long nanoseconds) {
        if (operation == Operation.SHOW.ordinal()) {
            return shown.add(bits);
        }
        if (test < 0 || signal == null) {
            return false;
        }
        if (operation == Operation.FITS.ordinal()) {
            throw new HdlException("The value for input " + signal + " does not fit its port, which reads "
                    + bits.length() + "'b" + bits + " " + position()
                    + ". Correct the \"stimulus\" or \"idle\" value, and check that the port is no output.");
        }
        return failedChecks.add(new Reading(current(), step, signal, bits, nanoseconds));
    }

    private Walk.TestCase current() {
        return tests.get(test);
    }

    boolean complete() {
        return complete;
    }

    /** The last step that began, in words. */
    String position() {
        if (test < 0) {
            return "before the first step";
        }
        return "in test " + current().number()
                + (step == 0 ? ", during the reset" : ", step " + step + " (" + current().steps().get(step - 1) + ")");
    }
}
