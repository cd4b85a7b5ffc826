package org.djplus.graphwalker.internal.dsl;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.graphwalker.dsl.antlr.DslException;

/**
 * A node of a parsed generator string. GraphWalker's own tree cannot serve, as its classes change between versions.
 *
 * <pre>
 * chain     = generator+
 * generator = NAME "(" or ")"
 * or        = and ("or" and)*
 * and       = primary ("and" primary)*
 * primary   = "(" or ")" | NAME ["(" [NAME] ")"]
 * </pre>
 */
final class Syntax {
    static final String AND = "&&";
    static final String OR = "||";
    private static final Pattern TOKEN = Pattern.compile("&&|\\|\\||[^\\s()&|]+|\\S");
    private static final int MAX_DEPTH = 100;

    /** A generator's or a condition's name as written, or {@link #AND} or {@link #OR}. */
    final String name;
    /** What a condition has in its brackets; null if nothing. */
    final String argument;
    /** A generator's condition, or an operator's operands. */
    final List<Syntax> children;

    private Syntax(String name, String argument, List<Syntax> children) {
        this.name = name;
        this.argument = argument;
        this.children = children;
    }

    static List<String> tokens(String text) {
        return TOKEN.matcher(text).results().map(MatchResult::group)
            .map(token -> token.equalsIgnoreCase("and") ? AND : token.equalsIgnoreCase("or") ? OR : token)
            .collect(Collectors.toList());
    }

    static List<Syntax> chain(String text) {
        return new Parser(text).chain();
    }

    Stream<Syntax> leaves() {
        return children.isEmpty() ? Stream.of(this) : children.stream().flatMap(Syntax::leaves);
    }

    private static final class Parser {
        private final String text;
        private final Deque<String> tokens;

        Parser(String text) {
            this.text = text;
            tokens = new ArrayDeque<>(tokens(text));
        }

        List<Syntax> chain() {
            List<Syntax> generators = new ArrayList<>();
            do {
                String name = name("a generator");
                expect("(");
                generators.add(new Syntax(name, null, List.of(bracketed(0))));
            } while (!tokens.isEmpty());
            return generators;
        }

        private Syntax bracketed(int depth) {
            if (depth > MAX_DEPTH) {
                throw new DslException("A stop condition is nested more than " + MAX_DEPTH + " deep.");
            }
            Syntax condition = joined(OR, () -> joined(AND, () -> accept("(") ? bracketed(depth + 1) : leaf()));
            expect(")");
            return condition;
        }

        private Syntax joined(String operator, Supplier<Syntax> operand) {
            List<Syntax> operands = new ArrayList<>();
            do {
                operands.add(operand.get());
            } while (accept(operator));
            return operands.size() == 1 ? operands.get(0) : new Syntax(operator, null, operands);
        }

        private Syntax leaf() {
            String name = name("a stop condition");
            String argument = null;
            if (accept("(") && !accept(")")) {
                argument = name("a number or a name");
                expect(")");
            }
            return new Syntax(name, argument, List.of());
        }

        private String name(String what) {
            if (tokens.isEmpty() || "()&|".indexOf(tokens.element().charAt(0)) >= 0) {
                throw expected(what);
            }
            return tokens.remove();
        }

        private boolean accept(String token) {
            return token.equals(tokens.peek()) && tokens.remove() != null;
        }

        private void expect(String token) {
            if (!accept(token)) {
                throw expected("'" + token + "'");
            }
        }

        private DslException expected(String what) {
            return new DslException("The generator '" + text.strip() + "' needs " + what
                + (tokens.isEmpty() ? " at its end." : " where it has '" + tokens.element() + "'."));
        }
    }
}
