package org.djplus.hdl;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What only the simulator knows of a design: the number behind each name that a model uses, and where each driven part
 * of an input lies in its port. A short simulation with no clock finds both.
 *
 * <p>For the parts, each port is driven with ten patterns. In pattern k, the bit at place p is bit k of p. So the ten
 * readings of one bit of a part spell its place, whatever the port's type and the direction of its ranges.
 */
final class Survey {
    private static final int PATTERNS = Integer.numberOfTrailingZeros(Value.MAX_BITS);

    private final Design design;
    private Declarations declarations;
    private int widest;
    /** By signal and name, what the name means there. */
    private final Map<String, Map<String, Constant>> meanings = new LinkedHashMap<>();
    private final Map<Constant, BigInteger> numbers = new HashMap<>();
    private final Map<String, int[]> places = new HashMap<>();

    Survey(Design design) {
        this.design = design;
    }

    /** Notes what these values need of a testbench: their width, and their names. */
    void note(Map<String, Value> values, Supplier<String> where) throws IOException {
        for (Map.Entry<String, Value> entry : values.entrySet()) {
            String signal = entry.getKey();
            String name = entry.getValue().name;
            widest = Math.max(widest, entry.getValue().width());
            if (name != null && !meanings.getOrDefault(signal, Map.of()).containsKey(name)) {
                if (declarations == null) {
                    declarations = new Declarations(design);
                }
                Constant constant = declarations.find(name, signal, where.get() + ", " + signal);
                meanings.computeIfAbsent(signal, key -> new LinkedHashMap<>()).put(name, constant);
            }
        }
    }

    /** Whether a testbench that has been surveyed can take every value that was noted. */
    boolean isServedBy(Testbench testbench) {
        return widest <= testbench.width && numbers.keySet().containsAll(constants());
    }

    int widest() {
        return widest;
    }

    Collection<Constant> constants() {
        Collection<Constant> constants = new LinkedHashSet<>();
        meanings.values().forEach(byName -> constants.addAll(byName.values()));
        return constants;
    }

    boolean isNeeded(Testbench testbench) {
        return !meanings.isEmpty() || !testbench.parts.isEmpty();
    }

    void ask(Testbench testbench, Instructions instructions) throws IOException {
        instructions.settle();
        for (Constant constant : constants()) {
            instructions.show(constant.toString());
        }
        for (String part : testbench.parts) {
            // The last pattern is all ones, and shows a bit that is not the port's.
            for (int k = 0; k <= PATTERNS; k++) {
                instructions.drive(Signals.head(part), k == PATTERNS ? Value.ALL_BITS : pattern(k));
                instructions.settle();
                instructions.show(part);
            }
        }
    }

    private static BigInteger pattern(int k) {
        BigInteger pattern = BigInteger.ZERO;
        for (int place = 0; place < Value.MAX_BITS; place++) {
            pattern = (place >> k & 1) == 1 ? pattern.setBit(place) : pattern;
        }
        return pattern;
    }

    /** Takes the bits of each probe that {@link #ask} had shown, in that order. */
    void learn(Testbench testbench, List<String> shown) {
        Iterator<String> readings = shown.iterator();
        for (Constant constant : constants()) {
            String bits = readings.next();
            if (!bits.matches("[01]{1," + Value.MAX_BITS + "}")) {
                throw new HdlException("The design's " + constant.name + " is " + Signals.quote(bits)
                        + ", with X, Z or over " + Value.MAX_BITS + " bits. Write a number.");
            }
            numbers.put(constant, new BigInteger(bits, 2));
            widest = Math.max(widest, numbers.get(constant).bitLength());
        }
        for (String part : testbench.parts) {
            for (int k = 0; k < PATTERNS; k++) {
                String bits = readings.next();
                int[] found = k == 0 ? new int[bits.length()] : places.get(part);
                for (int bit = 0; bit < found.length; bit++) {
                    found[bit] |= bits.charAt(found.length - 1 - bit) == '1' ? 1 << k : 0;
                }
                places.put(part, found);
            }
            if (!readings.next().matches("1+")) {
                throw new HdlException("The stimulus " + part + " names bits outside its port, or beyond the port's "
                        + "first " + Value.MAX_BITS + ". Correct the index.");
            }
        }
    }

    Value resolve(String signal, Value value) {
        return value.name == null ? value : value.resolved(numbers.get(meanings.get(signal).get(value.name)));
    }

    /** For each bit of a part, from its least, the bit of the port. */
    int[] places(String part) {
        return places.get(part);
    }

    /** What the model calls these bits of a signal. */
    Optional<String> nameOf(String signal, String bits) {
        return meanings.getOrDefault(signal, Map.of()).entrySet().stream()
                .filter(name -> bits.matches("[01]+") && new BigInteger(bits, 2).equals(numbers.get(name.getValue())))
                .map(Map.Entry::getKey).findFirst();
    }
}
