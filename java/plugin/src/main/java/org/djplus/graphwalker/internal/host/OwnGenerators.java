package org.djplus.graphwalker.internal.host;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.graphwalker.core.generator.CombinedPath;
import org.graphwalker.core.generator.PathGenerator;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Edge.RuntimeEdge;

/** The generators that the user gave a context, behind any {@link Follower}. Most contexts have one. */
public final class OwnGenerators {
    private OwnGenerators() {
    }

    /** In the order of their turns. */
    public static List<PathGenerator<?>> of(Context context) {
        return partsOf(Follower.generatorOf(context));
    }

    static List<PathGenerator<?>> partsOf(PathGenerator<?> own) {
        List<PathGenerator<?>> parts = new ArrayList<>();
        if (own instanceof CombinedPath) {
            ((CombinedPath) own).getPathGenerators().forEach(parts::add);
        } else if (own != null) {
            parts.add(own);
        }
        return parts;
    }

    static Stream<PlannedGenerator> oursIn(Context context) {
        return of(context).stream().filter(PlannedGenerator.class::isInstance).map(PlannedGenerator.class::cast);
    }

    /** The generators of ours whose turn it is, and that have not had their run. */
    public static List<PlannedGenerator> waitingIn(Collection<Context> contexts) {
        return contexts.stream().flatMap(context -> {
            PathGenerator<?> own = Follower.generatorOf(context);
            return of(context).stream().skip(own instanceof CombinedPath ? Chain.turnOf((CombinedPath) own) : 0)
                .takeWhile(PlannedGenerator.class::isInstance).map(PlannedGenerator.class::cast)
                .filter(OwnGenerators::isWaiting).limit(1);
        }).collect(Collectors.toList());
    }

    public static boolean isWaiting(PlannedGenerator generator) {
        return generator.startedIn == null || generator.startedIn != generator.getContext().getProfiler();
    }

    public static void start(PlannedGenerator generator) {
        generator.startedIn = generator.getContext().getProfiler();
    }

    /** Gives the turn back to the first. */
    public static void rewind(Context context) {
        if (Follower.generatorOf(context) instanceof Chain) {
            ((Chain) Follower.generatorOf(context)).rewind();
        }
    }

    /** The edge's dependency, as it was before the command line removed the blocked elements. */
    public static int dependency(Context context, RuntimeEdge edge) {
        return oursIn(context).findFirst().map(generator -> generator.dependencies.get(edge.getId()))
            .orElse(Objects.requireNonNullElse(edge.getDependency(), 0));
    }
}
