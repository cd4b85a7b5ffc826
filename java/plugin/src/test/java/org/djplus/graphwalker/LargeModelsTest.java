package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.djplus.graphwalker.internal.bridge.NativeLibrary;
import org.graphwalker.core.machine.Context;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No recursion follows a model's depth, and a step's cost does not grow with the model. */
@Tag("once")
class LargeModelsTest {
    private static final int VERTICES = 100_000;

    private static Sketch line(int edges) {
        Sketch model = Sketch.model("Line").start("v0");
        IntStream.range(0, edges).forEach(i -> model.add("v" + i + " -> v" + (i + 1) % VERTICES));
        return model;
    }

    private static Sketch hub() {
        Sketch model = Sketch.model("Hub").start("H");
        IntStream.range(0, 500).forEach(i -> model.add("e" + i + ": H -> H"));
        return model;
    }

    private static Walk onASmallStack(Context context) throws InterruptedException, ExecutionException {
        FutureTask<Walk> walk = new FutureTask<>(() -> Walk.of(context));
        new Thread(null, walk, "small stack", 256 * 1024).start();
        return walk.get();
    }

    @ParameterizedTest
    @CsvSource({"99999, edge_coverage, 99999", "100000, edge_pair_coverage, 100001"})
    void walksAChainAndARing(int edges, String criterion, int walked) throws InterruptedException, ExecutionException {
        assertEquals(walked, onASmallStack(line(edges).with("djplus(" + criterion + "(100))")).edges.size());
    }

    @Test
    void walksEveryPairOfLoopsAtAHub() throws InterruptedException, ExecutionException {
        assertEquals(500 * 500 + 1, onASmallStack(hub().with("djplus(edge_pair_coverage(100))")).edges.size());
    }

    @Test
    void anInterruptStopsThePlanningAndStaysSet() {
        Context context = hub().with("djplus(edge_pair_coverage(100))");
        // Loading the library reads files, which an interrupt could disturb too.
        NativeLibrary.load();
        Thread.currentThread().interrupt();
        try {
            Walk.assertHas(assertThrows(DjplusException.class, () -> Suite.plan(List.of(context))).getMessage(),
                "interrupt");
        } finally {
            assertTrue(Thread.interrupted());
        }
    }
}
