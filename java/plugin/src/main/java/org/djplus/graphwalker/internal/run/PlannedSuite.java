package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.bridge.Json;
import org.djplus.graphwalker.internal.bridge.Plan;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.graphwalker.core.machine.Context;

/** A suite that is planned before any of its tests runs, each in a machine of its own. */
public final class PlannedSuite {
    public final Models models;
    public final Plan plan;
    final JsonObject request;
    private final List<List<ModelElement>> before;

    private PlannedSuite(Models models, JsonObject request, Plan plan, List<List<ModelElement>> before) {
        this.models = models;
        this.request = request;
        this.plan = plan;
        this.before = before;
    }

    public static PlannedSuite of(Models models, JsonObject request) {
        JsonObject progress = Json.object("attended", new JsonPrimitive(models.haveTestCode()));
        return new PlannedSuite(models, request, Plan.ask(Json.with(request, "progress", progress), models), List.of());
    }

    /** The suite for what these tests have left. */
    public static PlannedSuite after(List<List<ModelElement>> walked, Models models, JsonObject request) {
        return new PlannedSuite(models, request, new History().add(walked).planRest(request, models), walked);
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(plan.warnings);
        if (plan.more) {
            warnings.add("a suite that is planned ahead ignores length, time_duration and never");
        }
        return warnings;
    }

    /** Other contexts of the same models, which have taken no step. */
    public Models fresh(Collection<? extends Context> contexts) {
        Models fresh = models.sameIn(contexts).orElseThrow(
            () -> new DjplusException("the test was planned for other models: plan the suite again"));
        if (contexts.stream().map(Context::getProfiler).anyMatch(it -> it != null && it.getTotalVisitCount() > 0)) {
            throw new DjplusException("these contexts have already been walked: make new ones for each test");
        }
        return fresh;
    }

    /** The way through one test, by its place from 0. */
    public Route route(int test, Models fresh) {
        return PlannedRoute.through(plan.in(fresh), test, fresh, requestOf(test), historyOf(test));
    }

    History historyOf(int test) {
        return new History().add(before).add(plan.tests.subList(0, test));
    }

    /** A requirement is the duty of the first test that was planned to cover it, so no two rely on each other. */
    JsonObject requestOf(int test) {
        JsonObject share = Json.object("own", Json.steps(plan.tests.get(test)));
        share.add("later", Json.array(plan.tests.subList(test + 1, plan.tests.size()), Json::steps));
        return Json.with(request, "share", share);
    }
}
