package org.djplus.hdl;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The adapter as a command. It exits with 0 for a pass, 1 for a mismatch and 2 when the design was not judged. */
public final class Main {
    private static final String USAGE =
            "usage: simulate [-Dsetting=value]... [--define MACRO]... DESIGN.json MODEL [GENERATOR]";

    private Main() {
    }

    /**
     * Runs the command, and exits.
     *
     * @param arguments any {@code --define MACRO}, the configuration, the model and perhaps a generator
     */
    public static void main(String[] arguments) {
        System.exit(run(List.of(arguments), System.out, System.err));
    }

    static int run(List<String> arguments, PrintStream out, PrintStream err) {
        List<String> macros = new ArrayList<>();
        List<String> rest = arguments;
        while (rest.size() >= 2 && rest.get(0).equals("--define")) {
            macros.add(rest.get(1));
            rest = rest.subList(2, rest.size());
        }
        if (rest.size() < 2 || rest.size() > 3 || rest.stream().anyMatch(argument -> argument.startsWith("-"))) {
            err.println(USAGE);
            return 2;
        }
        try {
            Design design = Design.read(Path.of(rest.get(0)));
            for (String macro : macros) {
                design = design.define(macro);
            }
            Simulation simulation = new Simulation(design);
            Path model = Path.of(rest.get(1));
            Report report = simulation.run(rest.size() == 3 ? Walk.of(model, rest.get(2)) : Walk.of(model));
            out.println(report);
            return report.passed() ? 0 : 1;
        } catch (HdlException e) {
            err.println(e.getMessage());
            return 2;
        }
    }
}
