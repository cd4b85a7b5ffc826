package org.djplus.graphwalker.internal.dsl;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.djplus.graphwalker.DJ;
import org.djplus.graphwalker.DJPlus;
import org.djplus.graphwalker.EdgePairCoverage;
import org.djplus.graphwalker.EdgeTripleCoverage;
import org.djplus.graphwalker.PlannedPath;
import org.djplus.graphwalker.PrimeEdgePathCoverage;
import org.djplus.graphwalker.PrimePathCoverage;
import org.djplus.graphwalker.internal.host.Chain;
import org.djplus.graphwalker.internal.host.Typed;
import org.graphwalker.core.condition.AlternativeCondition;
import org.graphwalker.core.condition.CombinedCondition;
import org.graphwalker.core.condition.DependencyEdgeCoverage;
import org.graphwalker.core.condition.EdgeCoverage;
import org.graphwalker.core.condition.Length;
import org.graphwalker.core.condition.Never;
import org.graphwalker.core.condition.PredefinedPathStopCondition;
import org.graphwalker.core.condition.ReachedEdge;
import org.graphwalker.core.condition.ReachedSharedState;
import org.graphwalker.core.condition.ReachedStopCondition;
import org.graphwalker.core.condition.ReachedVertex;
import org.graphwalker.core.condition.RequirementCoverage;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.condition.TimeDuration;
import org.graphwalker.core.condition.VertexCoverage;
import org.graphwalker.core.generator.AStarPath;
import org.graphwalker.core.generator.CombinedPath;
import org.graphwalker.core.generator.PathGenerator;
import org.graphwalker.dsl.antlr.DslException;
import org.graphwalker.dsl.antlr.generator.GeneratorFactoryException;

/** Builds generators from strings. */
public final class GeneratorBuilder {
    private static final Map<String, Function<StopCondition, PlannedPath>> OURS =
        Map.of("dj", DJ::new, "djplus", DJPlus::new);
    private static final List<String> GRAPHWALKERS =
        List.of("random", "weighted_random", "quick_random", "a_star", "shortest_all_paths", "predefined_path");
    private static final Map<String, Function<Syntax, StopCondition>> OUR_CONDITIONS = Map.of(
        "edge_pair_coverage", leaf -> new EdgePairCoverage(number(leaf)),
        "edge_triple_coverage", leaf -> new EdgeTripleCoverage(number(leaf)),
        "prime_path_coverage", leaf -> new PrimePathCoverage(number(leaf)),
        "prime_edge_path_coverage", leaf -> new PrimeEdgePathCoverage(number(leaf)));
    private static final Map<String, Function<Syntax, StopCondition>> CONDITIONS = new TreeMap<>(OUR_CONDITIONS);

    static {
        CONDITIONS.put("vertex_coverage", leaf -> new VertexCoverage(number(leaf)));
        CONDITIONS.put("edge_coverage", leaf -> new EdgeCoverage(number(leaf)));
        CONDITIONS.put("requirement_coverage", leaf -> new RequirementCoverage(number(leaf)));
        CONDITIONS.put("dependency_edge_coverage", leaf -> new DependencyEdgeCoverage(number(leaf)));
        CONDITIONS.put("reached_vertex", leaf -> new ReachedVertex(argument(leaf)));
        CONDITIONS.put("reached_edge", leaf -> new ReachedEdge(argument(leaf)));
        CONDITIONS.put("reached_shared_state", leaf -> new ReachedSharedState(argument(leaf)));
        CONDITIONS.put("length", leaf -> new Length(number(leaf)));
        CONDITIONS.put("time_duration", leaf -> new TimeDuration(number(leaf), TimeUnit.SECONDS));
        CONDITIONS.put("never", leaf -> new Never());
        CONDITIONS.put("predefined_path", leaf -> new PredefinedPathStopCondition());
    }

    private GeneratorBuilder() {
    }

