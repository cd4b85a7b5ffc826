package org.djplus.graphwalker.internal.host;

import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Edge.RuntimeEdge;
import org.graphwalker.core.model.Element;

/** A vertex or an edge of one model, numbered as the core numbers it. */
public final class ModelElement {
    public final Context context;
    /** Its place among all the vertices, or among all the edges, of the machine. */
    public final int index;
    private final Element element;

    ModelElement(Context context, Element element, int index) {
        this.context = context;
        this.element = element;
        this.index = index;
    }

    public String modelName() {
        return context.getModel().getName();
    }

    public Element element() {
        return element;
    }

    public boolean isEdge() {
        return element instanceof RuntimeEdge;
    }

    public boolean hasGuard() {
        return isEdge() && ((RuntimeEdge) element).hasGuard();
    }

    /** Its name in the protocol. */
    public String code() {
        return (isEdge() ? "e" : "v") + index;
    }

    @Override
    public String toString() {
        return (isEdge() ? "edge " : "vertex ") + (element.hasName() ? element.getName() : element.getId())
            + (modelName() == null ? "" : " in model " + modelName());
    }
}
