package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.djplus.graphwalker.internal.bridge.Core;
import org.djplus.graphwalker.internal.bridge.Json;
import org.djplus.graphwalker.internal.bridge.LiveValues;
import org.djplus.graphwalker.internal.bridge.Plan;
import org.djplus.graphwalker.internal.host.Callers;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;

/**
 * A route that the core plans. The live context is the judge: when it disagrees with the plan about a guard or a stop
 * condition, or the machine takes another step than the planned one, the rest is planned again.
 */
final class PlannedRoute extends Route {
    /** A step pays for planning so many edges. */
    private static final int EDGES_PER_STEP = 2;

    private final Supplier<JsonObject> request;
    private final BooleanSupplier goalsChanged;
    private final History history;
    /** Whether test code runs with the walk. Any client is test code. */
    private final boolean attended;
    private final LiveGuards guards = new LiveGuards();
    /** The edges that the plan believes shut, by the first copy of their source. */
    private final Map<ModelElement, List<ModelElement>> probes = new HashMap<>();
    private Plan plan;
    private boolean outdated = true;
    /** The plan of which the route was given one test; null if it plans a whole suite itself. */
    private Plan given;
    /** The steps that came before the one at which this route took over; negative until it has. */
    private int since = -1;
    /** How many steps had been taken when the plan was made. */
    private int plannedAt;
    /** An edge for each refusal by its variables since then, until that edge is taken. */
    private final List<ModelElement> lateRefusals = new ArrayList<>();
    /** Whether a repair has left something to the next plan. */
    private boolean hasPostponed;
    private boolean isRepaired;
    /** The variables when the next move's guard was found open; null if it has none. */
    private JsonArray judgedBy;
    private boolean endsWithItsTest;

    PlannedRoute(Models models, Supplier<JsonObject> request, BooleanSupplier goalsChanged, History history) {
        super(models);
        this.request = request;
        this.goalsChanged = goalsChanged;
        this.history = history;
        attended = models.haveTestCode() || Callers.isClient();
    }

    /** A route that begins with one test of a plan. */
    static PlannedRoute through(Plan plan, int test, Models models, JsonObject request, History history) {
        PlannedRoute route = new PlannedRoute(models, () -> request, () -> false, history);
        route.follow(plan, List.of(plan.tests.get(test)));
        route.given = plan;
        return route;
    }

    /** Leaves to the caller any further test that a new plan has, and what that plan leaves out. */
    PlannedRoute endingWithItsTest() {
        endsWithItsTest = true;
        return this;
    }

    @Override
    boolean leavesWarningsToCaller() {
        return endsWithItsTest;
    }

    @Override
    boolean hasReplanned() {
        return plan != given || isRepaired;
    }

    @Override
    Optional<Plan> plan() {
        return Optional.ofNullable(plan);
    }

    @Override
    boolean isDone() {
        return ahead.isEmpty() && !outdated && !plan.more && !hasPostponed;
    }

    @Override
    void record(ModelElement step, boolean beginsTest) {
        forgetVerdicts();
        super.record(step, beginsTest);
    }

    @Override
    void pass(ModelElement step, boolean isMoved) {
        lateRefusals.removeIf(step::equals);
        if (isMoved && plan != null) {
            history.refusals.moved(here(), ahead, plan.more);
        }
        outdated |= isMoved || ahead.isEmpty() || ahead.element().step != step;
        if (!outdated) {
            ahead.remove();
        }
    }

    private void forgetVerdicts() {
        guards.forget();
        judgedBy = null;
    }

    @Override
    boolean isOverruled() {
        boolean overruled = judgedBy != null && !judgedBy.equals(LiveValues.read(plan.watch, models));
        if (overruled) {
            forgetVerdicts();
        }
        return overruled;
    }

