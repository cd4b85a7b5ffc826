package org.djplus.selenium;

import java.io.File;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.openqa.selenium.Capabilities;
import org.openqa.selenium.MutableCapabilities;
import org.openqa.selenium.WebDriver;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.chromium.ChromiumOptions;
import org.openqa.selenium.edge.EdgeDriver;
import org.openqa.selenium.edge.EdgeDriverService;
import org.openqa.selenium.edge.EdgeOptions;
import org.openqa.selenium.firefox.FirefoxDriver;
import org.openqa.selenium.firefox.FirefoxOptions;
import org.openqa.selenium.firefox.GeckoDriverService;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.openqa.selenium.remote.service.DriverService;

/** Opens browsers as the {@code djplus.selenium.*} settings say: on this machine, or on a Selenium Grid. */
public final class Browsers {
    private static final String PREFIX = "djplus.selenium.";
    private static final List<String> SETTINGS =
            List.of("grid", "headless", "browser", "driver", "arguments", "output");

    private final Properties settings;
    private final Programs programs;

    /** Takes its settings from the system properties. */
    public Browsers() {
        this(System.getProperties());
    }

    /**
     * Takes its settings from elsewhere.
     *
     * @param settings properties under the same names as the system properties
     */
    public Browsers(Properties settings) {
        this(settings, new Programs(System::getenv, System.getProperty("user.home")));
    }

    Browsers(Properties settings, Programs programs) {
        for (String name : settings.stringPropertyNames()) {
            if (name.startsWith(PREFIX) && !SETTINGS.contains(name.substring(PREFIX.length()))) {
                throw new IllegalArgumentException(
                        "Unknown setting " + name + ". After " + PREFIX + " comes one of " + SETTINGS);
            }
        }
        this.settings = settings;
        this.programs = programs;
    }

    /** {@return options for the browser that the settings name, or else for Chrome, Chromium or Edge as installed} */
    public MutableCapabilities options() {
        switch (chosen()) {
            case EDGE:
                return edge();
            case FIREFOX:
                return firefox();
            default:
                return chrome();
        }
    }

    /** {@return options for Chrome or Chromium, to be added to at will} */
    public ChromeOptions chrome() {
        return chromium(new ChromeOptions(), Browser.CHROME);
    }

    /** {@return options for Edge, to be added to at will} */
    public EdgeOptions edge() {
        return chromium(new EdgeOptions(), Browser.EDGE);
    }

    /** {@return options for Firefox, to be added to at will} */
    public FirefoxOptions firefox() {
        FirefoxOptions options = new FirefoxOptions().addArguments("--width=1280", "--height=900");
        if (headless()) {
            options.addArguments("--headless");
        }
        if (isLocal()) {
            binary(Browser.FIREFOX).map(File::toPath).ifPresent(options::setBinary);
        }
        return options.addArguments(arguments());
    }

    /**
     * Opens a browser on the Grid, if one is set, or else here.
     *
     * @param options any browser's for a Grid; here, those of Chrome, Edge or Firefox
     * @return its driver, which the caller must quit
     */
    public WebDriver open(Capabilities options) {
        if (!isLocal()) {
            return new RemoteWebDriver(url(setting("grid").orElseThrow()), options);
        }
        if (options instanceof ChromeOptions) {
            return new ChromeDriver(service(new ChromeDriverService.Builder(), Browser.CHROME),
                    (ChromeOptions) options);
        }
        if (options instanceof EdgeOptions) {
            return new EdgeDriver(service(new EdgeDriverService.Builder(), Browser.EDGE), (EdgeOptions) options);
        }
        if (options instanceof FirefoxOptions) {
            return new FirefoxDriver(service(new GeckoDriverService.Builder(), Browser.FIREFOX),
                    (FirefoxOptions) options);
        }
        throw new IllegalArgumentException("Only ChromeOptions, EdgeOptions and FirefoxOptions open a local browser"
                + " here. Set " + PREFIX + "grid, or return your own driver for " + options.getBrowserName()
                + " from openBrowser().");
    }

