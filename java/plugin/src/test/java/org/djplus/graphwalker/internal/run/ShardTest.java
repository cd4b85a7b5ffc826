package org.djplus.graphwalker.internal.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShardTest {
    @Test
    void shardsHoldEachTestOnceAndAreNearTheBestSplit() {
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            int[] costs = random.ints(random.nextInt(8), 1, 50).toArray();
            int count = 1 + random.nextInt(4);
            List<Integer> tests = IntStream.range(0, costs.length).boxed().collect(Collectors.toList());
            List<Integer> run = new ArrayList<>();
            int heaviest = 0;
            for (int shard = 1; shard <= count; shard++) {
                List<Integer> part = Shard.parse(shard + "/" + count).select(tests, test -> costs[test]);
                run.addAll(part);
                heaviest = Math.max(heaviest, part.stream().mapToInt(test -> costs[test]).sum());
            }
            run.sort(null);
            assertEquals(tests, run);
            assertTrue(3 * heaviest <= 4 * best(costs, 0, new int[count]), Arrays.toString(costs) + " in " + count);
        }
    }

    /** The heaviest shard of the best split, by trying every one. */
    private static int best(int[] costs, int next, int[] loads) {
        if (next == costs.length) {
            return Arrays.stream(loads).max().orElseThrow();
        }
        int best = Integer.MAX_VALUE;
        for (int shard = 0; shard < loads.length; shard++) {
            loads[shard] += costs[next];
            best = Math.min(best, best(costs, next + 1, loads));
            loads[shard] -= costs[next];
        }
        return best;
    }
}
