package org.djplus.hdl;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** One run of one of a simulator's programs, with no shell, and with a watchdog. */
final class ToolRun {
    private static final long MAX_LOG_BYTES = 64L << 20;
    private static final int ERRORS_SHOWN = 10;
    private static final int POLL_MILLIS = 100;

    final String tool;
    final Path log;
    /** Why the watchdog ended the program, or null if it ended by itself. */
    private String stopped;
    private int status;

    private ToolRun(String program, Path folder) {
        tool = Path.of(program).getFileName().toString().replaceFirst("\\.(exe|bat)$", "");
        log = folder.resolve(tool + ".out");
    }

    /** The patience starts anew whenever the testbench begins a step, so a long walk is not taken for a hang. */
    static ToolRun of(List<String> command, Path folder, Duration patience) throws IOException {
        ToolRun run = new ToolRun(command.get(0), folder);
        Process process = new ProcessBuilder(command).directory(folder.toFile())
                .redirectErrorStream(true).redirectOutput(run.log.toFile()).start();
        Thread onExit = new Thread(() -> kill(process));
        Runtime.getRuntime().addShutdownHook(onExit);
        try {
            process.getOutputStream().close();
            run.stopped = run.watch(process, folder.resolve(Testbench.RESULTS), patience);
            kill(process);
            run.status = process.waitFor();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new HdlException("The simulation was interrupted while " + run.tool + " ran.", e);
        } finally {
            kill(process);
            Runtime.getRuntime().removeShutdownHook(onExit);
        }
        return run;
    }

    private String watch(Process process, Path results, Duration patience) throws InterruptedException {
        long written = 0;
        long lastProgress = System.nanoTime();
        while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
            long length = results.toFile().length();
            if (length > written) {
                written = length;
                lastProgress = System.nanoTime();
            } else if (System.nanoTime() - lastProgress > patience.toNanos()) {
                return "made no progress for " + patience.toSeconds() + " s (djplus.hdl.timeout) and was stopped";
            }
            if (log.toFile().length() > MAX_LOG_BYTES) {
                return "printed more than " + (MAX_LOG_BYTES >> 20) + " MB and was stopped";
            }
        }
        return null;
    }

    /** Vivado's tools are wrapper scripts, whose children would outlive them. */
    private static void kill(Process process) {
        if (process.isAlive()) {
            List<ProcessHandle> children = process.descendants().collect(Collectors.toList());
            process.destroyForcibly();
            children.forEach(ProcessHandle::destroyForcibly);
        }
    }

    boolean endedWell() {
        return stopped == null && status == 0;
    }

    /** What became of the program, to follow its name in a sentence. */
    String ending() {
        return stopped != null ? stopped : "ended with status " + status;
    }

    /** The first few lines of the output that are errors. */
    List<String> errors(Predicate<String> isError) throws IOException {
        // Unlike Files.lines, this survives output in another encoding.
        return new String(Files.readAllBytes(log), StandardCharsets.UTF_8).lines()
                .filter(isError).limit(ERRORS_SHOWN).collect(Collectors.toList());
    }
}
