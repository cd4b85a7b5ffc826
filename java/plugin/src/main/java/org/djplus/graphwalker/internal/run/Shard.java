package org.djplus.graphwalker.internal.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of N parts of a suite. Every machine works out the same split, so none has to talk to another. */
public final class Shard {
    private static final Pattern FORM = Pattern.compile("([1-9][0-9]{0,3})/([1-9][0-9]{0,3})");

    public final int count;

    private final int index;

    private Shard(int index, int count) {
        this.index = index;
        this.count = count;
    }

    public static Shard parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches() || Integer.parseInt(parts.group(1)) > Integer.parseInt(parts.group(2))) {
            throw new IllegalArgumentException("djplus.shard is '" + text
                    + "'. Write i/N, such as 2/4, with i from 1 to N and N at most 9999.");
        }
        return new Shard(Integer.parseInt(parts.group(1)) - 1, Integer.parseInt(parts.group(2)));
    }

    /**
     * This shard's tests, in their given order. The costliest test left goes to the lightest shard (Graham's rule),
     * which keeps the heaviest shard within 4/3 of the best split's.
     */
    public <T> List<T> select(List<T> tests, ToDoubleFunction<T> cost) {
        double[] costs = tests.stream().mapToDouble(cost).toArray();
        double[] loads = new double[count];
        PriorityQueue<Integer> lightest = new PriorityQueue<>(
                Comparator.<Integer>comparingDouble(shard -> loads[shard]).thenComparing(Comparator.naturalOrder()));
        for (int shard = 0; shard < count; shard++) {
            lightest.add(shard);
        }
        List<Integer> costliestFirst = new ArrayList<>();
        for (int test = 0; test < costs.length; test++) {
            costliestFirst.add(test);
        }
        costliestFirst.sort(Comparator.comparingDouble(test -> -costs[test]));

        TreeMap<Integer, T> mine = new TreeMap<>();
        for (int test : costliestFirst) {
            int shard = lightest.remove();
            loads[shard] += costs[test];
            lightest.add(shard);
            if (shard == index) {
                mine.put(test, tests.get(test));
            }
        }
        return new ArrayList<>(mine.values());
    }
}
