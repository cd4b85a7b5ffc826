package org.djplus.graphwalker.internal.host;

import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Edge;
import org.graphwalker.core.model.Element;

/** An edge of no model, which tells a client that calls steps by name that a new test begins. */
public final class RestartStep {
    private static final String ID = "djplus.restart";

    private RestartStep() {
    }

    public static ModelElement of(Context context, String name) {
        return new ModelElement(context, new Edge().setId(ID).setName(name).build(), -1);
    }

    public static boolean is(Element element) {
        return element != null && ID.equals(element.getId());
    }
}
