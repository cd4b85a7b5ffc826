package org.djplus.graphwalker.internal.host;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.graphwalker.core.generator.CombinedPath;
import org.graphwalker.core.generator.PathGenerator;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Edge.RuntimeEdge;

/** The generators that a context runs in turn, such as {@code a_star(…) djplus(…)}. Most chains have one. */
public final class Chain {
    private Chain() {
    }

    public static List<PathGenerator<?>> of(Context context) {
        PathGenerator<?> own = Follower.generatorOf(context);
        List<PathGenerator<?>> chain = new ArrayList<>();
        if (own instanceof CombinedPath) {
            ((CombinedPath) own).getPathGenerators().forEach(chain::add);
        } else if (own != null) {
            chain.add(own);
        }
        return chain;
    }

    /** The generator of ours whose turn it is in this context, if it has not had its run; else null. */
    public static PlannedGenerator waitingIn(Context context) {
        List<PathGenerator<?>> chain = of(context);
        for (PathGenerator<?> generator : chain.subList(turn(Follower.generatorOf(context), chain), chain.size())) {
            if (!(generator instanceof PlannedGenerator)) {
                return null;
            }
            if (isWaiting((PlannedGenerator) generator)) {
                return (PlannedGenerator) generator;
            }
        }
        return null;
    }

    public static List<PlannedGenerator> waitingIn(Collection<Context> contexts) {
        return contexts.stream().map(Chain::waitingIn).filter(Objects::nonNull).collect(Collectors.toList());
    }

    public static boolean isWaiting(PlannedGenerator generator) {
        return generator.startedIn == null || generator.startedIn != generator.getContext().getProfiler();
    }

    public static void start(PlannedGenerator generator) {
        generator.startedIn = generator.getContext().getProfiler();
    }

    public static int dependency(Context context, RuntimeEdge edge) {
        for (PathGenerator<?> generator : of(context)) {
            if (generator instanceof PlannedGenerator) {
                return ((PlannedGenerator) generator).dependencies.getOrDefault(edge.getId(), dependency(edge));
            }
        }
        return dependency(edge);
    }

    static int dependency(RuntimeEdge edge) {
        return Objects.requireNonNullElse(edge.getDependency(), 0);
    }

    /** A {@code CombinedPath} shows whose turn it is only by its stop condition. */
    private static int turn(PathGenerator<?> own, List<PathGenerator<?>> chain) {
        return hasEnded(own) ? chain.size()
            : (int) chain.stream().takeWhile(each -> each.getStopCondition() != own.getStopCondition()).count();
    }

    /** A {@code CombinedPath} that has ended throws when it is asked for its stop condition, or given a context. */
    public static boolean hasEnded(PathGenerator<?> own) {
        try {
            return own == null || own.getStopCondition() == null;
        } catch (IndexOutOfBoundsException ended) {
            return true;
        }
    }

    /**
     * A {@code CombinedPath} moves on for good when a generator says no, even if that was only to steer the machine. So
     * the one that is asking is cut off after this generator, and the one returned carries on from it.
     */
    public static CombinedPath suspend(CombinedPath asking, PlannedGenerator generator) {
        var generators = asking.getPathGenerators();
        int place = generators.indexOf(generator);
        CombinedPath rest = new CombinedPath();
        rest.getPathGenerators().addAll(generators.subList(place, generators.size()));
        generators.subList(place + 1, generators.size()).clear();
        return rest;
    }
}
