package org.djplus.selenium;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** A real Selenium Grid in a process of its own, on loopback, with the browser and driver of this machine. */
final class Grid {
    private static final int POLLS = 900;

    final String address;

    private final Process process;
    private final Path log;

    Grid(Path folder) throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            port = free.getLocalPort();
        }
        address = "http://127.0.0.1:" + port;
        log = folder.resolve("grid.log");
        Path config = Files.write(folder.resolve("grid.toml"), List.of(
                "[server]", "host = '127.0.0.1'", "bind-host = true", "port = " + port,
                "[node]", "detect-drivers = false", "selenium-manager = false",
                "[[node.driver-configuration]]", "display-name = 'Chromium'", "max-sessions = 1",
                "webdriver-executable = '" + new Browsers().driver(Browser.CHROME).orElseThrow() + "'",
                "stereotype = '{\"browserName\": \"chrome\"}'"));
        String classPath = Objects.requireNonNull(System.getenv("GRID_CLASSPATH"), "Gradle sets GRID_CLASSPATH");
        process = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1", "-cp", classPath, "org.openqa.selenium.grid.Main", "standalone",
                "--config", config.toString()).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    }

    void awaitReady() throws IOException, InterruptedException {
        for (int poll = 0; poll < POLLS && process.isAlive(); poll++) {
            if (status().contains("\"ready\":true")) {
                return;
            }
            Thread.sleep(100);
        }
        throw new IllegalStateException("The Grid did not start:\n" + log());
    }

    private String status() {
        try {
            URLConnection connection = URI.create(address + "/status").toURL().openConnection();
            connection.setReadTimeout(5000);
            try (InputStream answer = connection.getInputStream()) {
                return new String(answer.readAllBytes(), StandardCharsets.UTF_8).replace(" ", "");
            }
        } catch (IOException notYet) {
            return "";
        }
    }

    String log() throws IOException {
        return Files.readString(log);
    }

    void stop() throws InterruptedException {
        List<ProcessHandle> children = process.descendants().collect(Collectors.toList());
        process.destroyForcibly().waitFor();
        children.forEach(ProcessHandle::destroyForcibly);
    }
}
