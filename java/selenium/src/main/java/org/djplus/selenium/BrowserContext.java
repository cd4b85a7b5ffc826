package org.djplus.selenium;

import java.util.List;
import java.util.stream.Collectors;
import org.graphwalker.core.machine.ExecutionContext;
import org.graphwalker.core.machine.MachineException;
import org.graphwalker.core.model.Element;
import org.graphwalker.java.annotation.AfterExecution;
import org.openqa.selenium.WebDriver;

/**
 * A GraphWalker context with a browser. Each test case gets a fresh one, which all the machine's models share.
 * When a step fails, a screenshot and the page are saved, and the failure says where.
 *
 * <pre>{@code
 * public class Shop extends BrowserContext {
 *     public void e_Open() {
 *         browser().get("http://localhost:8080");
 *     }
 * }
 * }</pre>
 */
public abstract class BrowserContext extends ExecutionContext {
    /** The same in every browser context of a machine. Null until the test case first asks for its browser. */
    private Session session;
    private boolean released;

    /** For a subclass, which GraphWalker makes. */
    public BrowserContext() {
    }

    /** {@return the test case's browser, opened at the first call} */
    protected final WebDriver browser() {
        if (session == null) {
            List<BrowserContext> sharers = sharers();
            Session opened = new Session(new Browsers().output(), openBrowser());
            sharers.forEach(context -> context.session = opened);
        }
        return session.driver;
    }

    /**
     * Override this for other options or another browser. The first context to need a browser opens it.
     *
     * @return a new browser
     */
    protected WebDriver openBrowser() {
        Browsers browsers = new Browsers();
        return browsers.open(browsers.options());
    }

    /**
     * Ends the test case for this context; GraphWalker calls it. The browser quits once every context has let go,
     * so that the other models' own {@code @AfterExecution} methods can still use it.
     */
    @AfterExecution
    public final void releaseBrowser() {
        List<BrowserContext> sharers = sharers();
        released = true;
        if (sharers.stream().allMatch(context -> context.released)) {
            Session ended = session;
            for (BrowserContext context : sharers) {
                context.session = null;
                context.released = false;
            }
            if (ended != null) {
                ended.quit();
            }
        }
    }

    @Override
    public void execute(Element element) {
        try {
            super.execute(element);
        } catch (MachineException failure) {
            if (session != null) {
                // GraphWalker's runners report the cause, and drop the wrapper.
                Throwable reported = failure.getCause() == null ? failure : failure.getCause();
                reported.addSuppressed(session.saveEvidence(element.getName()));
            }
            throw failure;
        }
    }

    private List<BrowserContext> sharers() {
        if (getProfiler() == null) {
            throw new IllegalStateException("A context has no browser before its machine is built. "
                    + "Call browser() from a step or a @BeforeExecution method, not from a constructor.");
        }
        return getProfiler().getContexts().stream().filter(BrowserContext.class::isInstance)
                .map(BrowserContext.class::cast).collect(Collectors.toList());
    }
}
