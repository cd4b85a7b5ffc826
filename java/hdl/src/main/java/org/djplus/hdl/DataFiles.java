package org.djplus.hdl;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;

/** Puts the files that a design reads where it will look for them. */
final class DataFiles {
    private DataFiles() {
    }

    /**
     * Copies each file to its path relative to the configuration. A design may also open it by its bare name, if no
     * other file has that name.
     *
     * @return the folder to simulate in, which lies so deep that no {@code ..} leads out of the run's own folder
     */
    static Path copy(Design design, Path runFolder) throws IOException {
        Map<Path, Path> copies = new LinkedHashMap<>();
        int depth = 0;
        for (Path file : new LinkedHashSet<>(design.data)) {
            // On Windows, no relative path leads to another drive.
            Path relative = file.getRoot().equals(design.home.getRoot()) ? design.home.relativize(file)
                    : file.getFileName();
            copies.put(relative, file);
            while (depth < relative.getNameCount() && relative.getName(depth).toString().equals("..")) {
                depth++;
            }
        }
        Path folder = runFolder;
        for (int level = 1; level <= depth; level++) {
            folder = folder.resolve("djplus_level_" + level);
        }
        Files.createDirectories(folder);
        for (Map.Entry<Path, Path> copy : copies.entrySet()) {
            Path target = folder.resolve(copy.getKey()).normalize();
            Files.createDirectories(target.getParent());
            Files.copy(copy.getValue(), target);
        }
        for (Path file : copies.values()) {
            Path name = file.getFileName();
            if (copies.values().stream().filter(other -> other.getFileName().equals(name)).count() == 1
                    && !Files.exists(folder.resolve(name))) {
                Files.copy(file, folder.resolve(name));
            }
        }
        return folder;
    }
}
