package org.djplus.graphwalker.internal.host;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Properties;
import org.djplus.graphwalker.DjplusException;
import org.graphwalker.core.machine.Context;

/** GraphWalker 4.3.0 changed its script engine, and with it the interface of a context. */
final class Version {
    private static final String PROPERTIES = "/META-INF/maven/org.graphwalker/graphwalker-core/pom.properties";

    private Version() {
    }

    static void check() {
        if (Arrays.stream(Context.class.getMethods()).noneMatch(it -> it.getName().equals("getExecutionEnvironment"))) {
            throw new DjplusException("djplus needs GraphWalker 4.3.0 or later, but found " + found()
                + ": raise the version of every org.graphwalker artifact to 4.3.3");
        }
    }

    private static String found() {
        Properties properties = new Properties();
        try (InputStream file = Context.class.getResourceAsStream(PROPERTIES)) {
            properties.load(file == null ? InputStream.nullInputStream() : file);
        } catch (IOException unreadable) {
            properties.clear();
        }
        return properties.getProperty("version", "an older one");
    }
}
