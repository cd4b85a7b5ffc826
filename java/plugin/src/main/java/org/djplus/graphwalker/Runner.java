package org.djplus.graphwalker;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.djplus.graphwalker.internal.bridge.Settings;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.run.Command;
import org.djplus.graphwalker.internal.run.Contexts;
import org.djplus.graphwalker.internal.run.FailureText;
import org.djplus.graphwalker.internal.run.Shard;
import org.djplus.graphwalker.internal.run.SuiteRun;
import org.djplus.graphwalker.internal.run.TestResult;
import org.graphwalker.core.machine.Context;

/**
 * Runs a planned suite as GraphWalker's {@code TestExecutor} would, and goes on after a failure. Each failure is shrunk
 * to the shortest walk that shows it, and the rest is covered around it.
 *
 * <pre>
 * &#64;Test
 * public void shop() {
 *     new Runner(Login.class, Cart.class).execute();
 * }
 * </pre>
 *
 * <p>Every walk gets new contexts, between its own {@code @BeforeExecution} and {@code @AfterExecution}: restart your
 * system there.
 */
public final class Runner {
    private static final Set<String> OWN_CLASSES = Set.of(Runner.class.getName(), "org.djplus.junit.PlannedTests");

    private final Contexts contexts;
    private final String caller;
    private final Map<String, String> defaults;

    /**
     * Plans for annotated context classes, as {@code TestExecutor} takes them.
     *
     * @param contexts at least one has the generator {@code dj} or {@code djplus}
     */
    public Runner(Class<?>... contexts) {
        this(Contexts.ofClasses(contexts.clone()), caller(), Map.of());
    }

    /**
     * Plans for contexts built in code.
     *
     * @param contexts gives new ones each time, and is never called twice at once
     */
    public Runner(Supplier<? extends Collection<? extends Context>> contexts) {
        this(Contexts.ofSupplier(contexts), caller(), Map.of());
    }

    private Runner(Contexts contexts, String caller, Map<String, String> defaults) {
        this.contexts = contexts;
        this.caller = caller;
        this.defaults = defaults;
    }

    private static String caller() {
        return StackWalker.getInstance().walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
            .filter(name -> !OWN_CLASSES.contains(name)).findFirst()).orElseThrow().replaceAll(".*\\.|\\$.*", "");
    }

    /**
     * Sets a default. The system property still wins, so that a command line can overrule the code.
     *
     * @param setting its name without {@code djplus.}, such as {@code maxFailures}
     * @param value as the system property would give it
     * @return a runner like this one, with that default
     */
    public Runner with(String setting, String value) {
        Map<String, String> more = new HashMap<>(defaults);
        more.put(setting, value);
        return new Runner(contexts, caller, more);
    }

    /**
     * Runs the suite.
     *
     * @throws AssertionError with every finding, if anything has failed
     */
    public void execute() {
        execute(false);
    }

    /**
     * Runs the suite.
     *
     * @param ignoreFindings whether to return the findings instead of failing with them
     * @return the findings, in the order found
     * @throws AssertionError with every finding; and always for a failure outside the steps, as when the system does
     *     not start
     */
    public List<Finding> execute(boolean ignoreFindings) {
        List<Test> tests = tests();
        List<TestResult> results = new ArrayList<>();
        for (Test test : tests) {
            if (test.isSelected() && test.reasonToSkip().isEmpty()) {
                results.add(test.body.get());
            }
        }
        if (results.isEmpty()) {
            return List.of();
        }
        Test any = tests.get(0);
        if (!ignoreFindings || results.stream().anyMatch(TestResult::hasMishap)) {
            any.conclude(results);
        }
        return any.run.faults().stream().map(fault -> new Finding(fault, any.run.thrownBy(fault)))
            .collect(Collectors.toList());
    }

    /**
     * Plans the suite, for a framework that shows each of its tests.
     *
     * @return all the tests, also those that {@code djplus.shard} or {@code djplus.test} leave to another run
     */
    public List<Test> tests() {
        Map<String, String> settings = new HashMap<>(defaults);
        Stream.concat(defaults.keySet().stream(), Stream.of("shard", "test", "tests", "walk", "after"))
            .forEach(name -> Settings.get(name).map(String::strip).filter(value -> !value.isEmpty())
                .ifPresent(value -> settings.put(name, value)));
        Optional<Shard> shard = Optional.ofNullable(settings.get("shard")).map(Shard::parse);
        // The shortest suite is often one test, which would leave all machines but one idle.
        shard.ifPresent(part -> settings.putIfAbsent("tests", String.valueOf(part.count)));
        SuiteRun run = new SuiteRun(contexts, settings);
        Command command = new Command(caller, settings);
        if (settings.containsKey("walk")) {
            List<ModelElement> walk = run.parse(settings.get("walk"));
            String name = "one walk (" + walk.size() + " steps)";
            return List.of(new Test(name, true, run, command, () -> run.runWalk(walk)));
        }
        run.announce();
        List<List<ModelElement>> all = run.suite.plan.tests;
        if (all.isEmpty() && !settings.containsKey("after")) {
            throw new IllegalStateException("The plan has no tests: the stop condition is met before the first step.");
        }
        List<Integer> places = IntStream.range(0, all.size()).boxed().collect(Collectors.toList());
        Set<Integer> selected = new HashSet<>(Optional.ofNullable(settings.get("test"))
            .map(number -> List.of(placeOf(number, all.size())))
            .or(() -> shard.map(part -> part.select(places, place -> all.get(place).size()))).orElse(places));
        return places.stream().map(place -> new Test(
                "test " + (place + 1) + " of " + all.size() + " (" + all.get(place).size() + " steps)",
                selected.contains(place), run, command, () -> run.runTest(place)))
            .collect(Collectors.toList());
    }

    private static int placeOf(String number, int count) {
        if (!number.matches("[1-9][0-9]{0,8}") || Integer.parseInt(number) > count) {
            throw new IllegalArgumentException("djplus.test is '" + number + "', but the plan has the tests 1 to "
                + count + ". Numbers hold only for the same models and settings, djplus.tests included.");
        }
        return Integer.parseInt(number) - 1;
    }

    /** One test of the suite. The tests share their findings, and may run in parallel. */
    public static final class Test {
        private final String name;
        private final boolean isSelected;
        private final SuiteRun run;
        private final Command command;
        private final Supplier<TestResult> body;

        private Test(String name, boolean isSelected, SuiteRun run, Command command, Supplier<TestResult> body) {
            this.name = name;
            this.isSelected = isSelected;
            this.run = run;
            this.command = command;
            this.body = body;
        }

        /** {@return its name, which is the same in every shard} */
        public String name() {
            return name;
        }

        /** {@return whether it belongs to this shard, or is the one that was asked for} */
        public boolean isSelected() {
            return isSelected;
        }

        /** {@return why the tests so far have ended the run, if they have} */
        public Optional<String> reasonToSkip() {
            return run.reasonToStop();
        }

        /**
         * Runs the test, and after a failure the rest of its share. A failed assumption is thrown as it is.
         *
         * @throws AssertionError with the findings that it came upon
         */
        public void run() {
            conclude(List.of(body.get()));
        }

        private void conclude(List<TestResult> results) {
            FailureText.of(run, results, command).ifPresent(failure -> {
                if (failure instanceof Error) {
                    throw (Error) failure;
                }
                throw (RuntimeException) failure;
            });
        }
    }
}
