package org.djplus.graphwalker;

import java.util.HashMap;
import java.util.Map;
import org.graphwalker.core.machine.ExecutionContext;
import org.graphwalker.core.machine.ExecutionStatus;
import org.graphwalker.core.machine.MachineException;
import org.graphwalker.core.model.Element;

/** A context whose steps are given as lambdas. What one throws is treated as GraphWalker treats a method's. */
public final class Scripted extends ExecutionContext {
    private final Map<String, Runnable> steps = new HashMap<>();

    public Scripted on(String name, Runnable step) {
        steps.put(name, step);
        return this;
    }

    @Override
    public void execute(Element element) {
        try {
            steps.getOrDefault(element.getName(), () -> { }).run();
        } catch (RuntimeException | AssertionError thrown) {
            setExecutionStatus(ExecutionStatus.FAILED);
            throw new MachineException(this, thrown);
        }
    }
}
