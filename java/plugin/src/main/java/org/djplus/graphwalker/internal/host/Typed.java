package org.djplus.graphwalker.internal.host;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.graphwalker.core.condition.StopConditionException;
import org.graphwalker.core.generator.PathGenerator;
import org.graphwalker.core.machine.Context;

/** The generators that were arguments of the command line, which gives each to the first model of its file alone. */
public final class Typed {
    /** With each, the way to another like it. */
    private static final Map<PathGenerator<?>, Supplier<PathGenerator<?>>> TYPED =
        Collections.synchronizedMap(new WeakHashMap<>());

    private Typed() {
    }

    public static void add(PathGenerator<?> generator, Supplier<PathGenerator<?>> another) {
        TYPED.put(generator, another);
    }

    public static boolean isIn(Context context) {
        return TYPED.containsKey(Follower.generatorOf(context));
    }

    static void inherit(PathGenerator<?> from, PathGenerator<?> to) {
        Optional.ofNullable(TYPED.get(from)).ifPresent(another -> add(to, another));
    }

    /** Takes {@code dj} and {@code djplus} from each model that is linked to one with a typed generator. */
    public static void overrule(Models models) {
        List<Context> typed = models.contexts.stream().filter(Typed::isIn).collect(Collectors.toList());
        for (Context leader : typed) {
            for (Context context : models.linkedTo(leader)) {
                if (!typed.contains(context) && OwnGenerators.oursIn(context).findAny().isPresent()) {
                    follow(context, leader);
                }
            }
        }
    }

    /** A plan takes in a linked model that has no generator. Any other generator serves one model. */
    private static void follow(Context context, Context leader) {
        try {
            context.setPathGenerator(OwnGenerators.oursIn(leader).findAny().isPresent() ? null
                : TYPED.get(Follower.generatorOf(leader)).get());
        } catch (StopConditionException namesAnElementOfAnotherModel) {
            context.setPathGenerator(null);
        }
    }
}
