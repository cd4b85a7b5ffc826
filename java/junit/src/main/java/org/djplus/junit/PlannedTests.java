package org.djplus.junit;

import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.djplus.graphwalker.Suite;
import org.djplus.graphwalker.TestCase;
import org.graphwalker.core.machine.Context;
import org.junit.jupiter.api.DynamicTest;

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
 * <p>Each test runs on contexts of its own, so JUnit may run them in parallel.
 */
public final class PlannedTests implements Iterable<DynamicTest> {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    private final Contexts contexts;
    private final Class<?> caller;
    private final Map<String, String> settings;

    private PlannedTests(Contexts contexts, Class<?> caller, Map<String, String> settings) {
        this.contexts = contexts;
        this.caller = caller;
        this.settings = settings;
    }

    /**
     * Plans for annotated context classes, as GraphWalker's {@code TestExecutor} takes them.
     *
     * @param contexts a class for each model
     * @return the tests, for a {@code @TestFactory} method to return
     */
    public static PlannedTests of(Class<?>... contexts) {
        return new PlannedTests(Contexts.ofClasses(contexts.clone()), STACK.getCallerClass(), Map.of());
    }

    /**
     * Plans for contexts built in code.
     *
     * @param contexts gives new ones each time, and is never called twice at once
     * @return the tests, for a {@code @TestFactory} method to return
     */
    public static PlannedTests of(Supplier<? extends Collection<? extends Context>> contexts) {
        return new PlannedTests(Contexts.ofSupplier(contexts), STACK.getCallerClass(), Map.of());
    }

    /**
     * The same tests with a default for one setting, such as {@code with("tests", "4")}.
     * The system property, here {@code djplus.tests}, still wins, so that a command line can overrule the code.
     *
     * @param setting its name, without {@code djplus.}
     * @param value its default
     * @return a copy with that default
     */
    public PlannedTests with(String setting, String value) {
        Map<String, String> more = new HashMap<>(settings);
        more.put(setting, value);
        return new PlannedTests(contexts, caller, more);
    }

    @Override
    public Iterator<DynamicTest> iterator() {
        Optional<Shard> shard = setting("shard").map(Shard::parse);
        Map<String, String> planning = new HashMap<>();
        settings.keySet().forEach(name -> setting(name).ifPresent(value -> planning.put(name, value)));
        planning.keySet().removeAll(List.of("shard", "test"));
        if (shard.isPresent() && setting("tests").isEmpty()) {
            // The shortest suite is often one test, which would leave all machines but one idle.
            planning.put("tests", String.valueOf(shard.get().count));
        }
        List<Context> planned = contexts.toPlan();
        Suite suite = Suite.plan(planned, planning);
        // Test reports keep standard error, and a green suite must not hide what it leaves uncovered.
        suite.warnings().forEach(warning -> System.err.println("djplus: " + warning));
        List<TestCase> all = suite.tests();
        if (all.isEmpty()) {
            throw new IllegalStateException("The plan has no tests: the stop condition is met before the first step.");
        }
        List<TestCase> chosen = setting("test").map(number -> List.of(pick(all, number)))
                .or(() -> shard.map(part -> part.select(all, test -> test.steps().size()))).orElse(all);
        return chosen.stream().map(test -> DynamicTest.dynamicTest(name(test, all.size()),
                () -> new TestRun(contexts.toRun(planned), test, rerun(test, planning)).run())).iterator();
    }

    /** Blank counts as unset, as a CI script's empty variable gives it. */
    private Optional<String> setting(String name) {
        return Optional.ofNullable(System.getProperty("djplus." + name)).filter(value -> !value.isBlank())
                .or(() -> Optional.ofNullable(settings.get(name))).map(String::strip);
    }

    private static TestCase pick(List<TestCase> all, String number) {
        if (!number.matches("[1-9][0-9]{0,8}") || Integer.parseInt(number) > all.size()) {
            throw new IllegalArgumentException("djplus.test is '" + number + "', but the plan has the tests 1 to "
                    + all.size() + ". Numbers hold only for the same models and settings, djplus.tests included.");
        }
        return all.get(Integer.parseInt(number) - 1);
    }

    private static String name(TestCase test, int of) {
        return "test " + test.number() + " of " + of + " (" + test.steps().size() + " steps)";
    }

    /** The same plan is needed for the number to mean the same test. */
    private String rerun(TestCase test, Map<String, String> planning) {
        Optional<String> tests = setting("tests").or(() -> Optional.ofNullable(planning.get("tests")));
        return "run " + caller.getSimpleName() + " with" + tests.map(count -> " -Ddjplus.tests=" + count).orElse("")
                + " -Ddjplus.test=" + test.number();
    }
}
