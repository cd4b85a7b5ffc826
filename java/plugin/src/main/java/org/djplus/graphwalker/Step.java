package org.djplus.graphwalker;

import java.util.List;
import java.util.stream.Collectors;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Element;

/** A vertex or an edge of one model. */
public final class Step {
    final ModelElement numbered;

    Step(ModelElement numbered) {
        this.numbered = numbered;
    }

    static List<Step> of(List<ModelElement> steps) {
        return steps.stream().map(Step::new).collect(Collectors.toUnmodifiableList());
    }

    /** {@return the context whose model it belongs to} */
    public Context context() {
        return numbered.context;
    }

    /** {@return the name of the element's model} */
    public String modelName() {
        return numbered.modelName();
    }

    /** {@return GraphWalker's vertex or edge} */
    public Element element() {
        return numbered.element();
    }

    /** {@return whether the element is an edge, and not a vertex} */
    public boolean isEdge() {
        return numbered.isEdge();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Step && ((Step) other).numbered == numbered;
    }

    @Override
    public int hashCode() {
        return numbered.hashCode();
    }

    @Override
    public String toString() {
        return numbered.toString();
    }
}
