package org.djplus.graphwalker;

/** {@code prime_edge_path_coverage(PERCENT)}: the longest paths that repeat no edge, and the cycles. */
public final class PrimeEdgePathCoverage extends PathCoverage {
    /**
     * A condition that a share of the prime edge paths meets.
     *
     * @param percent that share, up to 100
     */
    public PrimeEdgePathCoverage(int percent) {
        super("prime-edge-path", percent);
    }
}
