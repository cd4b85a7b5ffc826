package org.djplus.graphwalker.internal.run;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.djplus.graphwalker.TestListener;
import org.djplus.graphwalker.internal.host.Models;
import org.djplus.graphwalker.internal.host.Variables;
import org.graphwalker.core.machine.Context;
import org.graphwalker.java.annotation.AfterExecution;
import org.graphwalker.java.annotation.AnnotationUtils;
import org.graphwalker.java.annotation.BeforeExecution;

/** What happens to the contexts when a test begins or ends. */
final class Lifecycle {
    private final List<Context> contexts;
    private final RunRecord tests;
    private final Variables variables;
    private boolean underWay;

    Lifecycle(Models models, RunRecord tests, boolean beforeFirstStep) {
        this.contexts = models.contexts;
        this.tests = tests;
        this.variables = new Variables(models, beforeFirstStep);
    }

    void begin() {
        if (!underWay) {
            underWay = true;
            tell(TestListener::testBegins);
        }
    }

    void end() {
        if (underWay) {
            underWay = false;
            tell(TestListener::testEnds);
        }
    }

    /** Ends a test, and begins another at this place in the execution path. */
    void restartAt(int place) {
        end();
        contexts.forEach(context -> AnnotationUtils.execute(AfterExecution.class, context));
        variables.reset();
        tests.restartAt(place);
        contexts.forEach(context -> AnnotationUtils.execute(BeforeExecution.class, context));
        begin();
    }

    private void tell(ObjIntConsumer<TestListener> event) {
        for (Context context : contexts) {
            if (context instanceof TestListener) {
                event.accept((TestListener) context, tests.number());
            }
        }
    }
}
