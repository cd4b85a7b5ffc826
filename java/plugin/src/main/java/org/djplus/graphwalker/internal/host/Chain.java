package org.djplus.graphwalker.internal.host;

import java.util.List;
import java.util.function.IntFunction;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.generator.CombinedPath;
import org.graphwalker.core.generator.PathGenerator;
import org.graphwalker.core.machine.Context;

/**
 * Generators that take turns, such as {@code a_star(…) djplus(…)}. GraphWalker's {@code CombinedPath} cannot serve:
 * it moves on for good when a generator says no, even if that was only to steer; it keeps its place when a client
 * restarts; and it throws once it has ended.
 */
public final class Chain extends CombinedPath {
    Driver driver;
    /** Gives the generator for a place anew, since a {@code reached_…} condition stays met for ever. */
    private final IntFunction<PathGenerator<?>> renewed;
    private int turn;

    public Chain(List<PathGenerator<?>> generators, IntFunction<PathGenerator<?>> renewed) {
        this.renewed = renewed;
        for (PathGenerator<?> generator : generators) {
            getPathGenerators().add(generator);
            driver = generator instanceof PlannedGenerator ? ((PlannedGenerator) generator).driver : driver;
        }
    }

    /** Takes over from one of GraphWalker's, which may be asking right now and must then ask no further. */
    static Chain adopt(CombinedPath given) {
        List<PathGenerator<?>> generators = OwnGenerators.partsOf(given);
        Chain chain = new Chain(generators, generators::get);
        chain.turn = turnOf(given);
        if (chain.active() instanceof PlannedGenerator) {
            given.getPathGenerators().subList(chain.turn + 1, generators.size()).clear();
        }
        Typed.inherit(given, chain);
        return chain;
    }

    /** A {@code CombinedPath} shows whose turn it is only by its stop condition. */
    static int turnOf(CombinedPath chain) {
        if (chain instanceof Chain) {
            return ((Chain) chain).turn;
        }
        try {
            StopCondition active = chain.getStopCondition();
            return (int) chain.getPathGenerators().stream().takeWhile(it -> it.getStopCondition() != active).count();
        } catch (IndexOutOfBoundsException ended) {
            return chain.getPathGenerators().size();
        }
    }

    /** Null once all have had their turn. */
    PathGenerator<?> active() {
        return turn < getPathGenerators().size() ? getPathGenerators().get(turn) : null;
    }

    /** False if there is no one to pass it to. */
    boolean passTurn() {
        turn = Math.min(turn + 1, getPathGenerators().size());
        return active() != null;
    }

    void rewind() {
        turn = 0;
        for (int place = 0; place < getPathGenerators().size(); place++) {
            if (!(getPathGenerators().get(place) instanceof PlannedGenerator)) {
                PathGenerator<?> generator = renewed.apply(place);
                generator.setContext(getContext());
                getPathGenerators().set(place, generator);
                // By name, since GraphWalker 4.3.0 has no such class.
                if (generator.getClass().getSimpleName().equals("PredefinedPath")) {
                    getContext().setPredefinedPathCurrentElementIndex(0);
                }
            }
        }
    }

    @Override
    public StopCondition getStopCondition() {
        return getPathGenerators().get(Math.min(turn, getPathGenerators().size() - 1)).getStopCondition();
    }

    @Override
    public boolean hasNextStep() {
        return Follower.hasNextStep(getContext(), driver);
    }

    @Override
    public Context getNextStep() {
        return Follower.takeStep(getContext(), driver);
    }
}
