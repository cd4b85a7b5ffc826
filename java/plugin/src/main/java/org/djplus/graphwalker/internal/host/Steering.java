package org.djplus.graphwalker.internal.host;

import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionStatus;
import org.graphwalker.core.machine.RequirementStatus;
import org.graphwalker.core.model.Element;

/**
 * Makes {@code SimpleMachine} take a given step, with no random pick among shared vertices.
 *
 * <p>The machine asks its contexts in turn whether they have a step, marks each that says no as completed, and moves to
 * the first that says yes if that one has a next element. So to change model, the others say no, and the owner of the
 * step says yes and revives them. The context being left is then asked once more, and says yes like any other.
 *
 * <p>At its first step a run may find that the machine has passed the owner in this round of questions. Then the
 * context being left loses its current element, so that {@code getNextStep} goes round again in search of a start.
 */
public final class Steering {
    private final Map<Context, ExecutionStatus> declined = new IdentityHashMap<>();
    /** The machine's current context; null while that is not known. */
    private Context standing;
    private ModelElement aim;
    private Context owner;
    /** The contexts that the machine may have passed in the round of questions under way. */
    private final Set<Context> passed = new HashSet<>();
    private boolean goesRoundAgain;
    /** The context that said yes because the machine had passed the owner. It is asked again, and must keep to that. */
    private Context standIn;

    /** Ends a round in which the contexts said no only so that all would be asked. */
    public void recallDeclined() {
        passed.addAll(declined.keySet());
        revive();
    }

    /** Brings back a context that was completed before the run took over. */
    public void recall(Context context) {
        if (context.getExecutionStatus() == ExecutionStatus.COMPLETED) {
            passed.add(context);
            reopen(context, ExecutionStatus.EXECUTING);
        }
    }

    /** The machine would go to any other context that has an element, so those lose theirs. */
    public void aimAt(ModelElement step, Collection<Context> contexts) {
        contexts.stream().filter(context -> context != standing).forEach(other -> other.setNextElement((Element) null));
        aim = step;
        owner = step.context.setNextElement(step.element());
        goesRoundAgain = owner != standing && passed.contains(owner);
        if (goesRoundAgain && standing != null) {
            standing.setNextElement((Element) null);
        }
    }

    /** Takes back an aim that the machine has not followed. */
    public void dropAim() {
        if (aim != null && isAiming(aim.context)) {
            owner.setNextElement((Element) null);
        }
        owner = null;
        aim = null;
        standIn = null;
        revive();
    }

    /** Whether the context's next element is ours, and not one that test code has set. */
    public boolean isAiming(Context context) {
        return context == owner && owner.getNextElement() == aim.element();
    }

    public void arrivedIn(Context context) {
        standing = context;
    }

    public boolean answer(Context asked) {
        if (owner != null && passed.contains(owner)) {
            standIn = asked;
        }
        passed.clear();
        if (owner != null && owner != standing) {
            if (asked != owner) {
                return asked == standIn || decline(asked);
            }
            standing = owner;
            if (goesRoundAgain && Callers.isTakingAStep()) {
                // That search runs the current element of the context that it finds.
                owner.setCurrentElement(owner.getNextElement());
            }
        }
        revive();
        return true;
    }

    public boolean decline(Context asked) {
        declined.putIfAbsent(asked, asked.getExecutionStatus());
        return false;
    }

    private void revive() {
        declined.forEach(Steering::reopen);
        declined.clear();
    }

    /** The machine passes a model's own requirements when it completes its context. */
    private static void reopen(Context context, ExecutionStatus status) {
        if (context.getExecutionStatus() == ExecutionStatus.COMPLETED) {
            mark(context, status, RequirementStatus.NOT_COVERED);
        }
    }

    public static void complete(Context context) {
        if (context.getExecutionStatus() != ExecutionStatus.FAILED) {
            mark(context, ExecutionStatus.COMPLETED, RequirementStatus.PASSED);
        }
    }

    private static void mark(Context context, ExecutionStatus status, RequirementStatus requirements) {
        context.setExecutionStatus(status);
        context.getModel().getRequirements().forEach(each -> context.setRequirementStatus(each, requirements));
    }
}
