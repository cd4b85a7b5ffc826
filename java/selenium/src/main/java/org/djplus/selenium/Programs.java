package org.djplus.selenium;

import java.io.File;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds installed browsers and drivers: on the PATH, and where Windows and macOS keep applications. */
final class Programs {
    private final List<String> path;
    private final List<String> applicationFolders;

    Programs(UnaryOperator<String> environment, String home) {
        path = Stream.of(Objects.requireNonNullElse(environment.apply("PATH"), "").split(File.pathSeparator))
                .filter(folder -> !folder.isEmpty()).collect(Collectors.toList());
        applicationFolders = Stream.concat(
                Stream.of("ProgramFiles", "ProgramFiles(x86)", "LocalAppData").map(environment),
                Stream.of("/Applications", home + "/Applications"))
                .filter(Objects::nonNull).collect(Collectors.toList());
    }

    static boolean isProgram(File file) {
        return file.isFile() && file.canExecute();
    }

    Optional<File> browser(Browser browser) {
        return first(browser.commands, path).or(() -> first(browser.applications, applicationFolders));
    }

    Optional<File> driver(Browser browser) {
        return first(List.of(browser.driver), path);
    }

    private static Optional<File> first(List<String> names, List<String> folders) {
        return names.stream().flatMap(name -> Stream.of(name, name + ".exe"))
                .flatMap(name -> folders.stream().map(folder -> new File(folder, name)))
                .filter(Programs::isProgram).findFirst();
    }
}
