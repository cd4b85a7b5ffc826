package org.djplus.graphwalker;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.djplus.graphwalker.internal.bridge.Description;
import org.djplus.graphwalker.internal.bridge.ReportFile;
import org.djplus.graphwalker.internal.host.ModelElement;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.RestartStep;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.statistics.Execution;

/** The HTML report of a walk. The setting {@code djplus.report} writes it at the end of a planned run. */
public final class Report {
    private Report() {
    }

    /**
     * Writes the report of what a machine has walked so far, by any generator and after a failure too.
     *
     * @param machine one that has reached a vertex
     * @param criterion what to measure, as the {@code djplus} command names it: {@code edge}, {@code edge-pair}, …
     * @param file the HTML file to write
     */
    public static void write(Machine machine, String criterion, Path file) {
        Models models = Models.of(machine.getContexts());
        List<List<ModelElement>> tests = new ArrayList<>();
        Set<ModelElement> starts = new LinkedHashSet<>();
        for (List<Execution> executions : Tests.walked(machine)) {
            List<ModelElement> steps = executions.stream().filter(step -> !RestartStep.is(step.getElement()))
                .map(models::step).collect(Collectors.toList());
            steps.stream().findFirst().ifPresent(starts::add);
            tests.addAll(models.cutAtMoves(steps));
        }
        if (starts.isEmpty()
            || !ReportFile.write(Description.request(models, List.copyOf(starts)), tests, criterion, file)) {
            throw new DjplusException("there is nothing to report: the machine has not reached a vertex");
        }
    }
}
