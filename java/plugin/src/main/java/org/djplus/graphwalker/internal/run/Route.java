package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.bridge.Json;
import org.djplus.graphwalker.internal.bridge.LiveValues;
import org.djplus.graphwalker.internal.bridge.Plan;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.graphwalker.core.model.Edge.RuntimeEdge;

/**
 * The steps walked and the steps ahead. The live context is the judge: when it disagrees with the plan about a guard or
 * a stop condition, or the machine takes another step than the planned one, the rest is planned again.
 */
public final class Route {
    private final Models models;
    private final Supplier<JsonObject> request;
    private final BooleanSupplier goalsChanged;
    private final List<List<ModelElement>> walked = new ArrayList<>();
    private final Deque<Move> ahead = new ArrayDeque<>();
    private final List<ModelElement> refused = new ArrayList<>();
    /** The edges that the plan believes shut, by the first copy of their source. */
    private final Map<ModelElement, List<ModelElement>> probes = new HashMap<>();
    /** The tests of the same suite that other machines walk. */
    private List<List<ModelElement>> elsewhere = List.of();
    private Plan plan;
    private boolean outdated = true;
    private boolean single;
    private int taken;
    /** The steps that came before the one at which this route took over; negative until it has. */
    private int since = -1;
    /** How many steps had been taken when the plan was made. */
    private int plannedAt;

    // What the live context has said since the last step. It is asked once, as a guard may be random.
    private final Set<ModelElement> open = new LinkedHashSet<>();
    private final Set<ModelElement> closed = new LinkedHashSet<>();
    private final Set<ModelElement> probed = new HashSet<>();
    private JsonArray judgedBy;

    public Route(Models models, Supplier<JsonObject> request, BooleanSupplier goalsChanged) {
        this.models = models;
        this.request = request;
        this.goalsChanged = goalsChanged;
    }

    /** A route through one test of a plan, which leaves to the other tests what they cover. */
    public static Route through(Plan plan, int test, Models models, JsonObject request) {
        Route route = new Route(models, request::deepCopy, () -> false);
        route.single = true;
        route.elsewhere = new ArrayList<>(plan.tests);
        route.follow(plan, List.of(route.elsewhere.remove(test)));
        return route;
    }

    public List<List<ModelElement>> walked() {
        return walked;
    }

    /** The step that the run stands on; null before the first. */
    public ModelElement here() {
        List<ModelElement> test = walked.isEmpty() ? null : walked.get(walked.size() - 1);
        return test == null ? null : test.get(test.size() - 1);
    }

    public List<String> warnings() {
        return plan == null ? List.of() : plan.warnings;
    }

    /** Whether the warnings cannot wait for the end, by when the live context may have proved some of them wrong. */
    public boolean mayNeverEnd() {
        return plan != null && plan.more;
    }

    public double fractionWalked() {
        return ahead.isEmpty() ? Math.min(taken, 1) : (double) taken / (taken + ahead.size());
    }

    public void record(ModelElement step, boolean beginsTest) {
        if (beginsTest || walked.isEmpty()) {
            walked.add(new ArrayList<>());
        }
        walked.get(walked.size() - 1).add(step);
        taken++;
        Move planned = ahead.poll();
        outdated |= planned == null || planned.step != step;
        forgetVerdicts();
    }

    private void forgetVerdicts() {
        open.clear();
        closed.clear();
        probed.clear();
        judgedBy = null;
    }

    /** Whether test code has changed a variable since {@link #next} found a guard open. If so, ask it again. */
    public boolean isOverruled() {
        boolean overruled = judgedBy != null && !judgedBy.equals(LiveValues.read(plan.watch, models));
        if (overruled) {
            forgetVerdicts();
        }
        return overruled;
    }

