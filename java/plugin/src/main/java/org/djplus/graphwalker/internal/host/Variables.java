package org.djplus.graphwalker.internal.host;

import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.djplus.graphwalker.DjplusException;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Value;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionContext;
import org.graphwalker.core.model.Action;

/** The variables of the models' scripts: resets them between tests. */
public final class Variables {
    public static final String GLOBAL = "global.";
    /** A {@code var} cannot be deleted. */
    private static final String FORGET =
        "name => { if (!Reflect.deleteProperty(globalThis, name)) globalThis[name] = undefined; }";

    private final List<Context> contexts;
    private final boolean usesGlobal;
    /** What Java code had put into each scope when the run began. */
    private final Map<Context, Map<String, Object>> given = new IdentityHashMap<>();

    /** Once a step is taken, a plain value may be the walk's doing, so only Java objects count as given. */
    public Variables(Models models, boolean beforeFirstStep) {
        contexts = models.contexts;
        usesGlobal = contexts.stream().map(Context::getModel)
            .flatMap(model -> Stream.concat(Stream.of(model), model.getElements().stream()))
            .flatMap(Models::scripts)
            .anyMatch(script -> script.contains(GLOBAL));
        for (Context context : contexts) {
            Map<String, Object> members = new LinkedHashMap<>();
            Value scope = context.getExecutionEnvironment().getBindings("js");
            for (String name : scope.getMemberKeys()) {
                Value value = scope.getMember(name);
                if (value.isHostObject() || value.isProxyObject()
                    || beforeFirstStep && isPrimitive(value) && isProperty(context, name)) {
                    members.put(name, value.isHostObject() ? value.asHostObject() : value.as(Object.class));
                }
            }
            given.put(context, members);
        }
    }

    public static boolean isPrimitive(Value value) {
        return value != null && (value.isBoolean() || value.isNumber() || value.isString());
    }

    /** False for what {@code let}, {@code const} or {@code class} declared. */
    private static boolean isProperty(Context context, String name) {
        return context.getExecutionEnvironment().eval("js", "globalThis").hasMember(name);
    }

    static void forget(Context context, String name) {
        context.getExecutionEnvironment().eval("js", FORGET).execute(name);
    }

    /** Brings every scope back to what was given, and runs the models' actions again. */
    public void reset() {
        if (usesGlobal) {
            org.graalvm.polyglot.Context global = newScope();
            contexts.forEach(context -> context.setGlobalExecutionEnvironment(global));
        }
        for (Context context : contexts) {
            Set<String> names = context.getExecutionEnvironment().getBindings("js").getMemberKeys();
            if (names.stream().allMatch(name -> isProperty(context, name))) {
                context.getExecutionEnvironment().eval("js", "Object.keys(globalThis).forEach(" + FORGET + ")");
            } else {
                replaceScope(context);
            }
            given.get(context).forEach(context.getExecutionEnvironment().getBindings("js")::putMember);
        }
        runModelActions();
    }

    /** The machine ran them in an order that a generator cannot see, so a model may have to wait for a global. */
    private void runModelActions() {
        Deque<Map.Entry<Context, Deque<String>>> waiting = new ArrayDeque<>();
        contexts.forEach(context -> waiting.add(Map.entry(context,
            Models.scripts(context.getModel()).collect(Collectors.toCollection(ArrayDeque::new)))));
        for (int failures = 0; !waiting.isEmpty();) {
            Map.Entry<Context, Deque<String>> model = waiting.remove();
            try {
                for (Deque<String> scripts = model.getValue(); !scripts.isEmpty(); scripts.remove()) {
                    model.getKey().execute(new Action(scripts.element()));
                    failures = 0;
                }
            } catch (PolyglotException e) {
                waiting.add(model);
                if (++failures > waiting.size()) {
                    throw new DjplusException("an action of model " + model.getKey().getModel().getName()
                        + " failed when the variables were reset for a new test: " + e.getMessage(), e);
                }
            }
        }
    }

    /** JavaScript cannot undo a {@code let}, and GraphWalker has no setter for a model's scope. */
    private static void replaceScope(Context context) {
        try {
            Field scope = ExecutionContext.class.getDeclaredField("executionEnvironment");
            scope.setAccessible(true);
            scope.set(context, newScope());
        } catch (ReflectiveOperationException | RuntimeException e) {
            throw new DjplusException("cannot reset the variables of model " + context.getModel().getName()
                + " for a new test: declare them with var in place of let, const or class", e);
        }
    }

    private static org.graalvm.polyglot.Context newScope() {
        Supplier<org.graalvm.polyglot.Context.Builder> builder =
            () -> org.graalvm.polyglot.Context.newBuilder().allowAllAccess(true);
        try {
            return builder.get().option("engine.WarnInterpreterOnly", "false").build();
        } catch (IllegalArgumentException unknownToOldGraal) {
            return builder.get().build();
        }
    }
}
