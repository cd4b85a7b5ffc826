package org.djplus.graphwalker.internal.host;

import org.graphwalker.core.machine.Context;
import org.graphwalker.core.model.Action;
import org.graphwalker.core.model.Model;
import org.graphwalker.core.model.Model.RuntimeModel;
import org.graphwalker.core.statistics.Profiler;

/**
 * A model action that does nothing, which lets a generator know that a machine is being built.
 *
 * <p>The machine stops asking at the first context that has a step. If that is a linked model with {@code random}, it
 * would walk off before {@code djplus} is ever asked, and Maven's order of contexts is a hash order. But the machine
 * runs model actions in the same order, so this one finds just those contexts in the profiler and gives each a
 * {@link Follower}. No other code of a generator's runs that early.
 */
final class StartHook extends Action {
    /** The model checker rejects an empty script. */
    private static final String SCRIPT = ";";

    private final Context context;

    private StartHook(Context context) {
        super(SCRIPT);
        this.context = context;
    }

    static void addTo(Context context) {
        RuntimeModel model = context.getModel();
        if (model == null || !model.hasSharedStates() || context.getProfiler() != null) {
            return;
        }
        Model copy = new Model(model);
        // GraphWalker's copy leaves out the dependencies.
        for (int i = 0; i < model.getEdges().size(); i++) {
            copy.getEdges().get(i).setDependency(model.getEdges().get(i).getDependency());
        }
        copy.getActions().removeIf(StartHook.class::isInstance);
        context.setModel(copy.addAction(new StartHook(context)).build());
    }

    @Override
    public String getScript() {
        Profiler profiler = context.getProfiler();
        if (profiler != null && profiler.getTotalVisitCount() == 0) {
            OwnGenerators.oursIn(context).findFirst().ifPresent(generator -> profiler.getContexts().stream()
                .filter(other -> other != context).forEach(other -> Follower.install(other, generator.driver)));
        }
        return SCRIPT;
    }
}
