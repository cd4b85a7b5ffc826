import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.djplus.graphwalker.Tests;
import org.graalvm.polyglot.Value;
import org.graphwalker.core.machine.Context;
import org.graphwalker.core.machine.ExecutionContext;
import org.graphwalker.core.machine.Machine;
import org.graphwalker.core.machine.SimpleMachine;
import org.graphwalker.core.model.Action;
import org.graphwalker.core.model.Edge;
import org.graphwalker.core.model.Element;
import org.graphwalker.core.model.Guard;
import org.graphwalker.core.model.Model;
import org.graphwalker.dsl.antlr.generator.GeneratorFactory;
import org.graphwalker.io.factory.json.JsonContextFactory;

/**
 * Walks a model after guarding a fifth of its edges, while test code overrules the plan. Prints the tests, the edges,
 * the different edges and edge pairs, and the CPU seconds of the walk and of the whole process.
 *
 * <p>usage: Replanning MODEL GENERATOR flags|coin|mixed calm|random|slow SEED
 */
public final class Replanning extends ExecutionContext {
    private static final int FLAGS = 4;
    private static final int SLOW_STEPS = 25;

    private final Random dice;
    private final String mood;

    private Replanning(long seed, String mood) {
        dice = new Random(seed);
        this.mood = mood;
    }

    public boolean coin() {
        return mood.equals("calm") || dice.nextBoolean();
    }

    @Override
    public void execute(Element element) {
        if (!mood.equals("slow") || dice.nextInt(SLOW_STEPS) == 0) {
            setAttribute("flag" + dice.nextInt(FLAGS), Value.asValue(coin()));
        }
    }

    /** A mixed model also has a variable of its own, which a few edges set and a few others need. */
    private static Model guarded(Model model, String kind) {
        Random dice = new Random(1);
        model.addAction(new Action("flag0 = flag1 = flag2 = flag3 = true; open = true;"));
        for (Edge edge : model.getEdges()) {
            int lot = dice.nextInt(100);
            if (lot < 20) {
                edge.setGuard(new Guard(kind.equals("coin") ? "Replanning.coin()" : "flag" + lot % FLAGS));
            } else if (kind.equals("mixed") && lot < 22) {
                edge.setGuard(new Guard("open"));
            } else if (kind.equals("mixed") && lot < 28) {
                edge.addAction(new Action("open = " + (lot > 22)));
            }
        }
        return model;
    }

    private static double cpu() {
        return ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getProcessCpuTime() / 1e9;
    }

    public static void main(String[] arguments) throws Exception {
        ((ch.qos.logback.classic.Logger) org.slf4j.LoggerFactory.getLogger("ROOT"))
            .setLevel(ch.qos.logback.classic.Level.OFF);
        Context file = new JsonContextFactory().create(Path.of(arguments[0])).get(0);
        Context context = new Replanning(Long.parseLong(arguments[4]), arguments[3]);
        context.setModel(guarded(new Model(file.getModel()), arguments[2]).build())
            .setNextElement(context.getModel().findElements(file.getNextElement().getName()).get(0))
            .setPathGenerator(GeneratorFactory.parse(arguments[1]));
        double began = cpu();
        Machine machine = new SimpleMachine(context);
        Set<String> edges = new HashSet<>();
        Set<List<String>> pairs = new HashSet<>();
        String last = null;
        int count = 0;
        for (int test = 1; machine.hasNextStep(); test = Tests.number(machine)) {
            last = Tests.number(machine) == test ? last : null;
            Element step = machine.getNextStep().getCurrentElement();
            if (step instanceof Edge.RuntimeEdge) {
                count++;
                edges.add(step.getId());
                if (last != null) {
                    pairs.add(List.of(last, step.getId()));
                }
                last = step.getId();
            }
        }
        System.out.println(Tests.number(machine) + " " + count + " " + edges.size() + " " + pairs.size() + " "
            + Math.round(100 * (cpu() - began)) / 100.0 + " " + Math.round(100 * cpu()) / 100.0);
    }
}
