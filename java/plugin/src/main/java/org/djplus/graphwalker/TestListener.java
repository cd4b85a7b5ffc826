package org.djplus.graphwalker;

/**
 * Implement this on a context to learn when each test of a {@code dj} or {@code djplus} run begins and ends. Between
 * two tests come {@link #testEnds}, the {@code @AfterExecution} methods, the reset of the variables, the
 * {@code @BeforeExecution} methods and {@link #testBegins}.
 */
public interface TestListener {
    /**
     * Called before the test's first step.
     *
     * @param number the test's, from 1
     */
    default void testBegins(int number) {
    }

    /**
     * Called after the test's last step, unless a step threw: GraphWalker does not tell a generator of that.
     *
     * @param number the test's, from 1
     */
    default void testEnds(int number) {
    }
}
