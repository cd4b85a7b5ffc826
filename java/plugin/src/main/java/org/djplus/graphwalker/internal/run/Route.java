package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.djplus.graphwalker.internal.bridge.Json;
import org.djplus.graphwalker.internal.bridge.LiveValues;
import org.djplus.graphwalker.internal.bridge.Plan;
import org.djplus.graphwalker.internal.host.Callers;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;

/**
 * The steps walked and the steps ahead. The live context is the judge: when it disagrees with the plan about a guard or
 * a stop condition, or the machine takes another step than the planned one, the rest is planned again.
 */
public final class Route {
    private final Models models;
    private final Supplier<JsonObject> request;
    private final BooleanSupplier goalsChanged;
    /** Whether test code runs with the walk. Any client is test code. */
    private final boolean attended;
    /** A list for each test, and a new one wherever test code has moved the run. */
    private final List<List<ModelElement>> walked = new ArrayList<>();
    private final Deque<Move> ahead = new ArrayDeque<>();
    private final Refusals refusals = new Refusals();
    private final LiveGuards guards = new LiveGuards();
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
    /** The variables when the next move's guard was found open; null if it has none. */
    private JsonArray judgedBy;

    Route(Models models, Supplier<JsonObject> request, BooleanSupplier goalsChanged) {
        this.models = models;
        this.request = request;
        this.goalsChanged = goalsChanged;
        attended = models.haveTestCode() || Callers.isClient();
    }

    /** A route through one test of a plan, which leaves to the other tests what they cover. */
    public static Route through(Plan plan, int test, Models models, JsonObject request) {
        Route route = new Route(models, () -> request, () -> false);
        route.single = true;
        route.elsewhere = new ArrayList<>(plan.tests);
        route.follow(plan, List.of(route.elsewhere.remove(test)));
        return route;
    }

    List<List<ModelElement>> walked() {
        return walked;
    }

    /** The step that the run stands on; null before the first. */
    ModelElement here() {
        List<ModelElement> test = walked.isEmpty() ? null : walked.get(walked.size() - 1);
        return test == null ? null : test.get(test.size() - 1);
    }

    /** The latest plan; empty before the first. */
    Optional<Plan> plan() {
        return Optional.ofNullable(plan);
    }

    long edgesAhead() {
        return ahead.stream().filter(move -> move.step.isEdge()).count();
    }

    boolean isDone() {
        return ahead.isEmpty() && !outdated && !plan.more;
    }

    /** The share of the steps that are taken, counting some that are not yet recorded. */
    double fractionWalked(int unrecorded) {
        return Math.min(1, (double) (taken + unrecorded) / Math.max(1, taken + ahead.size()));
    }

    /** Takes note of a step, or of the vertex on which test code has put the run. */
    void record(ModelElement step, boolean beginsTest) {
        ModelElement here = here();
        forgetVerdicts();
        if (step == here && !beginsTest) {
            // The machine repeats its current element when an ExceptionStrategy swallows a failure to move.
            return;
        }
        boolean isMoved = here != null && !beginsTest && !models.follows(here, step);
        if (isMoved && plan != null) {
            refusals.moved(here, ahead, plan.more);
        }
        if (here == null || beginsTest || isMoved) {
            walked.add(new ArrayList<>());
        }
        walked.get(walked.size() - 1).add(step);
        taken++;
        outdated |= isMoved || ahead.isEmpty() || ahead.element().step != step;
        if (!outdated) {
            ahead.remove();
        }
    }

    private void forgetVerdicts() {
        guards.forget();
        judgedBy = null;
    }

    /** Whether test code has changed a variable since {@link #next} found a guard open. If so, ask it again. */
    boolean isOverruled() {
        boolean overruled = judgedBy != null && !judgedBy.equals(LiveValues.read(plan.watch, models));
        if (overruled) {
            forgetVerdicts();
        }
        return overruled;
    }

    /** The move to make now, through no closed guard; null when nothing is left to do. */
    Move next() {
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
            boolean isGuarded = move != null && !move.restarts && move.step.hasGuard();
            outdated = guards.findsOpen(probes.getOrDefault(models.copies(here).get(0), List.of()));
            if (!outdated && isGuarded && !guards.isOpen(move.step)) {
                refusals.shut(move.step, LiveValues.read(plan.readBy(move.step), models));
                outdated = true;
                if (guards.failure != null) {
                    return new Move(move.step, false, guards.failure);
                }
            }
            if (!outdated) {
                judgedBy = isGuarded ? LiveValues.read(plan.watch, models) : null;
                return move;
            }
        }
    }

    /** The machine may have taken the start element without asking. That changes nothing about the suite. */
    private void planFromStart() {
        goalsChanged.getAsBoolean();
        Plan first = Plan.ask(requestWith(new JsonObject()), models);
        follow(first, first.tests);
        if (taken == 1) {
            Move planned = ahead.poll();
            outdated = planned != null && planned.step != here();
        }
    }

    private void planFromHere() {
        List<List<ModelElement>> tests = new ArrayList<>(elsewhere);
        tests.addAll(walked);
        JsonObject progress = Json.object("tests", Json.array(tests, Json::steps));
        progress.addProperty("since", since);
        progress.add("variables", LiveValues.read(plan == null ? List.of() : plan.watch, models));
        progress.add("refused", numbers(refusals.edges));
        progress.add("closed", numbers(guards.closed));
        progress.add("open", numbers(guards.open));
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
        progress.addProperty("attended", attended);
        return Json.with(request.get(), "progress", progress);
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
