package org.djplus.graphwalker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.java.test.TestExecutor;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    @TempDir
    Path folder;

    private static Context context(String generator) {
        return Sketch.model("M", "Hall -> Attic", "Attic -> Hall", "Hall -> Cellar [false]").start("Hall")
            .with(generator);
    }

    @Test
    void theSettingWritesItAfterTheRun() throws IOException {
        Path file = folder.resolve("new folder").resolve("run.html");
        Walk.withSetting("report", file.toString(), () -> Walk.of(context("djplus(edge_pair_coverage(100))")));
        Walk.assertHas(Files.readString(file), "<html", "AtticHall", "HallCellar");
        assertEquals(List.of("run.html"), List.of(file.getParent().toFile().list()));
    }

    @Test
    void theSettingWritesItWhenAStepThrows() throws IOException {
        Path file = folder.resolve("run.html");
        Scripted context = Sketch.model("M", "Hall -> Attic").start("Hall")
            .in(new Scripted(), "djplus(edge_coverage(100))").on("Attic", () -> Assertions.fail("a known bug"));
        Walk.withSetting("report", file.toString(), () -> new TestExecutor(context).execute(true));
        Walk.assertHas(Files.readString(file), "HallAttic");
    }

    @Test
    void showsAWalkThatTestCodeHasMoved() throws IOException {
        Machine machine = new SimpleMachine(context("random(never)"));
        Context context = machine.getNextStep();
        context.setNextElement(context.getModel().findElements("Attic").get(0));
        IntStream.range(0, 3).forEach(step -> machine.getNextStep());
        Report.write(machine, "edge", folder.resolve("run.html"));
        Walk.assertHas(Files.readString(folder.resolve("run.html")), "AtticHall");
    }

    @Test
    void showsAnUnfinishedWalkByAnyGenerator() throws IOException {
        Machine machine = new SimpleMachine(context("random(never)"));
        Path file = folder.resolve("run.html");
        assertThrows(DjplusException.class, () -> Report.write(machine, "edge", file));
        IntStream.range(0, 4).forEach(step -> machine.getNextStep());
        Report.write(machine, "edge", file);
        Walk.assertHas(Files.readString(file), "HallAttic");
    }

    @Test
    void namesAFileThatCannotBeWritten() throws IOException {
        Path file = Files.createFile(folder.resolve("file")).resolve("run.html");
        Walk.withSetting("report", file.toString(),
            () -> Walk.assertHas(Walk.failure(context("djplus(edge_coverage(100))")), file.toString()));
    }
}
