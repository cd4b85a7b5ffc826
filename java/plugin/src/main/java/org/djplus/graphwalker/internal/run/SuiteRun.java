package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.bridge.Core;
import org.djplus.graphwalker.internal.bridge.Fault;
import org.djplus.graphwalker.internal.bridge.Faults;
import org.djplus.graphwalker.internal.bridge.Json;
import org.djplus.graphwalker.internal.bridge.Plan;
import org.djplus.graphwalker.internal.bridge.ReportFile;
import org.djplus.graphwalker.internal.bridge.Settings;
import org.djplus.graphwalker.internal.bridge.Trial;
import org.djplus.graphwalker.internal.host.Beginning;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.graphwalker.core.machine.Context;

/**
 * The tests of a suite, run with new contexts each. A test that fails has its failure shrunk, and then covers the rest
 * of its share around the fault. Tests may run in parallel.
 */
public final class SuiteRun {
    public final PlannedSuite suite;
    private final Supplier<List<Context>> contexts;
    private final Goals goals;
    private final Faults faults;
    private final Optional<Path> report;
    private final Optional<Path> save;
    /** What each failing walk has thrown, by its steps and kind. */
    private final Map<List<Object>, Throwable> thrown = new ConcurrentHashMap<>();
    private final List<List<ModelElement>> walked = new ArrayList<>();
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private volatile boolean startHasFailed;

    public SuiteRun(Contexts source, Map<String, String> settings) {
        List<Context> planned = source.toPlan();
        Models models = Models.of(planned);
        contexts = () -> source.toRun(planned);
        goals = new Goals(models, new Beginning(planned), planned);
        suite = PlannedSuite.of(models, goals.requests(settings).get());
        faults = new Faults(models, Json.with(goals.description(), "settings", Settings.forCore(settings)));
        report = path("report", settings);
        save = path("save", settings);
    }

    private static Optional<Path> path(String name, Map<String, String> settings) {
        return Optional.ofNullable(settings.get(name)).or(() -> Settings.get(name)).map(Path::of);
    }

    /** Test reports keep standard error, and a green suite must not hide what it leaves uncovered. */
    public void announce() {
        System.err.println("djplus planned " + suite.plan.summary.get(0)
            + suite.plan.coverage.stream().map(line -> "; " + line).collect(Collectors.joining()));
        warn(suite.warnings());
    }

    private void warn(List<String> warnings) {
        warnings.stream().filter(warned::add).forEach(warning -> System.err.println("djplus: " + warning));
    }

    /** Why no more tests should run, if none should. */
    public Optional<String> reasonToStop() {
        return startHasFailed ? Optional.of("the system does not start") : Optional.of(faults.found().size())
            .filter(count -> faults.isFull()).map(count -> "djplus.maxFailures is " + count);
    }

    public List<Fault> faults() {
        return faults.found();
    }

    /** What the fault's short walk has thrown. */
    public Throwable thrownBy(Fault fault) {
        return thrown.get(List.of(fault.steps, fault.kind));
    }

    /** Runs one test, by its place from 0. */
    public TestResult runTest(int test) {
        TestResult result = new TestResult(test + 1);
        History history = suite.historyOf(test);
        JsonObject request = suite.requestOf(test);
        Plan plan = suite.plan;
        Deque<Integer> waiting = new ArrayDeque<>(List.of(test));
        while (!waiting.isEmpty()) {
            Plan current = plan;
            int place = waiting.remove();
            Attempt attempt = new Attempt(suite, contexts, test + 1, fresh -> PlannedRoute
                .through(current.in(fresh), place, fresh, faults.with(request), history).endingWithItsTest());
            history.add(remember(attempt));
            if (!judge(attempt, result)) {
                break;
            }
            if (attempt.failedAt(Attempt.Stage.IN_STEP) || attempt.route.hasReplanned()) {
                plan = history.planRest(faults.with(request), suite.models);
                waiting.clear();
                IntStream.range(0, plan.tests.size()).forEach(waiting::add);
            }
        }
        if (plan != suite.plan) {
            warn(plan.warnings);
            plan.warnings.stream().filter(line -> !suite.plan.warnings.contains(line)).forEach(result.gaps::add);
        }
        writeReport();
        return result;
    }

