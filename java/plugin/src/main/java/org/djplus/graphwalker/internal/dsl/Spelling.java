package org.djplus.graphwalker.internal.dsl;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Finds the name that a misspelt one was meant to be. */
final class Spelling {
    private Spelling() {
    }

    static Optional<String> nearest(String written, Collection<String> names) {
        String word = letters(written);
        // What is left off is cheaper than what is wrong: edge_pair is nearer to edge_pair_coverage than to anything.
        ToIntFunction<String> distance =
            name -> word.length() > 3 && letters(name).startsWith(word) ? 1 : edits(word, letters(name));
        return names.stream().min(Comparator.comparingInt(distance))
            .filter(name -> distance.applyAsInt(name) <= Math.max(2, word.length() / 2));
    }

    private static String letters(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[_-]", "");
    }

    /** Levenshtein's distance. */
    private static int edits(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.length(); j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
