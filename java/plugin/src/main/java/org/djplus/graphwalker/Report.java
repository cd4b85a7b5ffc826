package org.djplus.graphwalker;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.djplus.graphwalker.internal.bridge.ReportFile;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.statistics.Execution;

/** The HTML report of a walk. The setting {@code djplus.report} writes it at the end of a planned run. */
public final class Report {
    private Report() {
    }

    /**
     * Writes the report of what a machine has walked so far, by any generator and after a failure too.
     *
     * @param criterion what to measure, as the {@code djplus} command names it: {@code edge}, {@code edge-pair}, …
     */
    public static void write(Machine machine, String criterion, Path file) {
        Models models = new Models(machine.getContexts());
        List<List<ModelElement>> tests = new ArrayList<>();
        for (List<Execution> executions : Tests.walked(machine)) {
            List<ModelElement> test = executions.stream().map(models::step).collect(Collectors.toList());
            // A test ends on a vertex, so an edge whose target failed is left out.
            if (test.get(test.size() - 1).isEdge()) {
                test.remove(test.size() - 1);
            }
            if (!test.isEmpty() && (tests.isEmpty() || test.get(0) == tests.get(0).get(0))) {
                tests.add(test);
            }
        }
        if (tests.isEmpty()) {
            throw new DjplusException("there is nothing to report: the machine has not reached a vertex");
        }
        ReportFile.write(models, tests.get(0).get(0), tests, criterion, file);
    }
}
