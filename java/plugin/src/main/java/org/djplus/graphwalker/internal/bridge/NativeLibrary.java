package org.djplus.graphwalker.internal.bridge;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.djplus.graphwalker.DjplusException;

/** Loads the core out of the jar. */
public final class NativeLibrary {
    private static final String FILE = System.mapLibraryName("djplus");
    private static final String COPY_PREFIX = "djplus-";
    private static final String COPY_SUFFIX = "-" + FILE;
    private static boolean loaded;

    private NativeLibrary() {
    }

    /** Not a static initialiser, so that every attempt gets the remedy and not just the first. */
    public static synchronized void load() {
        if (!loaded) {
            Optional<String> library = Settings.get("library");
            if (library.isPresent()) {
                loadFile(Path.of(library.get()).toAbsolutePath());
            } else {
                String os = usesMusl(Path.of("/proc/self/maps")) ? "linux-musl" : System.getProperty("os.name");
                loadResource(platform(os, System.getProperty("os.arch")));
            }
            loaded = true;
        }
    }

    public static String platform(String osName, String osArch) {
        String os = osName.toLowerCase(Locale.ROOT).replaceFirst("^windows.*", "windows")
            .replaceFirst("^(mac|darwin).*", "macos");
        String arch = osArch.toLowerCase(Locale.ROOT).replace("amd64", "x86_64").replace("arm64", "aarch64");
        return os + "-" + arch;
    }

    /** Asks what this process has mapped, and not what is installed: a system may have both C libraries. */
    static boolean usesMusl(Path memoryMap) {
        try {
            String mapped = Files.readString(memoryMap, StandardCharsets.ISO_8859_1);
            return mapped.contains("/ld-musl-") || mapped.contains("-linux-musl/libc.so");
        } catch (IOException notLinux) {
            return false;
        }
    }

    private static void loadFile(Path file) {
        try {
            System.load(file.toString());
        } catch (UnsatisfiedLinkError e) {
            throw new DjplusException("cannot load " + file + " (" + e.getMessage() + "): set djplus.library to "
                + FILE + " as built for this machine, or leave it unset to use the one in the jar", e);
        }
    }

    public static void loadResource(String platform) {
        String resource = "/org/djplus/graphwalker/native/" + platform + "/" + FILE;
        Path folder = Path.of(Settings.get("tmpdir").orElse(System.getProperty("java.io.tmpdir"))).toAbsolutePath();
        try (InputStream library = NativeLibrary.class.getResourceAsStream(resource)) {
            if (library == null) {
                throw new DjplusException("this djplus jar has no library for " + platform + " (looked for " + resource
                    + "): build one with `cargo build --release` and name it with -Ddjplus.library=FILE");
            }
            loadCopy(library, Files.createDirectories(folder));
        } catch (IOException e) {
            throw new DjplusException("cannot unpack the djplus library into " + folder + " (" + e
                + "): name a writable folder with -Ddjplus.tmpdir=FOLDER", e);
        } catch (UnsatisfiedLinkError e) {
            throw new DjplusException("cannot load the djplus library for " + platform + " from " + folder + " ("
                + e.getMessage() + "): if that folder is mounted noexec, name another with -Ddjplus.tmpdir=FOLDER;"
                + " else build the library on this machine and name it with -Ddjplus.library=FILE", e);
        }
    }

    /** A JVM binds a library file to one class loader, so each gets a copy of its own. */
    @SuppressWarnings("try")
    private static void loadCopy(InputStream library, Path folder) throws IOException {
        File copy = Files.createTempFile(folder, COPY_PREFIX, COPY_SUFFIX).toFile();
        // Windows deletes no file that a java.io stream has open, so `held` keeps other JVMs from sweeping it away.
        try (OutputStream out = new FileOutputStream(copy); InputStream held = new FileInputStream(copy)) {
            library.transferTo(out);
            out.close();
            System.load(copy.getPath());
        } finally {
            if (!copy.delete()) {
                sweep(folder);
            }
        }
    }

    /** Windows cannot delete a loaded library, even at exit. So each run deletes the copies of the runs that ended. */
    private static void sweep(Path folder) {
        File[] copies = folder.toFile().listFiles((in, name) -> name.matches(COPY_PREFIX + "\\d+" + COPY_SUFFIX));
        for (File copy : copies == null ? new File[0] : copies) {
            copy.delete();
        }
    }
}
