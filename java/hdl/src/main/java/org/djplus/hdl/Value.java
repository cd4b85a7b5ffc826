package org.djplus.hdl;

import java.math.BigInteger;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A value of a signal: a number, which may have don't-care bits, or the name of one of the design's constants. */
final class Value {
    static final int MAX_BITS = 1024;
    static final BigInteger ALL_BITS = ones(MAX_BITS);

    private static final Pattern NAME = Pattern.compile("(" + Signals.IDENTIFIER + "::)?" + Signals.IDENTIFIER);
    private static final Pattern NUMBER =
            Pattern.compile("(?:0([xb])|([0-9]{1,4})?'([hdob]))?([0-9a-fx?][0-9a-fx?_]{0,2047})");
    private static final Map<String, Integer> RADIX = Map.of("x", 16, "h", 16, "d", 10, "o", 8, "b", 2);
    /** GraphWalker reads every JSON number as a double, which is exact only below this. So does JavaScript. */
    private static final double EXACT = 0x1p53;

    /** Null for a name. Each don't-care bit is 0. */
    final BigInteger bits;
    /** A 1 for each don't-care bit. */
    final BigInteger ignored;
    /** An enum's member or a parameter, or null for a number. */
    final String name;

    private Value(BigInteger bits, BigInteger ignored, String name) {
        this.bits = bits;
        this.ignored = ignored;
        this.name = name;
    }

    static Value of(BigInteger bits) {
        return new Value(bits, BigInteger.ZERO, null);
    }

    static boolean isName(String text) {
        return NAME.matcher(text).matches() && !text.equals("true") && !text.equals("false");
    }

    /** Reads an expected value. */
    static Value read(Object given, String where) {
        if (given instanceof String && isName(((String) given).strip())) {
            return new Value(null, BigInteger.ZERO, ((String) given).strip());
        }
        return literal(given, where);
    }

    /** Reads a value for an input. */
    static Value readDriven(Object given, String where) {
        return definite(read(given, where), given, where);
    }

    static BigInteger number(Object given, String where) {
        return definite(literal(given, where), given, where).bits;
    }

    static int count(Object given, int least, int most, String where) {
        BigInteger count = number(given, where);
        if (count.compareTo(BigInteger.valueOf(least)) < 0 || count.compareTo(BigInteger.valueOf(most)) > 0) {
            throw new HdlException(where + ": " + count + " is not between " + least + " and " + most + ".");
        }
        return count.intValue();
    }

    private static Value definite(Value value, Object given, String where) {
        if (value.ignored.signum() != 0) {
            throw new HdlException(where + ": " + Signals.quote(given)
                    + " has don't-care bits, which only an expected value may have. Write 0 or 1 for each.");
        }
        return value;
    }

    private static Value literal(Object given, String where) {
        Value value = null;
        if (given instanceof Double || given instanceof Float) {
            double real = ((Number) given).doubleValue();
            if (real >= EXACT) {
                throw new HdlException(where + ": a number of 2^53 or more loses bits. Put it in quotes, or in an "
                        + "expression use a BigInt.");
            }
            value = real >= 0 && real == Math.rint(real) ? of(BigInteger.valueOf((long) real)) : null;
        } else if (given instanceof String || given instanceof Number || given instanceof Boolean) {
            value = parse(given.toString().strip().toLowerCase(Locale.ROOT));
        }
        if (value == null) {
            throw new HdlException(where + ": " + Signals.quote(given) + " is not a value. Write a whole number such "
                    + "as 5, \"0x1f\", \"0b101\" or \"4'b0101\", and a negative one as its two's complement.");
        }
        if (value.width() > MAX_BITS) {
            throw new HdlException(where + ": the value has " + value.width() + " bits; the limit is " + MAX_BITS);
        }
        return value;
    }

    private static Value parse(String text) {
        if (text.equals("true") || text.equals("false")) {
            return of(text.equals("true") ? BigInteger.ONE : BigInteger.ZERO);
        }
        Matcher parts = NUMBER.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        String base = parts.group(1) != null ? parts.group(1) : parts.group(3);
        int radix = base == null ? 10 : RADIX.get(base);
        String digits = parts.group(4).replace("_", "").replace('?', 'x');
        if (radix == 10 && digits.contains("x")) {
            return null;
        }
        BigInteger bits;
        try {
            bits = new BigInteger(digits.replace('x', '0'), radix);
        } catch (NumberFormatException digitOutsideBase) {
            return null;
        }
        BigInteger ignored = new BigInteger(digits.replace('x', Character.forDigit(radix - 1, radix)), radix).xor(bits);
        Integer size = parts.group(2) == null ? null : Integer.valueOf(parts.group(2));
        if (parts.group(3) != null && digits.startsWith("x")) {
            // As in Verilog, a leading x fills the literal's width.
            ignored = ignored.or(ALL_BITS.andNot(ones(ignored.bitLength())));
        }
        if (size != null && bits.bitLength() > size) {
            return null;
        }
        return new Value(bits, size == null ? ignored : ignored.and(ones(size)), null);
    }

    private static BigInteger ones(int length) {
        return BigInteger.ONE.shiftLeft(length).subtract(BigInteger.ONE);
    }

    /** The bits up to the last that is 1 or don't-care. Of a name, none are known. */
    int width() {
        return bits == null ? 0 : Math.max(bits.bitLength(), ignored.bitLength());
    }

    /** Whether no bit of a signal that fits the value would be checked. */
    boolean isAllIgnored() {
        return ignored.signum() != 0 && bits.signum() == 0 && ignored.bitCount() == ignored.bitLength();
    }

    /** This name, with the number that the design gives it. */
    Value resolved(BigInteger number) {
        return new Value(number, BigInteger.ZERO, name);
    }

    /** As a binary literal of at least this width, with {@code ?} for a don't-care bit. */
    String binary(int width) {
        StringBuilder digits = new StringBuilder();
        for (int bit = Math.max(width, bits.bitLength()) - 1; bit >= 0; bit--) {
            digits.append(ignored.testBit(bit) ? '?' : bits.testBit(bit) ? '1' : '0');
        }
        return digits.length() + "'b" + digits;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Value && Objects.equals(bits, ((Value) other).bits)
                && ignored.equals(((Value) other).ignored) && Objects.equals(name, ((Value) other).name);
    }

    @Override
    public int hashCode() {
        return Objects.hash(bits, ignored, name);
    }
}
