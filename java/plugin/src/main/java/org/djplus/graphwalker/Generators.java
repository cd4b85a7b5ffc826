package org.djplus.graphwalker;

import java.util.function.Function;
import org.djplus.graphwalker.internal.dsl.GeneratorBuilder;
import org.graphwalker.core.generator.PathGenerator;

/** Builds generators from strings for {@code GeneratorFactory}, which is the way to call it. */
public final class Generators {
    private Generators() {
    }

    /**
     * A string that uses none of our names goes to GraphWalker whole, once it is known that nothing would be dropped.
     *
     * @param text one generator, or several that take turns
     * @param graphWalker GraphWalker's own parser and loader
     * @param typed whether the string is an argument of GraphWalker's command line
     * @return the generator, with its stop condition
     */
    public static PathGenerator<?> parse(String text, Function<String, PathGenerator<?>> graphWalker, boolean typed) {
        return GeneratorBuilder.parse(text, graphWalker, typed);
    }
}
