package org.djplus.graphwalker.internal.run;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.djplus.graphwalker.internal.bridge.ReportFile;
import org.djplus.graphwalker.internal.host.ModelElement;

/**
 * The report of a run under way. GraphWalker tells no generator that a step has thrown, so the file is kept up to date
 * as the run goes, in at most a tenth of its time, and whatever it still lacks is written when the JVM exits.
 */
final class RunningReport {
    private static final int IDLE_PER_WRITE = 9;
    /** The latest run for each file. */
    private static final Map<Path, RunningReport> UNFINISHED = new ConcurrentHashMap<>();

    private final JsonObject description;
    private final String criterion;
    private final Path file;
    /** A copy, which the JVM's exit may read while the run goes on. */
    private final List<List<ModelElement>> walked = new ArrayList<>();
    private long dueAt = System.nanoTime();

    static {
        Runtime.getRuntime().addShutdownHook(
            new Thread(() -> UNFINISHED.values().forEach(RunningReport::writeAtExit), "djplus-report"));
    }

    RunningReport(JsonObject description, String criterion, Path file) {
        this.description = description;
        this.criterion = criterion;
        this.file = file.toAbsolutePath();
    }

    synchronized void update(List<List<ModelElement>> tests) {
        copy(tests);
        UNFINISHED.put(file, this);
        long began = System.nanoTime();
        if (began - dueAt >= 0 && write()) {
            dueAt = System.nanoTime() + IDLE_PER_WRITE * (System.nanoTime() - began);
        }
    }

    synchronized void finish(List<List<ModelElement>> tests) {
        copy(tests);
        UNFINISHED.remove(file);
        write();
    }

    private void copy(List<List<ModelElement>> tests) {
        for (int test = Math.max(0, walked.size() - 1); test < tests.size(); test++) {
            if (test == walked.size()) {
                walked.add(new ArrayList<>());
            }
            walked.get(test).addAll(tests.get(test).subList(walked.get(test).size(), tests.get(test).size()));
        }
    }

    private boolean write() {
        return ReportFile.write(description, walked, criterion, file);
    }

    private synchronized void writeAtExit() {
        // A file that has gone was in a folder that someone has cleared away.
        if (Files.exists(file)) {
            write();
        }
    }
}
