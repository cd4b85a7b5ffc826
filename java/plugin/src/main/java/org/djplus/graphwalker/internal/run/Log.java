package org.djplus.graphwalker.internal.run;

import org.djplus.graphwalker.internal.bridge.Settings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Messages for people. */
public final class Log {
    private static final Logger LOG = LoggerFactory.getLogger("org.djplus");

    private Log() {
    }

    public static void info(String line) {
        LOG.info("{}", line);
    }

    /** The one line about a whole run. A project that logs nothing gets it on standard error. */
    public static void summary(String line) {
        LOG.info("{}", line);
        if (!LOG.isWarnEnabled() && Settings.get("terminal").isEmpty()) {
            System.err.println("djplus " + line);
        }
    }

    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** Many projects log nothing. But AltWalker takes anything on stderr as a failure, so gw sets {@code terminal}. */
    public static void warn(String line) {
        LOG.warn("{}", line);
        if (Settings.get("terminal").map(Boolean::parseBoolean)
            .orElseGet(() -> !LOG.isWarnEnabled() || System.console() != null)) {
            System.err.println("djplus: warning: " + line);
        }
    }
}
