package org.djplus.hdl;

import java.math.BigInteger;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Edge.RuntimeEdge;
import org.graphwalker.core.model.Element;

/** What one vertex or edge of a model means to a design. In a test, it holds what its expressions gave there. */
public final class Step {
    static final int MAX_CYCLES = 100_000_000;

    final Context context;
    /** The model's own words, by signal. */
    final Map<String, Expression> stimulusGiven;
    final Map<String, Expression> expectGiven;
    /** The values that are known: outside a test, only the constants. */
    final Map<String, Value> drives;
    final Map<String, Value> checks;
    /** The clocks that tick, or none if all do. */
    final List<String> clocks;

    private final Element element;
    private final int cycles;
    private final Step given;
    /** Visits with equal values share one step, so that a long walk takes little memory. */
    private final Map<List<Map<String, Value>>, Step> visits = new HashMap<>();

    Step(Context context, Element element, Set<String> variables) {
        this.context = context;
        this.element = element;
        given = this;
        stimulusGiven = Signals.assignments(element.getProperty("stimulus"), where("stimulus"),
                (value, where) -> new Expression(value, where, Value::readDriven, context, variables));
        expectGiven = Signals.assignments(element.getProperty("expect"), where("expect"),
                (value, where) -> new Expression(value, where, Value::read, context, variables));
        drives = values(stimulusGiven, Expression::constant);
        checks = values(expectGiven, Expression::constant);
        clocks = states("clocks") ? Signals.identifiers(element.getProperty("clocks"), where("clocks")) : List.of();
        if (isEdge()) {
            boolean onlyStarts = ((RuntimeEdge) element).getSourceVertex() == null && stimulusGiven.isEmpty()
                    && clocks.isEmpty();
            cycles = states("cycles") ? Value.count(element.getProperty("cycles"), 0, MAX_CYCLES, where("cycles"))
                    : onlyStarts ? 0 : 1;
        } else if (!stimulusGiven.isEmpty() || states("cycles") || states("clocks")) {
            throw new HdlException(describe() + " has \"stimulus\", \"cycles\" or \"clocks\". Move them to an edge.");
        } else if (!element.hasProperty("expect")) {
            // Otherwise a misspelt property would check nothing, and pass.
            throw new HdlException(describe() + " has no \"expect\" property. To check nothing there, give it {}.");
        } else {
            cycles = 0;
        }
    }

    private Step(Step given, Map<String, Value> drives, Map<String, Value> checks) {
        this.given = given;
        context = given.context;
        element = given.element;
        stimulusGiven = given.stimulusGiven;
        expectGiven = given.expectGiven;
        clocks = given.clocks;
        cycles = given.cycles;
        this.drives = drives;
        this.checks = checks;
    }

    private boolean states(String property) {
        return element.getProperty(property) != null && !"".equals(element.getProperty(property));
    }

    /** The step as the model has it, before any expression is evaluated. */
    Step given() {
        return given;
    }

    /** Whether this step of a model depends on no variable. */
    boolean isConstant() {
        return drives.size() == stimulusGiven.size() && checks.size() == expectGiven.size();
    }

    /** This step of a model, under the variables of a context in which its actions have just run. */
    synchronized Step evaluate(Context scope) {
        if (isConstant()) {
            return this;
        }
        Function<Expression, Value> now = expression -> expression.evaluate(scope);
        return visits.computeIfAbsent(List.of(values(stimulusGiven, now), values(expectGiven, now)),
                values -> new Step(this, values.get(0), values.get(1)));
    }

    private static <T, U> Map<String, U> values(Map<String, T> signals, Function<T, U> valueOrNull) {
        Map<String, U> values = new LinkedHashMap<>();
        signals.forEach((signal, given) -> values.compute(signal, (key, absent) -> valueOrNull.apply(given)));
        return Collections.unmodifiableMap(values);
    }

    /** The values that are numbers. */
    static Map<String, BigInteger> numbers(Map<String, Value> values) {
        return values(values, value -> value.bits);
    }

    /**
     * Gives the vertex or edge.
     *
     * @return GraphWalker's element
     */
    public Element element() {
        return element;
    }

    /**
     * Tells an edge from a vertex.
     *
     * @return true for an edge
     */
    public boolean isEdge() {
        return element instanceof RuntimeEdge;
    }

    /**
     * Gives the inputs that an edge drives. All others are idle meanwhile, so an edge means the same on every path.
     *
     * @return the numbers by signal, without enum members, and outside a test without expressions
     */
    public Map<String, BigInteger> stimulus() {
        return numbers(drives);
    }

    /**
     * Gives the outputs to check: at a vertex after the clock has ticked, at an edge before.
     *
     * @return the numbers by signal, as {@link #stimulus} has them, with 0 for each don't-care bit
     */
    public Map<String, BigInteger> expect() {
        return numbers(checks);
    }

    /**
     * Gives how long an edge holds its stimulus.
     *
     * @return the clock cycles, which are 0 for a vertex
     */
    public int cycles() {
        return cycles;
    }

    /** The element's name, or else its id. */
    @Override
    public String toString() {
        return element.hasName() ? element.getName() : element.getId();
    }

    String describe() {
        return (isEdge() ? "Edge " : "Vertex ") + Signals.quote(this)
                + (element.hasName() ? " (id " + Signals.quote(element.getId()) + ")" : "");
    }

    private String where(String property) {
        return describe() + ", \"" + property + "\"";
    }
}
