package org.djplus.graphwalker.internal.host;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.graphwalker.core.generator.PathGenerator;

/** The generators that were arguments of the command line, which gives each to the first model of its file. */
public final class Typed {
    private static final Set<PathGenerator<?>> TYPED =
        Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    private Typed() {
    }

    public static void add(PathGenerator<?> generator) {
        TYPED.add(generator);
    }

    public static boolean contains(PathGenerator<?> generator) {
        return TYPED.contains(generator);
    }
}
