package org.djplus.graphwalker.internal.host;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.djplus.graphwalker.DjplusException;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionContext;
import org.graphwalker.core.model.Action;
import org.graphwalker.core.model.Edge.RuntimeEdge;
import org.graphwalker.core.model.Element;
import org.graphwalker.core.model.Vertex.RuntimeVertex;
import org.graphwalker.core.statistics.Execution;

/** The models of one machine, with their elements numbered as the core numbers them. */
public final class Models {
    public final List<Context> contexts;
    public final List<ModelElement> vertices = new ArrayList<>();
    public final List<ModelElement> edges = new ArrayList<>();
    private final Map<Context, Map<Element, ModelElement>> steps = new IdentityHashMap<>();
    private final Map<String, List<ModelElement>> sharedStates = new HashMap<>();

    private Models(List<Context> ordered) {
        contexts = ordered;
        for (Context context : contexts) {
            steps.put(context, new IdentityHashMap<>());
            for (RuntimeVertex vertex : context.getModel().getVertices()) {
                ModelElement step = add(context, vertex, vertices);
                if (vertex.hasSharedState()) {
                    sharedStates.computeIfAbsent(vertex.getSharedState(), state -> new ArrayList<>()).add(step);
                }
            }
            context.getModel().getEdges().forEach(edge -> add(context, edge, edges));
        }
    }

    /** For contexts in a hash order, as a profiler has them. */
    public static Models byName(Collection<? extends Context> contexts) {
        return new Models(sorted(contexts));
    }

    /**
     * For contexts in a machine's order. Those that GraphWalker read from files keep it, as in the {@code djplus}
     * command. Any others go by name, since GraphWalker puts annotated classes in a hash order.
     */
    public static Models of(Collection<? extends Context> contexts) {
        return contexts.stream().allMatch(context -> context.getClass().getName().startsWith("org.graphwalker.io."))
            ? new Models(new ArrayList<>(contexts)) : byName(contexts);
    }

    /** Other contexts of the same models, numbered as these are; empty if their models differ. */
    public Optional<Models> sameIn(Collection<? extends Context> others) {
        if (others.size() != contexts.size()) {
            return Optional.empty();
        }
        List<Context> these = sorted(contexts);
        List<Context> those = sorted(others);
        Models same = new Models(contexts.stream().map(these::indexOf).map(those::get).collect(Collectors.toList()));
        return Optional.of(same).filter(models -> models.names().equals(names()));
    }

    private List<String> names() {
        return Stream.concat(vertices.stream(), edges.stream())
            .map(step -> step.code() + " " + step.modelName() + " " + step.element().getName())
            .collect(Collectors.toList());
    }

    private static List<Context> sorted(Collection<? extends Context> contexts) {
        return contexts.stream()
            .sorted(Comparator.comparing((Context context) -> String.valueOf(context.getModel().getName()))
                .thenComparing(context -> context.getClass().getName()).thenComparing(Models::elementNames))
            .collect(Collectors.toList());
    }

    /** Whether some context has a public method of its own. Such code may set a variable at any step. */
    public boolean haveTestCode() {
        return contexts.stream().flatMap(context -> Arrays.stream(context.getClass().getMethods()))
            .anyMatch(method -> !method.getDeclaringClass().isAssignableFrom(ExecutionContext.class));
    }

    public static Stream<String> scripts(Element element) {
        return element.getActions().stream()
            .filter(action -> !(action instanceof StartHook))
            .map(Action::getScript)
            .filter(script -> script != null && !script.isBlank());
    }

    /** Ids cannot break a tie: GraphWalker makes up a random one where a model gives none. */
    private static String elementNames(Context context) {
        return context.getModel().getElements().stream().map(Element::getName).collect(Collectors.joining(" "));
    }

