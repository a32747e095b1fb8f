/* Runs the function `run` of a module that is loaded late and privately, as an interpreter would. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    void *module = dlopen(argv[argc - 1], RTLD_NOW | RTLD_LOCAL), *address = module ? dlsym(module, "run") : NULL;
    int (*run)(void);
    if (!address) return puts(dlerror()), 1;
    memcpy(&run, &address, sizeof run);
    return run();
}
