package org.djplus.graphwalker.internal.run;

import java.util.Map;
import java.util.stream.Collectors;
import org.djplus.graphwalker.internal.bridge.Settings;

/** How to run a part of a suite again, with every setting that shapes its plan. */
public final class Command {
    private final String testClass;
    private final Map<String, String> settings;

    public Command(String testClass, Map<String, String> settings) {
        this.testClass = testClass;
        this.settings = settings;
    }

    String forWalk(String walk) {
        return with(option("walk", walk));
    }

    String forTest(int number) {
        return with(settings.containsKey("walk") ? option("walk", settings.get("walk")) : option("test", "" + number));
    }

    private String with(String choice) {
        String options = Settings.forCore(settings).entrySet().stream()
            .map(setting -> option(setting.getKey(), setting.getValue().getAsString())).collect(Collectors.joining());
        if (System.getProperty("sun.java.command", "").contains("surefire")) {
            return "run: mvn test -Dtest=" + testClass + options + choice;
        }
        return (System.getProperty("org.gradle.test.worker") != null ? "run: gradle test --tests " + testClass
            : "run " + testClass + " with") + options + choice;
    }

    /** Quoted for a POSIX shell, where it must be. */
    private static String option(String name, String value) {
        String option = "-Ddjplus." + name + "=" + value;
        return " " + (option.matches("[\\w.,:=/@%+-]*") ? option : "'" + option.replace("'", "'\\''") + "'");
    }
}
