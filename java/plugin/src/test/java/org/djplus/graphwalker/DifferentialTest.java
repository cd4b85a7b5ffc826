package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.graphwalker.core.event.EventType;
import org.graphwalker.core.generator.SingletonRandomGenerator;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionStatus;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.machine.MachineException;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.core.model.Action;
import org.graphwalker.core.model.Edge.RuntimeEdge;
import org.graphwalker.core.model.Element;
import org.graphwalker.core.statistics.Execution;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs {@code random} and {@code djplus} on the same random models, with the same unruly test code. */
@Tag("once")
class DifferentialTest {
    private static final String[] VERTICES = {"A", "B", "C", "S1", "S2"};
    private static final String[] GUARDS = {"", "", "", " [ready]", " [!ready]", " [n == 2]", " [n > 0 && ready]"};
    private static final String[] ACTIONS = {"", "", "", " / n = (n + 1) % 3", " / n = 0"};
    private static final String[] DATA = {"ready = true", "ready = true", "ready = !ready", "n = 2", "n++"};
    private static final int RANDOM_STEPS = 150;
    private static final int MOST_STEPS = 200_000;

    /** One run. It checks each edge against where the machine stands, by its own record of steps and moves. */
    private static final class Trial {
        final Set<String> covered = new TreeSet<>();
        final List<Context> contexts = new ArrayList<>();
        final List<String> trace = new ArrayList<>();
        final Map<String, Integer> visits = new HashMap<>();
        final Map<String, IntConsumer> afterwards = new HashMap<>();
        final int restartAt;
        final boolean isJudged;
        Machine machine;
        Element standsOn;
        Element sentTo;
        int test = 1;

        Trial(int seed, String generator) {
            Random random = new Random(seed * 7919L);
            isJudged = !generator.startsWith("random");
            for (int model = 0, models = 1 + random.nextInt(3); model < models; model++) {
                Sketch sketch = Sketch.model("M" + model).action("ready = false; n = 0");
                String suffix = "_" + model;
                for (int edge = 0, edges = 3 + random.nextInt(6); edge < edges; edge++) {
                    sketch.add("e" + edge + suffix + ": " + (edge == 0 ? "A" : pick(VERTICES, random)) + suffix + " -> "
                        + pick(VERTICES, random) + suffix + (edge == 0 ? "" : pick(GUARDS, random))
                        + pick(ACTIONS, random));
                }
                sketch.start(model == 0 || random.nextInt(3) == 0 ? "A" + suffix : null);
                Scripted context = sketch.in(new Scripted(), generator);
                contexts.add(context);
                IntStream.range(0, random.nextInt(4)).forEach(rule -> addTestCode(context, random));
            }
            Collections.shuffle(contexts, random);
            restartAt = random.nextInt(4) == 0 ? 1 + random.nextInt(12) : -1;
        }

        static <T> T pick(T[] choices, Random random) {
            return choices[random.nextInt(choices.length)];
        }

        void addTestCode(Scripted context, Random random) {
            Element[] elements = context.getModel().getElements().toArray(new Element[0]);
            String name = pick(elements, random).getName();
            Element other = pick(context.getModel().getVertices().toArray(new Element[0]), random);
            int due = 1 + random.nextInt(3);
            IntPredicate isDue = random.nextInt(3) == 0 ? visit -> visit >= due : visit -> visit == due;
            String data = pick(DATA, random);
            Runnable[] deeds = {
                () -> context.execute(new Action(data)),
                () -> context.execute(new Action(data)),
                () -> standsOn = context.setCurrentElement(other).getCurrentElement(),
                () -> sentTo = context.setNextElement(other).getNextElement()};
            Runnable deed = pick(deeds, random);
            if (random.nextInt(5) == 0) {
                context.on(name, () -> assertFalse(isDue.test(visits.get(name)), "a known bug"));
            } else {
                afterwards.put(name, visit -> (isDue.test(visit) ? deed : (Runnable) () -> { }).run());
            }
        }

