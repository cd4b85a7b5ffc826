package org.djplus.hdl;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** A configuration that was written for the release, with every key that it had. */
class ReleasedTest extends Workbench {
    @Test
    void everyKeyStillHasItsEffect() {
        Path file = Path.of(System.getProperty("project.root"), "tests/released/files/design/design.json");
        assertPassed(new Simulation(Design.read(file), settings).run(walk()));
    }
}
