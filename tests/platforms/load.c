/* usage: load LIBRARY SYMBOL. Binds all that the library needs, as a JVM would, and prints this process's memory map. */
#include <dlfcn.h>
#include <stdio.h>

int main(int count, char **arguments) {
    void *library = count == 3 ? dlopen(arguments[1], RTLD_NOW) : NULL;
    if (!library || !dlsym(library, arguments[2])) {
        fprintf(stderr, "%s\n", count == 3 ? dlerror() : "usage: load LIBRARY SYMBOL");
        return 1;
    }
    FILE *map = fopen("/proc/self/maps", "r");
    for (int c; map && (c = fgetc(map)) != EOF;) {
        putchar(c);
    }
    return 0;
}
