package org.djplus.graphwalker.internal.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.graphwalker.core.machine.Context;
import org.graphwalker.java.test.TestExecutor;

/** Makes the contexts that a suite is planned on, and new ones for each of its tests. */
public final class Contexts {
    /** GraphWalker shares its model readers between threads, and they keep state. */
    private static final Object READING = new Object();

    private final Supplier<? extends Collection<? extends Context>> reader;
    /** Null where the reader is the only way to more contexts. */
    private final UnaryOperator<Context> copier;

    private Contexts(Supplier<? extends Collection<? extends Context>> reader, UnaryOperator<Context> copier) {
        this.reader = reader;
        this.copier = copier;
    }

    public static Contexts ofSupplier(Supplier<? extends Collection<? extends Context>> supplier) {
        return new Contexts(supplier, null);
    }

    /** GraphWalker scans the class path for each model that it reads, which takes seconds: so tests get copies. */
    public static Contexts ofClasses(Class<?>[] classes) {
        return new Contexts(() -> read(classes), Contexts::copy);
    }

    List<Context> toPlan() {
        synchronized (READING) {
            return new ArrayList<>(reader.get());
        }
    }

    List<Context> toRun(List<Context> planned) {
        return copier == null ? toPlan() : planned.stream().map(copier).collect(Collectors.toList());
    }

    private static List<Context> read(Class<?>[] classes) {
        try {
            List<Context> contexts = new ArrayList<>(new TestExecutor(classes).getMachine().getContexts());
            // GraphWalker's order is a hash order, and every shard must find the same start.
            contexts.sort(Comparator.comparing(context -> List.of(classes).indexOf(context.getClass())));
            return contexts;
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read the models of " + List.of(classes), e);
        }
    }

    /** A model is immutable, and a context that follows a planned test needs no generator. */
    private static Context copy(Context planned) {
        try {
            return planned.getClass().getConstructor().newInstance()
                    .setModel(planned.getModel()).setNextElement(planned.getNextElement());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot make a new " + planned.getClass().getName(), e);
        }
    }
}
