package org.djplus.graphwalker.internal.host;

import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Element;
import org.graphwalker.core.statistics.Execution;

/**
 * How the contexts stood when a machine first asked. REST's {@code restart} builds a new machine around the same
 * contexts and runs the models' actions, but puts back only one start element, and no variable or generator.
 */
public final class Beginning {
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_$]+");

    private final Map<Context, Element> starts = new IdentityHashMap<>();
    private final Map<Context, Set<String>> variables = new IdentityHashMap<>();

    public Beginning(Collection<? extends Context> contexts) {
        boolean hasNext = contexts.stream().anyMatch(context -> context.getNextElement() != null);
        for (Context context : contexts) {
            starts.put(context, firstStep(context).orElse(hasNext ? context.getNextElement()
                : context.getCurrentElement()));
            variables.put(context, variablesOf(context));
        }
    }

    private static Optional<Element> firstStep(Context context) {
        return steps(context).limit(1).filter(step -> step.getContext() == context).map(Execution::getElement)
            .findFirst();
    }

    private static Stream<Execution> steps(Context context) {
        return context.getProfiler() == null ? Stream.empty() : context.getProfiler().getExecutionPath().stream();
    }

    /** A copy, since GraalJS's own set claims to contain the built-in objects too. */
    private static Set<String> variablesOf(Context context) {
        return new HashSet<>(context.getExecutionEnvironment().getBindings("js").getMemberKeys());
    }

    /** Null if the model has no start element. */
    public Element startOf(Context context) {
        return starts.get(context);
    }

    public boolean isOf(Set<Context> contexts) {
        return contexts.size() == starts.size() && starts.keySet().containsAll(contexts);
    }

    /** Finishes a restart. A client that skips {@code hasNext} has taken the first step by now. */
    public void restore() {
        starts.forEach((context, start) -> {
            if (steps(context).noneMatch(step -> step.getContext() == context)) {
                context.setNextElement(start);
            }
            OwnGenerators.rewind(context);
            forgetWhatTheWalkMade(context);
        });
    }

    /** Only what the elements' actions name is forgotten, as the client may have set others since the restart. */
    private void forgetWhatTheWalkMade(Context context) {
        Set<String> made = namesIn(context.getModel().getElements().stream());
        made.removeAll(namesIn(steps(context).map(Execution::getElement)));
        made.removeAll(variables.get(context));
        made.retainAll(variablesOf(context));
        made.forEach(name -> Variables.forget(context, name));
    }

    private static Set<String> namesIn(Stream<Element> elements) {
        return elements.flatMap(Models::scripts).flatMap(script -> NAME.matcher(script).results())
            .map(MatchResult::group).collect(Collectors.toCollection(HashSet::new));
    }
}