    @Override
    Move next() {
        if (since < 0) {
            since = Math.max(0, taken() - 1);
        }
        if (plan == null && taken() <= 1) {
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
        while (true) {
            if (outdated || ahead.isEmpty() && mayHaveMore()) {
                planFromHere();
            }
            Move move = ahead.peek();
            boolean isGuarded = move != null && !move.restarts && move.step.hasGuard();
            outdated = guards.findsOpen(probes.getOrDefault(models.copies(here).get(0), List.of()));
            if (!outdated && isGuarded && !guards.isOpen(move.step)) {
                JsonArray values = LiveValues.read(plan.readBy(move.step), models);
                if (history.refusals.shut(move.step, values) && LiveValues.hasValue(values)) {
                    lateRefusals.add(move.step);
                }
                outdated = guards.failure != null || isWorthAPlan(move.step) || !repair();
                if (guards.failure != null) {
                    return new Move(move.step, false, guards.failure);
                }
            } else if (!outdated) {
                judgedBy = isGuarded ? LiveValues.read(plan.watch, models) : null;
                return move != null && move.restarts && endsWithItsTest ? null : move;
            }
        }
    }

    /** At the plan's end, test code may also have opened a guard that the run has not come past since. */
    private boolean mayHaveMore() {
        return hasPostponed || given == null && (plan.more || !plan.probe.isEmpty()) && plannedAt < taken();
    }

    /**
     * Variables that keep one edge shut may keep others shut too, which only a plan heeds. A plan costs more the larger
     * the model is, so the steps since the last one must have paid for it.
     */
    private boolean isWorthAPlan(ModelElement refused) {
        return lateRefusals.contains(refused) && taken() - plannedAt >= models.edges.size() / EDGES_PER_STEP;
    }

    /** Asks for a way round the edge just refused, which costs far less than a plan. Says whether there is one. */
    private boolean repair() {
        List<List<ModelElement>> tests = new ArrayList<>();
        for (Move move : ahead) {
            if (tests.isEmpty() || move.restarts) {
                tests.add(new ArrayList<>());
            }
            tests.get(tests.size() - 1).add(move.step);
        }
        JsonObject rest = Json.object("tests", Json.array(tests, Json::steps));
        rest.add("refused", numbers(lateRefusals));
        JsonElement answer = Core.ask("repair", Json.with(requestFromHere(), "rest", rest));
        if (!answer.isJsonNull()) {
            JsonObject repair = answer.getAsJsonObject();
            setAhead(Plan.testsOf(repair, models), !Json.flag(repair, "continues"));
            isRepaired = true;
            hasPostponed |= Json.flag(repair, "postpones");
        }
        return !answer.isJsonNull();
    }

    /** The machine may have taken the start element without asking. That changes nothing about the suite. */
    private void planFromStart() {
        goalsChanged.getAsBoolean();
        Plan first = Plan.ask(requestWith(new JsonObject()), models);
        first.summary.forEach(Log::info);
        follow(first, first.tests);
        if (taken() == 1) {
            Move planned = ahead.poll();
            outdated = planned != null && planned.step != here();
        }
    }

    private void planFromHere() {
        Plan rest = Plan.ask(requestFromHere(), models);
        if (plan == null) {
            rest.summary.forEach(Log::info);
        }
        follow(rest, rest.tests);
    }

    private JsonObject requestFromHere() {
        JsonObject progress = history.progressWith(walked());
        progress.addProperty("since", since);
        progress.add("variables", LiveValues.read(plan == null ? List.of() : plan.watch, models));
        progress.add("closed", numbers(guards.closed));
        progress.add("open", numbers(guards.open));
        return plan == null ? requestWith(progress) : Plan.unsplit(requestWith(progress));
    }

    private JsonObject requestWith(JsonObject progress) {
        progress.addProperty("attended", attended);
        return Json.with(request.get(), "progress", progress);
    }

    private static JsonArray numbers(Iterable<ModelElement> edges) {
        return Json.array(edges, (ModelElement edge) -> new JsonPrimitive(edge.index));
    }

    private void setAhead(List<List<ModelElement>> tests, boolean beginsWithNewTest) {
        ahead.clear();
        boolean restarts = beginsWithNewTest;
        for (List<ModelElement> test : tests) {
            for (int i = 0; i < test.size(); i++) {
                ahead.add(new Move(test.get(i), restarts && i == 0));
            }
            restarts = true;
        }
    }

    private void follow(Plan next, List<List<ModelElement>> tests) {
        setAhead(tests, (plan != null || taken() > 1) && !next.continues);
        probes.clear();
        for (ModelElement edge : next.probe) {
            if (models.source(edge) != null) {
                probes.computeIfAbsent(models.copies(models.source(edge)).get(0), key -> new ArrayList<>()).add(edge);
            }
        }
        plan = next;
        plannedAt = taken();
        lateRefusals.clear();
        hasPostponed = false;
        outdated = false;
    }
}