    /** The move to make now, through no closed guard; null when nothing is left to do. */
    public Move next() {
        if (since < 0) {
            since = Math.max(0, taken - 1);
        }
        if (plan == null && taken <= 1) {
            planFromStart();
        }
        ModelElement here = here();
        if (here == null) {
            return ahead.peek();
        }
        if (here.isEdge()) {
            return new Move(models.target(here), false);
        }
        outdated |= goalsChanged.getAsBoolean();
        // Test code may have opened a guard that the run has not come past since.
        outdated = outdated || ahead.isEmpty() && !single && (plan.more || !plan.probe.isEmpty() && plannedAt < taken);
        while (true) {
            if (outdated) {
                planFromHere();
            }
            Move move = ahead.peek();
            outdated = findsOpenProbe(here) || move != null && !move.restarts && isRefused(move.step);
            if (!outdated) {
                judgedBy = move != null && !move.restarts && move.step.hasGuard()
                    ? LiveValues.read(plan.watch, models) : null;
                return move;
            }
        }
    }

    private boolean isRefused(ModelElement step) {
        if (!step.hasGuard() || open.contains(step)) {
            return false;
        }
        if (closed.contains(step)) {
            throw new DjplusException("the plan leads through " + step + ", whose guard is closed");
        }
        try {
            (step.context.isAvailable((RuntimeEdge) step.element()) ? open : closed).add(step);
        } catch (RuntimeException e) {
            throw new DjplusException("the guard of " + step + " did not give true or false: " + e.getMessage(), e);
        }
        return closed.contains(step) && refused.add(step);
    }

    private boolean findsOpenProbe(ModelElement here) {
        boolean found = false;
        for (ModelElement edge : probes.getOrDefault(models.copies(here).get(0), List.of())) {
            found |= !closed.contains(edge) && probed.add(edge) && isOpenNow(edge) && open.add(edge);
        }
        return found;
    }

    /** A guard that the plan avoids must not fail the run, whatever it throws. */
    public static boolean isOpenNow(ModelElement edge) {
        try {
            return edge.context.isAvailable((RuntimeEdge) edge.element());
        } catch (RuntimeException e) {
            return false;
        }
    }

    /** The machine may have taken the start element without asking. That changes nothing about the suite. */
    private void planFromStart() {
        goalsChanged.getAsBoolean();
        Plan first = Plan.ask(requestWith(new JsonObject()), models);
        follow(first, first.tests);
        if (taken == 1) {
            ahead.poll();
        }
    }

    private void planFromHere() {
        List<List<ModelElement>> tests = new ArrayList<>(elsewhere);
        tests.addAll(walked);
        JsonObject progress = Json.object("tests", Json.array(tests, Json::steps));
        progress.addProperty("since", since);
        progress.add("variables", LiveValues.read(plan == null ? List.of() : plan.watch, models));
        progress.add("refused", numbers(refused));
        progress.add("closed", numbers(closed));
        progress.add("open", numbers(open));
        JsonObject again = requestWith(progress);
        if (plan != null) {
            // The suite is split once.
            again.add("settings", again.get("settings").deepCopy());
            again.getAsJsonObject("settings").remove("tests");
        }
        Plan rest = Plan.ask(again, models);
        follow(rest, rest.tests);
    }

    private JsonObject requestWith(JsonObject progress) {
        progress.addProperty("attended", models.haveTestCode());
        JsonObject whole = request.get();
        whole.add("progress", progress);
        return whole;
    }

    private static JsonArray numbers(Iterable<ModelElement> edges) {
        return Json.array(edges, (ModelElement edge) -> new JsonPrimitive(edge.index));
    }

    private void follow(Plan next, List<List<ModelElement>> tests) {
        if (plan == null && !single) {
            next.summary.forEach(Log::info);
        }
        ahead.clear();
        boolean restarts = (plan != null || taken > 1) && !next.continues;
        for (List<ModelElement> test : tests) {
            for (int i = 0; i < test.size(); i++) {
                ahead.add(new Move(test.get(i), restarts && i == 0));
            }
            restarts = true;
        }
        probes.clear();
        for (ModelElement edge : next.probe) {
            if (models.source(edge) != null) {
                probes.computeIfAbsent(models.copies(models.source(edge)).get(0), key -> new ArrayList<>()).add(edge);
            }
        }
        plan = next;
        plannedAt = taken;
        outdated = false;
    }
}
