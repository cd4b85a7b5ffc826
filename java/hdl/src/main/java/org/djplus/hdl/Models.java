package org.djplus.hdl;

import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.djplus.graphwalker.DJ;
import org.djplus.graphwalker.DJPlus;
import org.graphwalker.core.condition.CombinedCondition;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.generator.CombinedPath;
import org.graphwalker.core.generator.PathGenerator;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.core.model.Element;
import org.graphwalker.io.factory.json.JsonContext;

/** The models as they stood before their walk, which used up its contexts. Other walks are made from copies. */
final class Models {
    private final List<Context> contexts;
    private final Map<Context, Element> starts = new IdentityHashMap<>();
    private final Map<Context, List<PathGenerator<?>>> generators = new IdentityHashMap<>();

    Models(Collection<? extends Context> contexts) {
        this.contexts = List.copyOf(contexts);
        for (Context context : contexts) {
            starts.put(context, context.getNextElement() != null ? context.getNextElement()
                    : context.getCurrentElement());
            List<PathGenerator<?>> chain = new ArrayList<>();
            if (context.getPathGenerator() instanceof CombinedPath) {
                ((CombinedPath) context.getPathGenerator()).getPathGenerators().forEach(chain::add);
            } else if (context.getPathGenerator() != null) {
                chain.add(context.getPathGenerator());
            }
            chain.removeIf(generator -> generator.getStopCondition() == null);
            generators.put(context, chain);
        }
    }

    /** A new context for each, with no generator and no test code. */
    Map<Context, Context> copies() {
        Map<Context, Context> copies = new IdentityHashMap<>();
        contexts.forEach(context -> copies.put(context,
                new JsonContext().setModel(context.getModel()).setNextElement(starts.get(context))));
        return copies;
    }

    private List<Context> inOrder(Map<Context, Context> copies) {
        return contexts.stream().map(copies::get).collect(Collectors.toList());
    }

    /**
     * Lends the copies a planning generator for the stop conditions of the walk, whichever generator walked it. The
     * conditions are the user's own objects, and go back to their contexts.
     */
    synchronized <T> T withPlanners(Map<Context, Context> copies, Function<List<Context>, T> read) {
        try {
            generators.forEach((context, chain) -> {
                if (!chain.isEmpty()) {
                    StopCondition goal = goal(chain);
                    copies.get(context).setPathGenerator(chain.get(0) instanceof DJ ? new DJ(goal) : new DJPlus(goal));
                }
            });
            return read.apply(inOrder(copies));
        } finally {
            generators.forEach((context, chain) -> chain.forEach(each -> each.getStopCondition().setContext(context)));
        }
    }

    private static StopCondition goal(List<PathGenerator<?>> chain) {
        if (chain.size() == 1) {
            return chain.get(0).getStopCondition();
        }
        CombinedCondition all = new CombinedCondition();
        chain.forEach(generator -> all.addStopCondition(generator.getStopCondition()));
        return all;
    }

    /** Runs the actions along elements of the models, from fresh variables, and gives the steps with their values. */
    List<Step> evaluate(List<Step> elements) {
        if (elements.stream().allMatch(Step::isConstant)) {
            return elements;
        }
        Map<Context, Context> scopes = copies();
        try {
            // A machine makes the global scope, and runs the models' own actions.
            new SimpleMachine(inOrder(scopes));
            List<Step> steps = new ArrayList<>();
            for (Step element : elements) {
                Context scope = scopes.get(element.context);
                element.element().getActions().forEach(scope::execute);
                steps.add(element.evaluate(scope));
            }
            return steps;
        } catch (RuntimeException e) {
            throw HdlException.explained("The model's actions failed along another walk", e);
        } finally {
            scopes.values().forEach(scope -> scope.getExecutionEnvironment().close());
        }
    }
}
