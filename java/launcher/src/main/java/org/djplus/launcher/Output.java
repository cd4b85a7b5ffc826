package org.djplus.launcher;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.djplus.graphwalker.internal.run.RunRecord;

/** Standard output: UTF-8 in any locale, as JSON must be, and the end of the run once it cannot be written. */
final class Output extends PrintStream {
    private static final String NO_ISSUES = "No issues found";
    /** What a shell reports for a process that SIGPIPE ended. */
    private static final int BROKEN_PIPE = 141;

    private final boolean checking;
    private final boolean offline;
    private final boolean verbose;
    private volatile boolean foundIssues;
    /** The latest step of a planned walk. It waits, since the last one carries the gaps. */
    private String held;

    Output(List<String> arguments) {
        super(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);
        checking = arguments.contains("check");
        offline = arguments.contains("offline");
        verbose = arguments.contains("-o") || arguments.contains("--verbose");
    }

    /** Whether the {@code check} command listed something wrong with a model. */
    boolean foundIssues() {
        return foundIssues;
    }

    @Override
    public void println(String line) {
        if (checking && Launcher.printerIsCli() && !line.startsWith(NO_ISSUES)) {
            foundIssues = true;
        }
        Optional<RunRecord> record = RunRecord.latest().filter(any -> offline && line.contains("currentElementName"));
        if (record.isEmpty()) {
            emit(line);
            return;
        }
        Optional.ofNullable(held).ifPresent(this::emit);
        held = verbose ? Fields.withTest(line, record.get()) : line;
    }

    /** Writes the last step. */
    void finish() {
        Optional.ofNullable(held).ifPresent(last -> emit(Fields.withGaps(last, RunRecord.latest().orElseThrow())));
    }

    private void emit(String line) {
        print(line + System.lineSeparator());
        if (checkError()) {
            // Not exit(), which would block for ever in the shutdown hook that the WebSocket service prints from.
            Runtime.getRuntime().halt(BROKEN_PIPE);
        }
    }
}