        void begin() {
            machine = new SimpleMachine(contexts);
            standsOn = null;
            sentTo = null;
            test = 1;
            covered.clear();
            machine.addObserver((source, element, type) -> {
                if (type == EventType.BEFORE_ELEMENT) {
                    check(element);
                } else {
                    afterwards.getOrDefault(element.getName(), visit -> { }).accept(visits.get(element.getName()));
                }
            });
        }

        void check(Element element) {
            boolean begins = standsOn == null || Tests.number(machine) != test;
            trace.add((begins ? "| " : "") + element.getName());
            if (element instanceof RuntimeEdge) {
                RuntimeEdge edge = (RuntimeEdge) element;
                covered.add(edge.getName());
                assertTrue(!isJudged || !begins && edge.getSourceVertex().equals(standsOn), this::toString);
                assertTrue(machine.getCurrentContext().isAvailable(edge), this::toString);
            } else if (isJudged && !begins && standsOn instanceof RuntimeEdge && sentTo == null) {
                assertEquals(((RuntimeEdge) standsOn).getTargetVertex(), element, this::toString);
            }
            assertTrue(!isJudged || begins || sentTo == null || sentTo.equals(element), this::toString);
            visits.merge(element.getName(), 1, Integer::sum);
            test = Tests.number(machine);
            standsOn = element;
            sentTo = null;
        }

        /** Says whether the run ended within so many steps. */
        boolean walk(int limit) {
            begin();
            for (int step = 0; step < limit; step++) {
                if (step == restartAt && machine.getProfiler().getTotalVisitCount() > 0) {
                    Execution first = machine.getProfiler().getExecutionPath().get(0);
                    first.getContext().setNextElement(first.getElement());
                    contexts.forEach(context -> context.setExecutionStatus(ExecutionStatus.NOT_EXECUTED));
                    begin();
                }
                if (!machine.hasNextStep()) {
                    return true;
                }
                try {
                    machine.getNextStep();
                } catch (MachineException thrown) {
                    if (!(thrown.getCause() instanceof AssertionError && thrown.getMessage().contains("known bug"))) {
                        assertFalse(isJudged, () -> thrown + " in " + this);
                        return true;
                    }
                    thrown.getContext().setExecutionStatus(ExecutionStatus.EXECUTING);
                }
            }
            return false;
        }

        @Override
        public String toString() {
            return String.join(" ", trace.subList(Math.max(0, trace.size() - 60), trace.size()));
        }
    }

    @Test
    void djplusCoversOrReportsWhatRandomCovers() {
        int byRandom = 0;
        int onlyReported = 0;
        for (int seed = 0; seed < Integer.getInteger("seeds", 80); seed++) {
            SingletonRandomGenerator.setSeed(seed + 1);
            Trial random = new Trial(seed, "random(never)");
            random.walk(RANDOM_STEPS);
            Trial planned = new Trial(seed, "djplus(edge_coverage(100))");
            String label = "seed " + seed + ": ";
            String warnings = Assertions.assertDoesNotThrow(() -> Walk.warningsOf(
                () -> assertTrue(planned.walk(MOST_STEPS), () -> "it does not end: " + planned)), label);
            for (Context context : planned.contexts) {
                for (RuntimeEdge edge : context.getModel().getEdges()) {
                    boolean isReported = warnings.contains("warning: edge \"" + edge.getName() + "\"")
                        || warnings.contains("no test can enter model \"" + context.getModel().getName() + "\"");
                    assertTrue(planned.covered.contains(edge.getName()) || isReported,
                        label + edge.getName() + " is hidden in " + planned + "\n" + warnings);
                }
            }
            byRandom += random.covered.size();
            random.covered.removeAll(planned.covered);
            onlyReported += random.covered.size();
        }
        // To report everything and walk nothing would keep the promise too.
        assertTrue(byRandom > 100 && onlyReported * 25 < byRandom, onlyReported + " of " + byRandom + " only reported");
    }
}
