package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonArray;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.host.ModelElement;

/** What has kept the run from the edges that it wanted to take. The core gives an edge up after {@code tries}. */
final class Refusals {
    /** So many tries that make progress count as one refusal, so that a run ends even if a value changes for ever. */
    private static final int PROGRESS_PER_REFUSAL = 100;
    /** More than one edge's tries, with all their renewals. */
    private static final int MAX_FRUITLESS_MOVES = 2_000;

    /** An edge for each refusal. Edges go by number, as the tries may be spread over several machines. */
    final JsonArray edges = new JsonArray();
    private final Map<Integer, JsonArray> lastValues = new HashMap<>();
    private final Map<Integer, Integer> progress = new HashMap<>();
    private int leastAhead = Integer.MAX_VALUE;
    private int fruitlessMoves;

    /**
     * The guard was shut, with these values of its variables. If they differ from its last try's, that is progress.
     * Says whether it counts as a refusal.
     */
    boolean shut(ModelElement edge, JsonArray values) {
        JsonArray last = lastValues.put(edge.index, values);
        if (last == null || last.equals(values)
            || progress.merge(edge.index, 1, Integer::sum) % PROGRESS_PER_REFUSAL == 0) {
            edges.add(edge.index);
            return true;
        }
        return false;
    }

    /** Test code has moved the run away from {@code here}, which refuses the edge under way or the next one. */
    void moved(ModelElement here, Collection<Move> ahead, boolean endsByItself) {
        Stream.concat(Stream.of(here), ahead.stream().takeWhile(move -> !move.restarts).map(move -> move.step))
            .filter(ModelElement::isEdge).findFirst().ifPresent(edge -> edges.add(edge.index));
        fruitlessMoves = endsByItself || ahead.size() < leastAhead ? 0 : fruitlessMoves + 1;
        leastAhead = Math.min(leastAhead, ahead.size());
        if (fruitlessMoves > MAX_FRUITLESS_MOVES) {
            throw new DjplusException("test code has moved the run " + MAX_FRUITLESS_MOVES + " times while it came no"
                + " nearer to its end, last from " + here + ": model that move as an edge, or block the element");
        }
    }
}
