package org.djplus.launcher;

import java.io.Console;
import java.lang.reflect.Field;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/**
 * Makes {@code java -jar gw.jar} behave as the scripts' options make it. The JVM reads two of those options only as it
 * starts, and a manifest cannot give them, so the fields behind them are set instead.
 */
final class Jvm {
    private Jvm() {
    }

    static void prepare() {
        // Only GraalJS's compiler, which is not here, needs that library; a read-only home would bring a warning.
        System.getProperties().putIfAbsent("polyglotimpl.AttachLibraryFailureAction", "ignore");
        // Only the gw script can tell of standard error itself. A program that reads the steps must find nothing there.
        System.getProperties().computeIfAbsent("djplus.terminal", name -> String.valueOf(atTerminal()));
        // GraphWalker reads models in the default charset, which before JDK 18 is the locale's.
        if (Runtime.version().feature() < 18 && !Charset.defaultCharset().equals(StandardCharsets.UTF_8)) {
            set(Charset.class.getName(), "defaultCharset", StandardCharsets.UTF_8, "-Dfile.encoding=UTF-8");
        }
        // GraalJS uses sun.misc.Unsafe, of which these JDKs warn.
        if (Runtime.version().feature() >= 24 && System.getProperty("sun.misc.unsafe.memory.access") == null) {
            set("sun.misc.Unsafe", "memoryAccessWarned", true, "--sun-misc-unsafe-memory-access=allow");
        }
    }

    /** From JDK 22 on there may be a console without a terminal, and a method that tells them apart. */
    private static boolean atTerminal() {
        Console console = System.console();
        try {
            return console != null && (boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException beforeJdk22) {
            return true;
        }
    }

    private static void set(String className, String fieldName, Object value, String option) {
        try {
            Field field = Class.forName(className).getDeclaredField(fieldName);
            field.setAccessible(true);
            field.set(null, value);
        } catch (ReflectiveOperationException | RuntimeException e) {
            System.err.println("gw: warning: start this Java with " + option + ", or through gw or gw.cmd");
        }
    }
}
