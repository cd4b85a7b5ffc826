package org.djplus.graphwalker.internal.run;

import java.lang.annotation.Annotation;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.graphwalker.core.event.EventType;
import org.graphwalker.core.event.Observer;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.machine.MachineException;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.core.model.Element;
import org.graphwalker.java.annotation.AfterElement;
import org.graphwalker.java.annotation.AfterExecution;
import org.graphwalker.java.annotation.BeforeElement;
import org.graphwalker.java.annotation.BeforeExecution;

/**
 * One walk on a machine of its own. It does what GraphWalker's {@code TestExecutor} does, except that a failure in an
 * annotated method counts, where GraphWalker prints it and goes on.
 */
final class Attempt implements Observer {
    /** What JUnit 5, JUnit 4 and TestNG throw to skip a test. */
    private static final Set<String> SKIPS = Set.of("org.opentest4j.TestAbortedException",
        "org.junit.internal.AssumptionViolatedException", "org.testng.SkipException");

    /** Where a failure came. */
    enum Stage { STARTING, IN_STEP, BETWEEN_STEPS, STOPPING }

    /** The steps that were begun, as elements of the models that the suite was planned on. */
    final List<ModelElement> steps = new ArrayList<>();
    /** The first failure, on which later ones ride; null if there was none. */
    Throwable failure;
    Stage stage = Stage.STARTING;
    /** Where the failure came, for people. Null in and between steps. */
    String place;
    Route route;
    private final Models planned;
    private Models models;
    private Machine machine;

    Attempt(PlannedSuite suite, Supplier<List<Context>> contexts, int number, Function<Models, Route> routeIn) {
        planned = suite.models;
        guarded("when its contexts were made", () -> {
            List<Context> fresh = contexts.get();
            models = suite.fresh(fresh);
            machine = new SimpleMachine(fresh);
            route = routeIn.apply(models);
            Dispatcher.assign(models, number, route);
        });
        if (failure == null) {
            run();
        }
    }

    private void run() {
        machine.addObserver(this);
        machine.getContexts().stream().filter(Observer.class::isInstance)
            .forEach(context -> machine.addObserver((Observer) context));
        guarded("in a @BeforeExecution method",
            () -> machine.getContexts().forEach(context -> call(BeforeExecution.class, context)));
        if (failure == null) {
            guarded(null, this::walk);
        }
        // Each gets its turn whatever failed before it, or browsers and servers would be left running.
        for (Context context : machine.getContexts()) {
            for (Method method : annotated(AfterExecution.class, context)) {
                guarded("in the @AfterExecution method " + method.getName(), () -> invoke(method, context));
            }
        }
    }

    private void walk() {
        for (stage = Stage.BETWEEN_STEPS; machine.hasNextStep(); stage = Stage.BETWEEN_STEPS) {
            if (Thread.currentThread().isInterrupted()) {
                throw new IllegalStateException("The test was interrupted.");
            }
            machine.getNextStep();
        }
        stage = Stage.STOPPING;
    }

    @Override
    public void update(Machine observed, Element element, EventType type) {
        Context context = observed.getCurrentContext();
        if (type == EventType.BEFORE_ELEMENT) {
            stage = Stage.IN_STEP;
            steps.add(planned.step(models.step(context, element).code()));
        }
        call(type == EventType.BEFORE_ELEMENT ? BeforeElement.class : AfterElement.class, context);
    }

    boolean failedAt(Stage when) {
        return failure != null && stage == when;
    }

    /** Whether the test is to end here with no verdict on the system: an assumption has failed, or time is up. */
    boolean isCalledOff() {
        return isSkipped() || failure instanceof InterruptedException
            || failure != null && Thread.currentThread().isInterrupted();
    }

    boolean isSkipped() {
        return failure != null && Stream.<Class<?>>iterate(failure.getClass(), Objects::nonNull, Class::getSuperclass)
            .map(Class::getName).anyMatch(SKIPS::contains);
    }

    /** Two failures at one element are one fault if this is the same. */
    String kind() {
        return failure.getClass().getName();
    }

    private void guarded(String where, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | AssertionError thrown) {
            Throwable cause = thrown;
            while ((cause instanceof MachineException || cause instanceof InvocationTargetException)
                && cause.getCause() != null) {
                cause = cause.getCause();
            }
            if (failure == null) {
                failure = cause;
                place = where;
            } else if (failure != cause) {
                failure.addSuppressed(cause);
            }
        }
    }

    private static void call(Class<? extends Annotation> annotation, Context context) {
        annotated(annotation, context).forEach(method -> invoke(method, context));
    }

    private static List<Method> annotated(Class<? extends Annotation> annotation, Context context) {
        List<Method> methods = new ArrayList<>(List.of(context.getClass().getMethods()));
        methods.removeIf(method -> !method.isAnnotationPresent(annotation));
        return methods;
    }

    private static void invoke(Method method, Context context) {
        try {
            method.invoke(context);
        } catch (InvocationTargetException e) {
            throw new MachineException(context, e.getCause());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("Make " + context.getClass().getName() + " public.", e);
        }
    }
}
