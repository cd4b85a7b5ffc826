package org.djplus.graphwalker;

import java.util.List;
import java.util.Optional;
import org.djplus.graphwalker.internal.bridge.Fault;

/** One fault: all the failures at one element with one kind of error, and the shortest walk that has shown it. */
public final class Finding {
    private final Fault fault;
    private final Throwable exception;

    Finding(Fault fault, Throwable exception) {
        this.fault = fault;
        this.exception = exception;
    }

    /** {@return the walk, from a start element to the step that fails} */
    public List<Step> steps() {
        return Step.of(fault.steps);
    }

    /** {@return the kind of error; from a {@link Runner}, the name of the exception's class} */
    public String kind() {
        return fault.kind;
    }

    /** {@return what the walk has thrown, if a {@link Runner} ran it} */
    public Optional<Throwable> exception() {
        return Optional.ofNullable(exception);
    }

    /** {@return whether the failure stayed away when its own walk was run again} */
    public boolean isFlaky() {
        return fault.isFlaky;
    }

    /** {@return one line for people: where it fails, after how many edges, and what the reruns have shown} */
    @Override
    public String toString() {
        return fault.summary;
    }
}
