package org.djplus.graphwalker.internal.bridge;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.djplus.graphwalker.PathCoverage;
import org.graphwalker.core.condition.AlternativeCondition;
import org.graphwalker.core.condition.CombinedCondition;
import org.graphwalker.core.condition.CoverageStopConditionBase;
import org.graphwalker.core.condition.DependencyEdgeCoverage;
import org.graphwalker.core.condition.EdgeCoverage;
import org.graphwalker.core.condition.Length;
import org.graphwalker.core.condition.ReachedEdge;
import org.graphwalker.core.condition.ReachedSharedState;
import org.graphwalker.core.condition.ReachedStopCondition;
import org.graphwalker.core.condition.ReachedVertex;
import org.graphwalker.core.condition.RequirementCoverage;
import org.graphwalker.core.condition.StopCondition;
import org.graphwalker.core.condition.TimeDuration;
import org.graphwalker.core.condition.VertexCoverage;
import org.graphwalker.core.machine.Context;

/** What GraphWalker's stop conditions mean to a plan. */
public final class Conditions {
    private Conditions() {
    }

    /** The operands of {@code and} or {@code or}; null for any other condition. */
    public static List<StopCondition> operands(StopCondition condition) {
        if (condition instanceof CombinedCondition) {
            return ((CombinedCondition) condition).getStopConditions();
        }
        if (condition instanceof AlternativeCondition) {
            return ((AlternativeCondition) condition).getStopConditions();
        }
        return null;
    }

    public static Stream<StopCondition> leaves(StopCondition condition) {
        List<StopCondition> operands = operands(condition);
        return operands == null ? Stream.of(condition) : operands.stream().flatMap(Conditions::leaves);
    }

    /** The truth of a condition, given the truth of its leaves. */
    private static boolean holds(StopCondition condition, Predicate<StopCondition> leaf) {
        List<StopCondition> operands = operands(condition);
        if (operands == null) {
            return leaf.test(condition);
        }
        Predicate<StopCondition> operand = each -> holds(each, leaf);
        return condition instanceof CombinedCondition
            ? operands.stream().allMatch(operand) : operands.stream().anyMatch(operand);
    }

    public static JsonElement toJson(StopCondition condition, Predicate<StopCondition> isMetNow) {
        List<StopCondition> operands = operands(condition);
        if (operands != null) {
            return Json.object(condition instanceof CombinedCondition ? "all" : "any",
                Json.array(operands, (StopCondition operand) -> toJson(operand, isMetNow)));
        }
        return planned(condition).orElseGet(() -> Json.object("live", new JsonPrimitive(isMetNow.test(condition))));
    }

    /** Whether only the run can judge this leaf. */
    public static boolean isLive(StopCondition leaf) {
        return planned(leaf).isEmpty();
    }

    private static Optional<JsonObject> planned(StopCondition leaf) {
        if (criterion(leaf) != null) {
            JsonObject coverage = Json.object("criterion", new JsonPrimitive(criterion(leaf)));
            coverage.addProperty("percent", percent(leaf));
            return Optional.of(Json.object("coverage", coverage));
        }
        if (leaf instanceof RequirementCoverage) {
            return Optional.of(Json.object("requirements", new JsonPrimitive(percent(leaf))));
        }
        if (leaf instanceof DependencyEdgeCoverage) {
            int dependency = ((DependencyEdgeCoverage) leaf).getDependency();
            return Optional.of(Json.object("dependency", new JsonPrimitive(dependency)));
        }
        String reached = leaf instanceof ReachedVertex ? "reachedVertex"
            : leaf instanceof ReachedEdge ? "reachedEdge"
            : leaf instanceof ReachedSharedState ? "reachedSharedState" : null;
        return Optional.ofNullable(reached).map(key -> Json.object(key, new JsonPrimitive(leaf.getValue())));
    }

    /** The core's name for what a leaf covers; null if it is not a coverage of the graph. */
    public static String criterion(StopCondition leaf) {
        if (leaf instanceof PathCoverage) {
            return ((PathCoverage) leaf).criterion();
        }
        return leaf instanceof VertexCoverage ? "vertex" : leaf instanceof EdgeCoverage ? "edge" : null;
    }

    private static int percent(StopCondition leaf) {
        return ((CoverageStopConditionBase) leaf).getPercent();
    }

    /** Whether a plan for this condition takes every edge that can be taken. */
    public static boolean takesEveryEdge(StopCondition condition) {
        return !holds(condition, leaf -> criterion(leaf) == null || !criterion(leaf).contains("edge")
            || percent(leaf) < 100);
    }

    /** Whether a condition asks only for vertices and edges, as the one that Studio gives every new model does. */
    public static boolean isPlainCoverage(StopCondition condition) {
        return leaves(condition).allMatch(leaf -> leaf instanceof EdgeCoverage || leaf instanceof VertexCoverage);
    }

    /** Like {@code isFulfilled}, which is false whenever the run stands in another model than the condition's. */
    public static boolean isMet(StopCondition condition) {
        return holds(condition, leaf -> {
            Context context = leaf.getContext();
            if (leaf instanceof ReachedStopCondition) {
                return ((ReachedStopCondition) leaf).getTargetElements().stream()
                    .anyMatch(target -> context.getProfiler().isVisited(context, target));
            }
            if (leaf instanceof Length || leaf instanceof TimeDuration || !isLive(leaf)) {
                // Nothing out of nothing is NaN, and is met.
                return !(leaf.getFulfilment() < StopCondition.FULFILLMENT_LEVEL);
            }
            return leaf.isFulfilled();
        });
    }
}