    private ModelElement add(Context context, Element element, List<ModelElement> ofItsKind) {
        ModelElement step = new ModelElement(context, element, ofItsKind.size());
        ofItsKind.add(step);
        steps.get(context).put(element, step);
        return step;
    }

    public ModelElement step(String code) {
        return (code.charAt(0) == 'e' ? edges : vertices).get(Integer.parseInt(code.substring(1)));
    }

    public ModelElement step(Execution execution) {
        return step(execution.getContext(), execution.getElement());
    }

    public ModelElement step(Context context, Element element) {
        return steps.get(context).computeIfAbsent(element, stale -> rebuilt(context, stale));
    }

    /** Removing blocked elements rebuilds a model, and leaves its start element pointing into the old one. */
    private ModelElement rebuilt(Context context, Element stale) {
        return (stale instanceof RuntimeEdge ? edges : vertices).stream()
            .filter(step -> step.context == context && step.element().getId().equals(stale.getId()))
            .findFirst()
            .orElseThrow(() -> new DjplusException(new ModelElement(context, stale, -1)
                + " is blocked or is not part of the model: unblock it, or choose another start element"));
    }

    public ModelElement source(ModelElement edge) {
        RuntimeVertex source = ((RuntimeEdge) edge.element()).getSourceVertex();
        return source == null ? null : step(edge.context, source);
    }

    public ModelElement target(ModelElement edge) {
        RuntimeVertex target = ((RuntimeEdge) edge.element()).getTargetVertex();
        if (target == null) {
            throw new DjplusException(edge + " leads to no vertex: set its target to a vertex of that model");
        }
        return step(edge.context, target);
    }

    public List<ModelElement> exits(ModelElement vertex) {
        return vertex.context.getModel().getOutEdges((RuntimeVertex) vertex.element()).stream()
            .map(edge -> step(vertex.context, edge))
            .collect(Collectors.toList());
    }

    /** The vertices that share a state with this one, itself included. */
    public List<ModelElement> copies(ModelElement vertex) {
        return sharedStates.getOrDefault(((RuntimeVertex) vertex.element()).getSharedState(), List.of(vertex));
    }

    /** Whether a walk can take the second step straight after the first. */
    public boolean follows(ModelElement first, ModelElement second) {
        if (first.isEdge()) {
            return second == target(first);
        }
        return second.isEdge() ? source(second) == first : second != first && copies(first).contains(second);
    }

    /** The steps, cut wherever one does not follow from the one before. */
    public List<List<ModelElement>> cutAtMoves(List<ModelElement> steps) {
        List<List<ModelElement>> pieces = new ArrayList<>();
        for (int place = 0; place < steps.size(); place++) {
            if (place == 0 || !follows(steps.get(place - 1), steps.get(place))) {
                pieces.add(new ArrayList<>());
            }
            pieces.get(pieces.size() - 1).add(steps.get(place));
        }
        return pieces;
    }

    /** The models that shared states join to this one, itself included. */
    public Set<Context> linkedTo(Context context) {
        Set<Context> linked = closure(context, model -> model.getModel().getSharedStates().stream()
            .flatMap(state -> sharedStates.get(state).stream())
            .map(copy -> copy.context)
            .collect(Collectors.toList()));
        return contexts.stream().filter(linked::contains).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The elements that a walk can reach from this one, whatever the guards say. */
    public Set<ModelElement> reachableFrom(ModelElement first) {
        return closure(first, step -> {
            if (step.isEdge()) {
                return List.of(target(step));
            }
            List<ModelElement> next = new ArrayList<>(copies(step));
            next.addAll(exits(step));
            return next;
        });
    }

    private static <T> Set<T> closure(T first, Function<T, List<T>> successors) {
        Set<T> seen = new HashSet<>(List.of(first));
        for (Deque<T> waiting = new ArrayDeque<>(seen); !waiting.isEmpty();) {
            successors.apply(waiting.remove()).stream().filter(seen::add).forEach(waiting::add);
        }
        return seen;
    }
}
