package org.djplus.launcher;

import java.util.ArrayList;
import java.util.List;
import org.graphwalker.cli.CLI;

/** Runs GraphWalker's command line, and gives it an exit code and {@code -Ddjplus.NAME=VALUE} arguments. */
public final class Launcher {
    private static final String SETTING = "-Ddjplus.";

    private Launcher() {
    }

    public static void main(String[] arguments) {
        Jvm.prepare();
        List<String> forGraphWalker = new ArrayList<>();
        for (String argument : arguments) {
            if (argument.startsWith(SETTING)) {
                String[] setting = argument.substring("-D".length()).split("=", 2);
                System.setProperty(setting[0], setting.length == 2 ? setting[1] : "true");
            } else {
                forGraphWalker.add(argument);
            }
        }

        // The last command line that GraphWalker released catches every exception and returns nothing,
        // so the only sign of a failure is what it prints.
        Output output = new Output(forGraphWalker);
        Errors errors = new Errors(forGraphWalker.contains("online"));
        System.setOut(output);
        System.setErr(errors);
        ModelFiles.problem(forGraphWalker).ifPresent(problem -> {
            errors.println("gw: " + problem);
            System.exit(1);
        });
        if (forGraphWalker.contains("online")) {
            // No client takes a service's standard error for a failure.
            System.setProperty("djplus.terminal", "true");
            WebSocketService.askedFor(forGraphWalker).ifPresent(WebSocketService::startService);
        }
        CLI.main(forGraphWalker.toArray(new String[0]));
        output.finish();
        System.exit(errors.failed() || output.foundIssues() ? 1 : 0);
    }

    /** Whether the command line itself is printing, and not a library, a script or a warning of ours. */
    static boolean printerIsCli() {
        return StackWalker.getInstance().walk(frames -> frames
            .map(StackWalker.StackFrame::getClassName)
            .dropWhile(name -> name.startsWith(Launcher.class.getPackageName()))
            .findFirst()
            .filter(CLI.class.getName()::equals)
            .isPresent());
    }
}
