package org.djplus.hdl;

import java.util.HashSet;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Source;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Action;

/**
 * What a model gives a signal: a constant, or JavaScript over the model's variables. GraphWalker's engine runs the
 * script, and its result is read as a constant would be, so no script reaches the simulator.
 */
final class Expression {
    private static final String GLOBAL = "global.";
    private static final String RESULT = GLOBAL + "djplusResult";
    /** What is meant as a number, well or badly, and so is no script. */
    private static final Pattern LITERAL = Pattern.compile("|true|false|(-?[0-9]|'[bdohBDOH])([\\w'?.]*[\\w?])?");
    private static final Pattern STRING = Pattern.compile("'[^'\\n]*'|\"[^\"\\n]*\"");
    private static final Pattern ASSIGNMENT = Pattern.compile("(?<![=!<>])=(?![=>])|<<=|>>=|\\+\\+|--");
    private static final Pattern WORD = Pattern.compile("(?<![\\w$.])[A-Za-z_$][\\w$]*");

    private final String where;
    private final BiFunction<Object, String, Value> read;
    private final Value constant;
    private final String text;
    private final Source script;

    /**
     * A bare name is a variable if it is among these, and otherwise a constant of the design.
     *
     * @param read makes a value of the constant, or of each result
     */
    Expression(Object given, String where, BiFunction<Object, String, Value> read, Context context,
            Set<String> variables) {
        this.where = where;
        this.read = read;
        text = String.valueOf(given).strip();
        if (!(given instanceof String) || LITERAL.matcher(text).matches()
                || Value.isName(text) && !variables.contains(text)) {
            constant = read.apply(given, where);
            script = null;
            return;
        }
        if (ASSIGNMENT.matcher(STRING.matcher(text).replaceAll("''")).find()) {
            throw new HdlException(where + ": " + Signals.quote(text) + " changes a variable. Do that in an action.");
        }
        constant = null;
        // The type travels with the text, since a double of 2^53 or more has lost bits and a BigInt has not.
        script = Source.create("js", "(it => it === null ? '' : typeof it + ' ' + it)((" + text + "\n))");
        try {
            context.getExecutionEnvironment().parse(script);
        } catch (PolyglotException e) {
            throw new HdlException(where + ": " + Signals.quote(text)
                    + " is neither a number, nor a name, nor a JavaScript expression.", e);
        }
    }

    /** The names that a model's actions mention, and those that Java code has put into its scope. */
    static Set<String> variables(Context context) {
        Set<String> names = new HashSet<>(context.getExecutionEnvironment().getBindings("js").getMemberKeys());
        Stream.concat(Stream.of(context.getModel()), context.getModel().getElements().stream())
                .flatMap(element -> element.getActions().stream())
                .map(action -> STRING.matcher(action.getScript()).replaceAll("''"))
                .flatMap(script -> WORD.matcher(script).results()).map(MatchResult::group).forEach(names::add);
        return names;
    }

    /** Null for a script. */
    Value constant() {
        return constant;
    }

    /** The value under the context's variables as they now are, or null if the script says so. */
    Value evaluate(Context context) {
        if (script == null) {
            return constant;
        }
        String result;
        try {
            result = text.contains(GLOBAL) ? inGlobalScope(context)
                    : context.getExecutionEnvironment().eval(script).asString();
        } catch (PolyglotException e) {
            throw new HdlException(where + ": " + Signals.quote(text) + " failed: " + e.getMessage()
                    + ". Set each variable in an action, and put an enum's member in quotes.", e);
        }
        if (result.isEmpty()) {
            return null;
        }
        String[] typed = result.split(" ", 2);
        String place = where + ", the result of " + Signals.quote(text);
        if (!Set.of("number", "bigint", "boolean", "string").contains(typed[0])) {
            throw new HdlException(place + ": " + typed[0] + " is not a value. Give a number, a boolean or a string.");
        }
        return read.apply(typed[0].equals("number") ? (Object) Double.valueOf(typed[1]) : typed[1], place);
    }

    /** A context runs a script in the global scope only as an action, which has no result. */
    private String inGlobalScope(Context context) {
        context.execute(new Action(RESULT + " = " + script.getCharacters()));
        String result = context.getAttribute(RESULT).asString();
        context.execute(new Action("delete " + RESULT));
        return result;
    }
}