    private Browser chosen() {
        Optional<Browser> stated = setting("browser")
                .map(browser -> Browser.named(browser).orElseGet(() -> Browser.ofProgram(browser)))
                .or(() -> setting("driver").map(Browser::ofProgram));
        // Every Windows has Edge, but whoever names Chrome's driver wants Chrome.
        return stated.orElseGet(() -> isLocal() && property(Browser.CHROME.driverProperty).isEmpty()
                && programs.browser(Browser.CHROME).isEmpty() && programs.browser(Browser.EDGE).isPresent()
                ? Browser.EDGE : Browser.CHROME);
    }

    private <T extends ChromiumOptions<?>> T chromium(T options, Browser browser) {
        options.addArguments("--window-size=1280,900", "--disable-background-networking", "--disable-component-update");
        if (headless()) {
            options.addArguments("--headless=new");
        }
        options.addArguments(arguments());
        if (isLocal()) {
            binary(browser).ifPresent(options::setBinary);
            if ("root".equals(settings.getProperty("user.name"))) {
                // Chromium refuses to start its sandbox as root. Every other user keeps it.
                options.addArguments("--no-sandbox");
            }
        }
        return options;
    }

    /** This machine's user and files say nothing about a Grid's. */
    private boolean isLocal() {
        return setting("grid").isEmpty();
    }

    private boolean headless() {
        String headless = setting("headless").orElse("true");
        if (!headless.equals("true") && !headless.equals("false")) {
            throw new IllegalArgumentException(PREFIX + "headless is true or false, not '" + headless + "'");
        }
        return headless.equals("true");
    }

    private List<String> arguments() {
        return setting("arguments").map(arguments -> List.of(arguments.split("\\s+(?=--)"))).orElse(List.of());
    }

    /** Given a driver, Selenium leaves its Manager alone, which would go online for one and report usage. */
    private <S extends DriverService> S service(DriverService.Builder<S, ?> builder, Browser browser) {
        driver(browser).ifPresent(builder::usingDriverExecutable);
        return builder.build();
    }

    private Optional<File> binary(Browser browser) {
        boolean onlyNamed = setting("browser").flatMap(Browser::named).isPresent();
        return (onlyNamed ? Optional.<File>empty() : program(PREFIX + "browser")).or(() -> programs.browser(browser));
    }

    Optional<File> driver(Browser browser) {
        return program(PREFIX + "driver").or(() -> program(browser.driverProperty)).or(() -> programs.driver(browser));
    }

    /** The folder for the evidence of failures. */
    Path output() {
        String build = Files.exists(Path.of("pom.xml")) ? "target" : "build";
        return Path.of(setting("output").orElse(build + "/djplus-selenium")).toAbsolutePath();
    }

    private Optional<String> setting(String name) {
        return property(PREFIX + name);
    }

    /** Blank counts as unset, as a CI script's empty variable gives it. */
    private Optional<String> property(String name) {
        return Optional.ofNullable(settings.getProperty(name)).map(String::strip).filter(s -> !s.isEmpty());
    }

    /** The program that a property names. */
    private Optional<File> program(String property) {
        Optional<File> stated = property(property).map(File::new);
        if (stated.isPresent() && !Programs.isProgram(stated.get())) {
            throw new IllegalArgumentException(property + ": there is no program " + stated.get()
                    + (property.endsWith("browser") ? ". Give a program's path, or chrome, edge or firefox." : ""));
        }
        return stated;
    }

    private static URL url(String grid) {
        try {
            return URI.create(grid).toURL();
        } catch (IllegalArgumentException | MalformedURLException e) {
            // Neither the value nor the cause is shown, since a Grid's address often holds a password.
            throw new IllegalArgumentException(PREFIX + "grid is not an address such as http://localhost:4444");
        }
    }
}
