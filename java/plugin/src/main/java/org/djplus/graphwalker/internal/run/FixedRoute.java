package org.djplus.graphwalker.internal.run;

import java.util.List;
import java.util.Optional;
import org.djplus.graphwalker.internal.bridge.Plan;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;

/** Just the given steps. It ends early where a guard is closed, or where test code has moved the run elsewhere. */
final class FixedRoute extends Route {
    FixedRoute(Models models, List<ModelElement> steps) {
        super(models);
        steps.forEach(step -> ahead.add(new Move(models.step(step.code()), false)));
    }

    @Override
    Move next() {
        Move move = ahead.peek();
        boolean isOpen = move == null || here() == null
            || models.follows(here(), move.step) && (!move.step.hasGuard() || LiveGuards.isOpenNow(move.step));
        return isOpen ? move : null;
    }

    @Override
    void pass(ModelElement step, boolean isMoved) {
        if (!ahead.isEmpty() && ahead.element().step == step) {
            ahead.remove();
        }
    }

    @Override
    boolean isOverruled() {
        return false;
    }

    @Override
    boolean isDone() {
        return ahead.isEmpty();
    }

    @Override
    Optional<Plan> plan() {
        return Optional.empty();
    }
}
