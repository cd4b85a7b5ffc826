package org.djplus.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.djplus.hdl.Walk;
import org.graphwalker.core.event.EventType;
import org.graphwalker.core.generator.SingletonRandomGenerator;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.machine.MachineException;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.core.model.Edge.RuntimeEdge;
import org.graphwalker.dsl.antlr.generator.GeneratorFactory;
import org.graphwalker.io.factory.json.JsonContextFactory;

/** One generator with one stop condition on one model, walked with no system behind it to find the usable seeds. */
final class Trial {
    static final int SEEDS = 9;
    static final int MAX_STEPS = 20_000;

    final String generator;
    final String condition;
    /** The seeds whose walks were legal and ended, the shortest walk first. */
    final List<Integer> seeds = new ArrayList<>();

    private final Path model;
    private final Map<Integer, Integer> steps = new TreeMap<>();
    private final Map<Integer, Walk> walks = new TreeMap<>();
    private final Map<String, Integer> lost = new TreeMap<>();

    Trial(Path model, String generator, String condition) {
        this.model = model;
        this.generator = generator;
        this.condition = condition;
        for (int seed = 1; seed <= (generator.endsWith("random") ? SEEDS : 1); seed++) {
            attempt(seed);
        }
        seeds.sort(Comparator.comparing(steps::get));
    }

    /** New contexts that will take this seed's walk, if they are walked before anything else is. */
    List<Context> contexts(int seed) {
        List<Context> contexts;
        try {
            contexts = new JsonContextFactory().create(model);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        // The order in which djplus takes the classes that drive the bank. Another order gives another walk.
        contexts.sort(Comparator.comparing(each -> each.getModel().getName()));
        contexts.forEach(each -> each.setPathGenerator(GeneratorFactory.parse(generator + "(" + condition + ")")));
        SingletonRandomGenerator.setSeed(seed);
        return contexts;
    }

    /** This seed's walk, for a simulator. */
    Walk walk(int seed) {
        Walk walk = walks.computeIfAbsent(seed, unused -> Walk.of(contexts(seed)));
        checkSteps(seed, walk.steps());
        return walk;
    }

    void checkSteps(int seed, int taken) {
        if (taken != steps(seed)) {
            throw new IllegalStateException(generator + " took two different walks from the seed " + seed);
        }
    }

    int medianSeed() {
        return seeds.get((seeds.size() - 1) / 2);
    }

    int steps(int seed) {
        return steps.get(seed);
    }

    /** Why seeds were left out, or nothing. */
    String losses() {
        return lost.entrySet().stream().map(loss -> loss.getValue() + " " + loss.getKey())
                .collect(Collectors.joining(", "));
    }

    private void attempt(int seed) {
        Machine machine = new SimpleMachine(contexts(seed));
        boolean[] closed = {false};
        machine.addObserver((observed, element, type) -> closed[0] |= type == EventType.BEFORE_ELEMENT
                && element instanceof RuntimeEdge && !observed.getCurrentContext().isAvailable((RuntimeEdge) element));
        int taken = 0;
        try {
            for (; !closed[0] && taken <= MAX_STEPS && machine.hasNextStep(); taken++) {
                machine.getNextStep();
            }
        } catch (MachineException e) {
            if (!generator.endsWith("random")) {
                throw e;
            }
            lost.merge("found no path", 1, Integer::sum);
            return;
        }
        if (closed[0] || taken > MAX_STEPS) {
            lost.merge(closed[0] ? "took a closed edge" : "cut off", 1, Integer::sum);
        } else {
            seeds.add(seed);
            steps.put(seed, taken);
        }
    }
}