    public static PathGenerator<?> parse(String text, Function<String, PathGenerator<?>> graphWalker, boolean typed) {
        boolean usesOurs = Syntax.tokens(text).stream()
            .anyMatch(token -> lookUp(token, OURS) != null || lookUp(token, OUR_CONDITIONS) != null);
        List<Syntax> chain = List.of();
        try {
            chain = Syntax.chain(text);
        } catch (DslException e) {
            // GraphWalker skips stray characters, and words its own syntax errors.
            if (usesOurs) {
                throw e;
            }
        }
        chain.stream().flatMap(Syntax::leaves).forEach(GeneratorBuilder::builderOf);
        try {
            PathGenerator<?> generator = usesOurs ? build(chain, graphWalker) : graphWalker.apply(text);
            if (typed) {
                Typed.add(generator, () -> parse(text, graphWalker, false));
            }
            return generator;
        } catch (GeneratorFactoryException unknown) {
            List<String> names = new ArrayList<>(new TreeSet<>(OURS.keySet()));
            names.addAll(GRAPHWALKERS);
            throw chain.stream().filter(generator -> !names.contains(generator.name.toLowerCase(Locale.ROOT)))
                .flatMap(generator -> Spelling.nearest(generator.name, names).stream()).findFirst()
                .map(name -> new GeneratorFactoryException(unknown.getMessage() + ". Did you mean " + name + "?"))
                .orElse(unknown);
        }
    }

    private static PathGenerator<?> build(List<Syntax> chain, Function<String, PathGenerator<?>> graphWalker) {
        IntFunction<PathGenerator<?>> generator = place -> build(chain.get(place), graphWalker);
        List<PathGenerator<?>> all = IntStream.range(0, chain.size()).mapToObj(generator).collect(Collectors.toList());
        if (all.size() == 1) {
            return all.get(0);
        }
        if (all.stream().anyMatch(PlannedPath.class::isInstance)) {
            return new Chain(all, generator);
        }
        CombinedPath combined = new CombinedPath();
        all.forEach(combined::addPathGenerator);
        return combined;
    }

    private static PathGenerator<?> build(Syntax generator, Function<String, PathGenerator<?>> graphWalker) {
        StopCondition condition = condition(generator.children.get(0));
        Function<StopCondition, PlannedPath> ours = lookUp(generator.name, OURS);
        if (ours != null) {
            return ours.apply(condition);
        }
        // Its constructor takes no other condition.
        if (lookUp(generator.name, Map.of("predefined_path", true)) != null) {
            return graphWalker.apply(generator.name + "(" + generator.children.get(0).name + ")");
        }
        return withCondition(graphWalker.apply(generator.name + "(reached_vertex(placeholder))"), condition);
    }

    @SuppressWarnings("unchecked")
    private static PathGenerator<?> withCondition(PathGenerator<?> generator, StopCondition condition) {
        if (generator instanceof AStarPath && !(condition instanceof ReachedStopCondition)) {
            throw new DslException("a_star needs one reached_vertex, reached_edge or reached_shared_state.");
        }
        ((PathGenerator<StopCondition>) generator).setStopCondition(condition);
        return generator;
    }

    private static StopCondition condition(Syntax node) {
        if (node.name.equals(Syntax.AND)) {
            CombinedCondition all = new CombinedCondition();
            node.children.forEach(operand -> all.addStopCondition(condition(operand)));
            return all;
        }
        if (node.name.equals(Syntax.OR)) {
            AlternativeCondition any = new AlternativeCondition();
            node.children.forEach(operand -> any.addStopCondition(condition(operand)));
            return any;
        }
        return builderOf(node).apply(node);
    }

    private static Function<Syntax, StopCondition> builderOf(Syntax leaf) {
        Function<Syntax, StopCondition> builder = lookUp(leaf.name, CONDITIONS);
        if (builder == null) {
            throw new DslException("There is no stop condition '" + leaf.name + "'. "
                + Spelling.nearest(leaf.name, CONDITIONS.keySet()).map(name -> "Did you mean " + name + "?")
                    .orElse("Use one of " + String.join(", ", CONDITIONS.keySet()) + "."));
        }
        return builder;
    }

    /** As in GraphWalker, a name may be in any letter case, with all its underscores or with none. */
    private static <T> T lookUp(String written, Map<String, T> table) {
        return table.entrySet().stream()
            .filter(entry -> written.equalsIgnoreCase(entry.getKey())
                || written.equalsIgnoreCase(entry.getKey().replace("_", "")))
            .map(Map.Entry::getValue).findFirst().orElse(null);
    }

    private static String argument(Syntax leaf) {
        if (leaf.argument == null) {
            throw new DslException(leaf.name + " needs a name in brackets.");
        }
        return leaf.argument;
    }

    private static int number(Syntax leaf) {
        if (leaf.argument == null || !leaf.argument.matches("[0-9]{1,9}")) {
            throw new DslException(leaf.name + " needs a whole number of at most nine digits in brackets, such as "
                + leaf.name + "(100).");
        }
        return Integer.parseInt(leaf.argument);
    }
}
