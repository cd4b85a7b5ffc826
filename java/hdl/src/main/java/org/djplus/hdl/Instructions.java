package org.djplus.hdl;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import org.djplus.hdl.Testbench.Operation;

/** The file that tells a compiled {@link Testbench} what to do. It holds numbers and nothing else. */
final class Instructions implements Closeable {
    private final Testbench testbench;
    private final Writer file;

    Instructions(Testbench testbench, Path folder) throws IOException {
        this.testbench = testbench;
        file = Files.newBufferedWriter(folder.resolve(Testbench.INSTRUCTIONS));
    }

    void at(int test, int step) throws IOException {
        write(Operation.AT, test, BigInteger.valueOf(step));
    }

    void drive(String port, BigInteger value) throws IOException {
        write(Operation.DRIVE, testbench.inputs.get(port), value);
    }

    void settle() throws IOException {
        write(Operation.SETTLE, 0, BigInteger.ZERO);
    }

    void tick(int cycles, BigInteger clocks) throws IOException {
        write(Operation.TICK, cycles, clocks);
    }

    void check(String signal, Value expected) throws IOException {
        if (expected.ignored.signum() == 0) {
            write(Operation.CHECK, testbench.probe(signal), expected.bits);
        } else {
            write(Operation.IGNORE, 0, expected.ignored);
            write(Operation.CHECK, testbench.probe(signal), expected.bits.or(expected.ignored));
            write(Operation.IGNORE, 0, BigInteger.ZERO);
        }
    }

    void fits(String port, BigInteger value) throws IOException {
        write(Operation.FITS, testbench.probe(port), value);
    }

    void show(String signalOrConstant) throws IOException {
        write(Operation.SHOW, testbench.probe(signalOrConstant), BigInteger.ZERO);
    }

    /** Without this, a simulation never counts as complete. */
    void end() throws IOException {
        write(Operation.END, 0, BigInteger.ZERO);
    }

    private void write(Operation operation, int index, BigInteger value) throws IOException {
        file.write(Integer.toHexString(index << 4 | operation.ordinal()) + " " + hex(value) + "\n");
    }

    private static String hex(BigInteger number) {
        return number.bitLength() < Long.SIZE ? Long.toHexString(number.longValue()) : number.toString(16);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
