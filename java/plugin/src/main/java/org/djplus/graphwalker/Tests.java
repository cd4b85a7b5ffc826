package org.djplus.graphwalker;

import java.util.ArrayList;
import java.util.List;
import org.djplus.graphwalker.internal.run.RunRecord;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.statistics.Execution;

/** Tells any observer how a machine's walk divides into tests. A walk by another generator is one test. */
public final class Tests {
    private Tests() {
    }

    /**
     * {@return the number, from 1, of the test that the current step belongs to}
     *
     * @param machine the one that is walking
     */
    public static int number(Machine machine) {
        return RunRecord.of(machine.getProfiler()).number();
    }

    /**
     * {@return the steps taken so far, a list for each test}
     *
     * @param machine the one that took them
     */
    public static List<List<Execution>> walked(Machine machine) {
        RunRecord marks = RunRecord.of(machine.getProfiler());
        List<Execution> path = machine.getProfiler().getExecutionPath();
        List<List<Execution>> tests = new ArrayList<>();
        for (int place = 0; place < path.size(); place++) {
            if (place == 0 || marks.restartsAt(place)) {
                tests.add(new ArrayList<>());
            }
            tests.get(tests.size() - 1).add(path.get(place));
        }
        return tests;
    }
}
