package org.djplus.selenium;

import java.io.File;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The browsers that can be opened on this machine, and what their programs are called. */
enum Browser {
    // Chrome before Chromium, whose sandbox cannot start on Ubuntu 24.04, and so on GitHub's runners.
    CHROME("chromedriver", "webdriver.chrome.driver",
            List.of("google-chrome", "google-chrome-stable", "chromium", "chromium-browser"),
            List.of("Google/Chrome/Application/chrome.exe", "Google Chrome.app/Contents/MacOS/Google Chrome",
                    "Chromium.app/Contents/MacOS/Chromium")),
    EDGE("msedgedriver", "webdriver.edge.driver",
            List.of("microsoft-edge", "microsoft-edge-stable"),
            List.of("Microsoft/Edge/Application/msedge.exe", "Microsoft Edge.app/Contents/MacOS/Microsoft Edge")),
    // Its driver finds it on every system, and refuses the scripts that stand for it on some PATHs.
    FIREFOX("geckodriver", "webdriver.gecko.driver", List.of(), List.of());

    final String driver;
    /** Selenium's own system property for the driver. */
    final String driverProperty;
    /** Its names on the PATH. */
    final List<String> commands;
    /** Where Windows and macOS put it, below a folder of applications. */
    final List<String> applications;

    Browser(String driver, String driverProperty, List<String> commands, List<String> applications) {
        this.driver = driver;
        this.driverProperty = driverProperty;
        this.commands = commands;
        this.applications = applications;
    }

    static Optional<Browser> named(String name) {
        return Stream.of(values()).filter(browser -> browser.name().equalsIgnoreCase(name)).findFirst();
    }

    /** The browser that a program is, or drives, going by its name. Any unknown one is taken for a kind of Chrome. */
    static Browser ofProgram(String path) {
        String name = new File(path).getName().toLowerCase(Locale.ROOT);
        return name.contains("firefox") || name.contains("gecko") ? FIREFOX : name.contains("edge") ? EDGE : CHROME;
    }
}
