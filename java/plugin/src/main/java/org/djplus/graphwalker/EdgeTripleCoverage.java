package org.djplus.graphwalker;

/** {@code edge_triple_coverage(PERCENT)}: every three edges in a row. */
public final class EdgeTripleCoverage extends PathCoverage {
    /**
     * A condition that a share of the edge triples meets.
     *
     * @param percent that share, up to 100
     */
    public EdgeTripleCoverage(int percent) {
        super("edge-triple", percent);
    }
}