    /** Says whether the test can go on. */
    private boolean judge(Attempt attempt, TestResult result) {
        if (attempt.failedAt(Attempt.Stage.IN_STEP) && !attempt.isCalledOff()) {
            keepFailure(attempt);
            result.faults.addAll(faults.file(attempt.steps, attempt.kind(), walk -> rerun(walk, result)));
            result.stoppedBecause = reasonToStop().orElse(null);
        } else if (attempt.failure != null) {
            endAt(attempt, result);
        }
        return result.stoppedBecause == null && (result.mishap == null || attempt.stage == Attempt.Stage.STOPPING);
    }

    private void endAt(Attempt attempt, TestResult result) {
        result.mishap = result.mishap == null ? attempt : result.mishap;
        if (attempt.stage == Attempt.Stage.STARTING && !attempt.isCalledOff()) {
            startHasFailed = true;
        }
    }

    /** A rerun may end on an edge, so what {@code @AfterExecution} makes of it is no verdict. */
    private Trial rerun(List<ModelElement> walk, TestResult result) {
        if (startHasFailed || Thread.currentThread().isInterrupted()) {
            return Trial.STOPPED;
        }
        Attempt attempt = new Attempt(suite, contexts, result.number, fresh -> new FixedRoute(fresh, walk));
        if (attempt.failedAt(Attempt.Stage.STARTING) || attempt.isCalledOff() && !attempt.isSkipped()) {
            endAt(attempt, result);
            return Trial.STOPPED;
        }
        int agreed = agreed(walk, attempt);
        if (attempt.failedAt(Attempt.Stage.IN_STEP) && agreed == attempt.steps.size()) {
            keepFailure(attempt);
            return attempt.isSkipped() ? Trial.blocked(agreed - 1) : Trial.failed(agreed - 1, attempt.kind());
        }
        return agreed == walk.size() ? Trial.PASSED : Trial.blocked(agreed);
    }

    /** How many of the walk's steps were begun as given. */
    private static int agreed(List<ModelElement> walk, Attempt attempt) {
        int mismatch = Arrays.mismatch(walk.toArray(), attempt.steps.toArray());
        return mismatch < 0 ? walk.size() : mismatch;
    }

    private void keepFailure(Attempt attempt) {
        thrown.put(List.of(attempt.steps, attempt.kind()), attempt.failure);
    }

    /** The steps that a text such as {@code v_Home,e_Search} stands for. */
    public List<ModelElement> parse(String walk) {
        JsonElement steps = Core.ask("walk", Json.with(goals.description(), "text", new JsonPrimitive(walk)));
        return Json.list(Json.object("steps", steps), "steps", code -> suite.models.step(code.getAsString()));
    }

    /** Runs just these steps, once. */
    public TestResult runWalk(List<ModelElement> walk) {
        TestResult result = new TestResult(1);
        Attempt attempt = new Attempt(suite, contexts, 1, fresh -> new FixedRoute(fresh, walk));
        int agreed = agreed(walk, attempt);
        if (attempt.failure == null && agreed < walk.size()) {
            attempt.stage = Attempt.Stage.BETWEEN_STEPS;
            attempt.failure = new DjplusException("the walk cannot go on to " + walk.get(agreed)
                + ": its guard is closed, or test code has moved the run");
        }
        result.mishap = attempt.failure == null ? null : attempt;
        return result;
    }

    private synchronized List<List<ModelElement>> remember(Attempt attempt) {
        List<List<ModelElement>> pieces = suite.models.cutAtMoves(attempt.steps);
        save.filter(folder -> attempt.failure == null)
            .ifPresent(folder -> WalkFile.write(pieces, goals.starts, folder));
        walked.addAll(pieces);
        return pieces;
    }

    private synchronized void writeReport() {
        report.ifPresent(file -> ReportFile.write(faults.with(goals.description()), walked, goals.criterion(), file));
    }
}
