package org.djplus.graphwalker.internal.run;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.graphwalker.core.model.Edge.RuntimeEdge;

/** What the live context has said of guards since the last step. Each is asked once, as a guard may be random. */
final class LiveGuards {
    final Set<ModelElement> open = new LinkedHashSet<>();
    final Set<ModelElement> closed = new LinkedHashSet<>();
    /** What the guard that {@link #isOpen} last asked has thrown; null if nothing. */
    DjplusException failure;
    private final Set<ModelElement> probed = new HashSet<>();

    void forget() {
        open.clear();
        closed.clear();
        probed.clear();
    }

    /** For an edge that the plan takes. A guard that throws is closed. */
    boolean isOpen(ModelElement edge) {
        if (closed.contains(edge)) {
            throw new DjplusException("the plan leads through " + edge + ", whose guard is closed");
        }
        failure = null;
        try {
            if (open.contains(edge) || edge.context.isAvailable((RuntimeEdge) edge.element())) {
                open.add(edge);
                return true;
            }
        } catch (RuntimeException e) {
            failure = new DjplusException("the guard of " + edge + " did not give true or false: " + e.getMessage(), e);
        }
        closed.add(edge);
        return false;
    }

    /** Whether one of the edges, which the plan believes shut, is newly found open. */
    boolean findsOpen(List<ModelElement> edges) {
        boolean found = false;
        for (ModelElement edge : edges) {
            found |= !closed.contains(edge) && probed.add(edge) && isOpenNow(edge) && open.add(edge);
        }
        return found;
    }

    /** A guard that the plan avoids must not fail the run, whatever it throws. */
    static boolean isOpenNow(ModelElement edge) {
        try {
            return edge.context.isAvailable((RuntimeEdge) edge.element());
        } catch (RuntimeException e) {
            return false;
        }
    }
}
