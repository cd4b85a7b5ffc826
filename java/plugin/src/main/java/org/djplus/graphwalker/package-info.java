/**
 * Planned walks for GraphWalker. Most projects need none of these types: they write
 * {@code djplus(edge_pair_coverage(100))} where they had {@code random(…)}.
 *
 * <p>{@link org.djplus.graphwalker.DJPlus} and {@link org.djplus.graphwalker.DJ} are the generators.
 * {@link org.djplus.graphwalker.Runner} runs a suite and shrinks its failures.
 * {@link org.djplus.graphwalker.Suite} plans without walking.
 */
package org.djplus.graphwalker;
