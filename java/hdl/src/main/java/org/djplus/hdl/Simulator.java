package org.djplus.hdl;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** All that differs between simulators: their commands, and the wording of their logs. */
interface Simulator {
    /**
     * The commands to run in the folder that holds the testbench. The last simulates, and the others compile.
     * May write files of its own there.
     */
    List<List<String>> commands(Design design, Path folder) throws IOException;

    /** Whether a compiler's line reports an error. */
    boolean isCompileError(String line);

    /** Whether a line of the simulation reports an error, such as the design's own {@code $error}. */
    boolean isRunError(String line);

    /** Finds, in a compile error, a name that the design does not have: in its group 2, or else its group 1. */
    Pattern unknownName();

    default Optional<String> unknownSignal(String error) {
        // Icarus writes the index 3 as 'sd3.
        return unknownName().matcher(error).results().findFirst()
                .map(name -> name.group(name.group(2) != null ? 2 : 1).replace("'sd", ""));
    }
}
