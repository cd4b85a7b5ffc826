package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.djplus.graphwalker.internal.bridge.NativeLibrary;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.io.common.Util;
import org.graphwalker.java.test.TestExecutor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultsTest {
    private static final String EDGES = "djplus(edge_coverage(100))";

    /** Walks a small model, in whichever class loader it is loaded. */
    public static final class Probe implements Function<String, String> {
        @Override
        public String apply(String generator) {
            Machine machine = new SimpleMachine(Sketch.model("M", "A -> B", "B -> A").start("A").with(generator));
            List<String> steps = new ArrayList<>();
            while (machine.hasNextStep()) {
                steps.add(machine.getNextStep().getCurrentElement().getName());
            }
            return String.join(" ", steps);
        }
    }

    /** Walks it in a JVM of its own. */
    public static void main(String[] arguments) {
        System.out.print(new Probe().apply(EDGES));
    }

    /** Loads djplus and GraphWalker's parser afresh, with either's {@code GeneratorFactory} first. */
    private static final class Fresh extends ClassLoader {
        private final boolean oursFirst;

        Fresh(boolean oursFirst) {
            super(FaultsTest.class.getClassLoader());
            this.oursFirst = oursFirst;
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            // GraphWalker's scan finds the generators of the parent loader, so the wrong order must use those.
            String own = oursFirst ? "org\\.djplus\\..*" : "org\\.djplus\\.graphwalker\\.(Sketch|FaultsTest).*";
            if (!name.matches(own) && !name.endsWith(".GeneratorFactory")) {
                return super.loadClass(name, resolve);
            }
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            try {
                List<URL> copies = Collections.list(getResources(name.replace('.', '/') + ".class"));
                try (InputStream in = copies.get(oursFirst ? 0 : copies.size() - 1).openStream()) {
                    byte[] bytes = in.readAllBytes();
                    return defineClass(name, bytes, 0, bytes.length);
                }
            } catch (IOException e) {
                throw new ClassNotFoundException(name, e);
            }
        }

        @SuppressWarnings("unchecked")
        String walk(String generator) {
            try {
                return ((Function<String, String>) loadClass(Probe.class.getName()).getConstructor().newInstance())
                    .apply(generator);
            } catch (ReflectiveOperationException e) {
                throw new AssertionError(e);
            }
        }

        String failure(String generator) {
            return assertThrows(RuntimeException.class, () -> walk(generator)).getMessage();
        }
    }

    @Test
    void twoClassLoadersEachLoadTheLibraryAndLeaveNoFile(@TempDir Path folder) {
        Walk.withSetting("tmpdir", folder.toString(), () -> {
            assertEquals("A AB B BA A", new Fresh(true).walk(EDGES));
            assertEquals("A AB B BA A", new Fresh(true).walk(EDGES));
        });
        assertEquals(File.separatorChar == '\\' ? 2 : 0, folder.toFile().list().length);
    }

    @Test
    @Tag("once")
    void twoJvmsAtOnceShareATempFolder(@TempDir Path folder) throws IOException {
        ProcessBuilder jvm = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1", "-Ddjplus.tmpdir=" + folder, FaultsTest.class.getName());
        jvm.redirectError(ProcessBuilder.Redirect.DISCARD).environment()
            .put("CLASSPATH", System.getProperty("java.class.path"));
        for (Process process : List.of(jvm.start(), jvm.start())) {
            assertEquals("A AB B BA A", new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
        }
    }

    @Test
    void theWrongClassPathOrderWorksOrGivesTheRemedy() {
        Fresh wrong = new Fresh(false);
        String remedy = "before GraphWalker on the class path";
        Walk.assertHas(Walk.warningsOf(() -> assertEquals("A AB B BA A", wrong.walk(EDGES))), remedy);
        Walk.assertHas(wrong.failure("djplus(edge_pair_coverage(100))"), remedy);
        Walk.assertHas(wrong.failure("dj(edge_pair_coverage(100) and edge_coverage(100) and length(3))"), remedy);
    }

    @Test
    void aLibraryThatCannotBeLoadedGivesTheRemedyEveryTime(@TempDir Path folder) throws IOException {
        Fresh fresh = new Fresh(true);
        String file = Files.createFile(folder.resolve("file")).toString();
        Walk.withSetting("tmpdir", file, () -> Walk.assertHas(fresh.failure(EDGES), file, "djplus.tmpdir"));
        Walk.withSetting("library", file + "s", () -> Walk.assertHas(fresh.failure(EDGES), file, "djplus.library"));
        Walk.assertHas(assertThrows(DjplusException.class, () -> NativeLibrary.loadResource("plan9-vax")).getMessage(),
            "plan9-vax", "cargo build");
        assertEquals("A AB B BA A", fresh.walk(EDGES));
    }

    @ParameterizedTest
    @CsvSource({"Linux, amd64, linux-x86_64", "Mac OS X, aarch64, macos-aarch64", "Windows 11, amd64, windows-x86_64"})
    void namesThePlatform(String os, String arch, String platform) {
        assertEquals(platform, NativeLibrary.platform(os, arch));
    }

    @Test
    void machinesInSeveralThreadsDoNotDisturbEachOther() {
        Supplier<String> walk =
            () -> Walk.of(Sketch.read("copies-without-exits.json", "djplus(edge_pair_coverage(100))")).toString();
        List<FutureTask<String>> runs = Stream.generate(() -> new FutureTask<>(walk::get)).limit(4)
            .collect(Collectors.toList());
        runs.forEach(run -> new Thread(run).start());
        String alone = walk.get();
        runs.forEach(run -> assertEquals(alone, assertTimeoutPreemptively(Duration.ofMinutes(1), () -> run.get())));
    }

    @Test
    void aBrokenModelFailsWithTheElementsName() {
        Sketch dangling = Sketch.model("M", "A -> B", "loose: B -> C").start("A");
        dangling.edge("loose").setTargetVertex(null);
        Walk.assertHas(Walk.failure(dangling.with(EDGES)), "edge loose in model M", "no vertex");

        Sketch blocked = Sketch.model("M");
        blocked.vertex("A").setProperty("blocked", true);
        List<Context> contexts = List.of(blocked.add("A -> B").start("A").with(EDGES));
        Util.filterBlockedElements(contexts);
        Walk.assertHas(Walk.failure(contexts.get(0)), "vertex A", "blocked");

        Walk.assertHas(Walk.failure(Sketch.model("Island", "A -> B").with(EDGES),
            Sketch.model("Main", "A -> A").start("A").with("random(length(3))")), "Island", "no start element");
    }

    @Test
    void aFailureToPlanStillRunsAfterExecution() {
        SeveralTestsTest.Diary diary = Sketch.model("M", "A -> B").start("A").in(new SeveralTestsTest.Diary(), EDGES);
        Walk.withSetting("shortn", "false",
            () -> Walk.assertHas(new TestExecutor(diary).execute(true).getErrors().get(0), "shortn"));
        assertEquals(List.of("before", "after"), diary.events);
    }
}
