package org.djplus.graphwalker;

/** {@code prime_path_coverage(PERCENT)}: the longest paths that repeat no vertex, and the cycles. */
public final class PrimePathCoverage extends PathCoverage {
    /**
     * A condition that a share of the prime paths meets.
     *
     * @param percent that share, up to 100
     */
    public PrimePathCoverage(int percent) {
        super("prime-path", percent);
    }
}
