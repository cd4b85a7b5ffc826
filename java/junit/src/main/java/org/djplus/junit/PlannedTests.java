package org.djplus.junit;

import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.function.Supplier;
import org.djplus.graphwalker.Runner;
import org.graphwalker.core.machine.Context;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicTest;
import org.opentest4j.AssertionFailedError;

/**
 * One dynamic test for each test case that {@code dj} or {@code djplus} plans.
 *
 * <pre>
 * &#64;TestFactory
 * Iterable&lt;DynamicTest&gt; shop() {
 *     return PlannedTests.of(Login.class, Cart.class);
 * }
 * </pre>
 *
 * <p>Each test runs on contexts of its own, so JUnit may run them in parallel. One that fails names each fault that it
 * came upon, with its shortest walk: see {@link Runner}.
 */
public final class PlannedTests implements Iterable<DynamicTest> {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    private final Runner runner;

    private PlannedTests(Runner runner) {
        this.runner = runner;
    }

    /**
     * Plans for annotated context classes, as GraphWalker's {@code TestExecutor} takes them.
     *
     * @param contexts at least one has the generator {@code dj} or {@code djplus}
     * @return their tests
     */
    public static PlannedTests of(Class<?>... contexts) {
        return new PlannedTests(new Runner(contexts));
    }

    /**
     * Plans for contexts built in code.
     *
     * @param contexts gives new ones each time, and is never called twice at once
     * @return their tests
     */
    public static PlannedTests of(Supplier<? extends Collection<? extends Context>> contexts) {
        return new PlannedTests(new Runner(contexts));
    }

    /**
     * Sets a default. The system property still wins, so that a command line can overrule the code.
     *
     * @param setting its name without {@code djplus.}, such as {@code tests}
     * @param value as the system property would give it
     * @return the same tests, with that default
     */
    public PlannedTests with(String setting, String value) {
        return new PlannedTests(runner.with(setting, value));
    }

    @Override
    public Iterator<DynamicTest> iterator() {
        return runner.tests().stream().filter(Runner.Test::isSelected).map(PlannedTests::dynamic).iterator();
    }

    /**
     * JUnit numbers a factory's tests by their places, and Surefire names them by those numbers. So that a test is
     * called the same in every shard, JUnit itself gets an empty container in place of each test that is left out.
     */
    @Override
    @SuppressWarnings("unchecked")
    public Spliterator<DynamicTest> spliterator() {
        if (!STACK.getCallerClass().getName().startsWith("org.junit.")) {
            return Iterable.super.spliterator();
        }
        Spliterator<?> nodes = runner.tests().stream().map(test -> test.isSelected() ? dynamic(test)
            : DynamicContainer.dynamicContainer(test.name() + ", not in this run", List.of())).spliterator();
        return (Spliterator<DynamicTest>) nodes;
    }

    private static DynamicTest dynamic(Runner.Test test) {
        return DynamicTest.dynamicTest(test.name(), () -> {
            test.reasonToSkip().ifPresent(reason -> Assumptions.abort("Not run, since " + reason + "."));
            try {
                test.run();
            } catch (AssertionError failure) {
                throw withValues(failure);
            }
        });
    }

    /** An IDE shows the first failure's expected and actual values side by side. */
    private static AssertionFailedError withValues(AssertionError failure) {
        Throwable cause = failure.getCause();
        AssertionFailedError values = cause instanceof AssertionFailedError ? (AssertionFailedError) cause : null;
        AssertionFailedError shown = values != null && values.isExpectedDefined()
            ? new AssertionFailedError(failure.getMessage(), values.getExpected(), values.getActual(), cause)
            : new AssertionFailedError(failure.getMessage(), cause);
        Arrays.stream(failure.getSuppressed()).forEach(shown::addSuppressed);
        return shown;
    }
}
