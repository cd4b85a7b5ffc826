package org.djplus.selenium;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Capabilities;
import org.openqa.selenium.ImmutableCapabilities;
import org.openqa.selenium.chrome.ChromeOptions;

class BrowsersTest {
    @TempDir
    Path machine;

    private final Properties settings = new Properties();

    /** Sees only the programs that a test has put on its machine. */
    private Browsers onMachine() {
        Map<String, String> environment = Map.of("PATH", machine + "/bin", "ProgramFiles", machine + "/64",
                "ProgramFiles(x86)", machine + "/32", "LocalAppData", machine + "/local");
        return new Browsers(settings, new Programs(environment::get, machine + "/home"));
    }

    private File install(String program) throws IOException {
        Path file = machine.resolve(program);
        Files.createDirectories(file.getParent());
        assertTrue(Files.createFile(file).toFile().setExecutable(true));
        return file.toFile();
    }

    private static Map<?, ?> vendorOptions(Capabilities options) {
        return (Map<?, ?>) options.asMap().entrySet().stream().filter(entry -> entry.getKey().endsWith("Options"))
                .findFirst().orElseThrow().getValue();
    }

    private List<?> arguments() {
        Object chrome = new Browsers(settings).chrome().asMap().get(ChromeOptions.CAPABILITY);
        return (List<?>) ((Map<?, ?>) chrome).get("args");
    }

    @ParameterizedTest
    @CsvSource({"root, '', true", "tester, '', false", "root, http://127.0.0.1:4444, false"})
    void sandboxIsOffOnlyForRootOnThisMachine(String user, String grid, boolean off) {
        settings.putAll(Map.of("user.name", user, "djplus.selenium.grid", grid));
        assertEquals(off, arguments().contains("--no-sandbox"));
    }

    @Test
    void headlessUnlessToldOtherwise() {
        assertTrue(arguments().contains("--headless=new"));
        settings.setProperty("djplus.selenium.headless", "false");
        assertFalse(arguments().contains("--headless=new"));
    }

    @Test
    void argumentsMayHoldSpaces() {
        settings.setProperty("djplus.selenium.arguments", "--lang=de --user-agent=My Browser");
        assertTrue(arguments().containsAll(List.of("--lang=de", "--user-agent=My Browser")));
    }

    @ParameterizedTest
    @CsvSource({"headles, false", "headless, no", "browser, /no/such/browser", "driver, /no/such/driver",
        "grid, not an address"})
    void badSettingIsNamed(String name, String value) {
        settings.setProperty("djplus.selenium." + name, value);
        String message = assertThrows(IllegalArgumentException.class,
                () -> new Browsers(settings).open(new Browsers(settings).chrome())).getMessage();
        assertTrue(message.contains("djplus.selenium." + name), message);
    }

    @ParameterizedTest
    @CsvSource({
        "chrome, bin/google-chrome, bin/chromium",
        "chrome, bin/chromium, bin/microsoft-edge",
        "chrome, local/Google/Chrome/Application/chrome.exe, 32/Microsoft/Edge/Application/msedge.exe",
        "chrome, 64/Google/Chrome/Application/chrome.exe, bin/firefox",
        "chrome, home/Applications/Google Chrome.app/Contents/MacOS/Google Chrome, bin/firefox",
        "MicrosoftEdge, 32/Microsoft/Edge/Application/msedge.exe, bin/firefox",
        "MicrosoftEdge, home/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge, bin/firefox"})
    void findsTheBrowserThatIsLikeliestToStart(String name, String preferred, String other) throws IOException {
        install(other);
        File expected = install(preferred);
        Capabilities options = onMachine().options();
        assertEquals(name, options.getBrowserName());
        assertEquals(expected.getPath(), vendorOptions(options).get("binary"));
    }

    @ParameterizedTest
    @CsvSource({"browser, Firefox, firefox", "browser, edge, MicrosoftEdge", "browser, opt/firefox-esr, firefox",
        "browser, opt/brave, chrome", "driver, opt/geckodriver, firefox", "driver, opt/msedgedriver, MicrosoftEdge"})
    void aSettingChoosesTheBrowser(String setting, String value, String name) throws IOException {
        install("bin/google-chrome");
        settings.setProperty("djplus.selenium." + setting, value.contains("/") ? install(value).getPath() : value);
        Capabilities options = onMachine().options();
        assertEquals(name, options.getBrowserName());
        assertTrue(vendorOptions(options).get("args").toString().contains("--headless"));
    }

    @Test
    void ourDriverSettingBeatsSeleniumsWhichBeatsThePath() throws IOException {
        install("bin/microsoft-edge");
        assertEquals(install("bin/chromedriver"), onMachine().driver(Browser.CHROME).orElseThrow());
        for (String property : List.of("webdriver.chrome.driver", "djplus.selenium.driver")) {
            File driver = install(property + "/chromedriver");
            settings.setProperty(property, driver.getPath());
            assertEquals(driver, onMachine().driver(Browser.CHROME).orElseThrow());
            assertEquals("chrome", onMachine().options().getBrowserName());
        }
    }

    @Test
    void otherLocalBrowsersAreTheUsersToOpen() {
        String message = assertThrows(IllegalArgumentException.class,
                () -> new Browsers(settings).open(new ImmutableCapabilities("browserName", "safari"))).getMessage();
        assertTrue(message.contains("safari from openBrowser()"), message);
    }
}
