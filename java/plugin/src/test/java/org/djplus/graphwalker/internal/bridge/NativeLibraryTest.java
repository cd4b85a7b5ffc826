package org.djplus.graphwalker.internal.bridge;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NativeLibraryTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"/lib/ld-musl-x86_64.so.1, true", "/usr/lib/x86_64-linux-musl/libc.so, true",
        "/usr/lib/x86_64-linux-gnu/libc.so.6, false", "/home/müsli/musl/libc.so.6, false"})
    void tellsMuslByTheLibraryThatIsMapped(String library, boolean musl) throws IOException {
        String map = "7f00-7f10 r-xp 00000000 fe:00 12 " + library + "\n7f10-7f20 rw-p 00000000 00:00 0 [stack]\n";
        Path file = Files.writeString(folder.resolve("maps"), map, StandardCharsets.ISO_8859_1);
        assertEquals(musl, NativeLibrary.usesMusl(file));
    }

    @Test
    void aSystemWithNoMemoryMapHasNoMusl() {
        assertFalse(NativeLibrary.usesMusl(folder.resolve("maps")));
    }
}
