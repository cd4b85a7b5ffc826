package org.djplus.hdl;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.djplus.graphwalker.Tests;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.core.model.Element;
import org.graphwalker.dsl.antlr.generator.GeneratorFactory;
import org.graphwalker.io.common.Util;
import org.graphwalker.io.factory.json.JsonContextFactory;
import org.graphwalker.io.factory.yed.YEdContextFactory;

/** What a GraphWalker generator, any generator, walked through a model: the tests to simulate. Immutable. */
public final class Walk {
    /** Ends the walk of a generator whose stop condition is never met. */
    static final int MAX_STEPS = 2_000_000;

    final Models models;

    /** By context, since two models may have elements that are equal. */
    private final Map<Context, Map<Element, Step>> steps = new IdentityHashMap<>();
    private final List<Step> elements = new ArrayList<>();
    private final List<TestCase> tests = new ArrayList<>();

    /** One test: the design is reset, and then these steps are taken. */
    public static final class TestCase {
        private final int number;
        private final List<Step> steps;

        TestCase(int number, List<Step> steps) {
            this.number = number;
            this.steps = steps;
        }

        /**
         * Gives the test's place in the run.
         *
         * @return its number, from 1
         */
        public int number() {
            return number;
        }

        /**
         * Gives the vertices and edges.
         *
         * @return them in the order walked
         */
        public List<Step> steps() {
            return Collections.unmodifiableList(steps);
        }
    }

    Walk(Collection<? extends Context> contexts, int maxSteps) {
        models = new Models(contexts);
        // Every element is read before the walk, so that a mistake in one does not hide until a walk happens on it.
        for (Context context : contexts) {
            Set<String> variables = Expression.variables(context);
            context.getModel().getVertices().forEach(vertex -> step(context, vertex, () -> variables));
            context.getModel().getEdges().forEach(edge -> step(context, edge, () -> variables));
        }
        try {
            Machine machine = new SimpleMachine(new ArrayList<>(contexts));
            for (int taken = 0; machine.hasNextStep(); taken++) {
                if (taken == maxSteps) {
                    throw new HdlException("The generator has not stopped after " + maxSteps
                            + " steps, which is the limit. Give it a stop condition that it can meet.");
                }
                Context context = machine.getNextStep();
                if (Tests.number(machine) > tests.size()) {
                    tests.add(new TestCase(tests.size() + 1, new ArrayList<>()));
                }
                Step step = step(context, context.getCurrentElement(), () -> Expression.variables(context));
                tests.get(tests.size() - 1).steps.add(step.evaluate(context));
            }
        } catch (RuntimeException e) {
            throw HdlException.explained("GraphWalker could not walk the model", e);
        }
        if (tests.stream().flatMap(test -> test.steps.stream()).flatMap(step -> step.checks.values().stream())
                .allMatch(Value::isAllIgnored)) {
            throw new HdlException("The walk checks no output, so it could not fail. Give its vertices an \"expect\".");
        }
    }

    private Step step(Context context, Element element, Supplier<Set<String>> variables) {
        return steps.computeIfAbsent(context, key -> new HashMap<>()).computeIfAbsent(element, key -> {
            Step step = new Step(context, element, variables.get());
            elements.add(step);
            return step;
        });
    }

    /**
     * Walks contexts, each with its own generator.
     *
     * @param contexts contexts that are not yet in a machine
     * @return what they walked
     * @throws HdlException if an element's properties are wrong, or the models cannot be walked
     */
    public static Walk of(Collection<? extends Context> contexts) {
        return new Walk(contexts, MAX_STEPS);
    }

    /**
     * Walks a file with the generators that it names.
     *
     * @param model a JSON or GraphML file
     * @return what they walked
     * @throws HdlException if the file is wrong, or its models cannot be walked
     */
    public static Walk of(Path model) {
        return of(read(model));
    }

    /**
     * Walks a file, giving each of its models one generator.
     *
     * @param model a JSON or GraphML file
     * @param generator such as {@code random(length(99))}
     * @return what the generator walked
     * @throws HdlException if the file or the generator is wrong, or the models cannot be walked
     */
    public static Walk of(Path model, String generator) {
        List<Context> contexts = read(model);
        try {
            contexts.forEach(context -> context.setPathGenerator(GeneratorFactory.parse(generator)));
        } catch (RuntimeException e) {
            throw HdlException.explained("Cannot use the generator " + Signals.quote(generator), e);
        }
        return of(contexts);
    }

    private static List<Context> read(Path model) {
        try {
            boolean graphml = model.toString().toLowerCase(Locale.ROOT).endsWith(".graphml");
            List<Context> contexts = (graphml ? new YEdContextFactory() : new JsonContextFactory()).create(model);
            Util.filterBlockedElements(contexts);
            return contexts;
        } catch (IOException | RuntimeException e) {
            throw HdlException.explained("Cannot read the model " + model, e);
        }
    }

    /**
     * Gives the tests.
     *
     * @return at least one, and just one for GraphWalker's own generators
     */
    public List<TestCase> tests() {
        return Collections.unmodifiableList(tests);
    }

    /**
     * Counts the steps.
     *
     * @return the vertices and edges walked, over all tests
     */
    public int steps() {
        return tests.stream().mapToInt(test -> test.steps.size()).sum();
    }

    /**
     * Lists the models' elements.
     *
     * @return every vertex and edge, walked or not
     */
    public List<Step> elements() {
        return Collections.unmodifiableList(elements);
    }
}
