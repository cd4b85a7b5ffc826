package org.djplus.graphwalker;

/** {@code edge_pair_coverage(PERCENT)}: every two edges in a row. */
public final class EdgePairCoverage extends PathCoverage {
    /**
     * A condition that a share of the edge pairs meets.
     *
     * @param percent that share, up to 100
     */
    public EdgePairCoverage(int percent) {
        super("edge-pair", percent);
    }
}
