#include "host.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A search costs more than a small solve, so each place of call keeps its answer. The list only grows. */
typedef struct Binding {
    const void *caller;
    Glpk glpk;
    struct Binding *next;
} Binding;

static _Atomic(Binding *) bindings;

static void *open_loaded(const char *path) { return dlopen(path, RTLD_LAZY | RTLD_NOLOAD); }

/* An address within the GLPK that this object is or depends on, by a function that we do not replace. */
static void *seen_from(const char *path) {
    void *object = open_loaded(path);
    if (!object) return NULL;
    void *address = dlsym(object, "glp_init_smcp");
    dlclose(object);
    return address;
}

typedef struct {
    int to_skip;
    char path[PATH_MAX];
} Cursor;

static int copy_path(struct dl_phdr_info *object, size_t size, void *data) {
    Cursor *cursor = data;
    (void)size;
    if (cursor->to_skip-- > 0) return 0;
    snprintf(cursor->path, sizeof cursor->path, "%s", object->dlpi_name);
    return 1;
}

/* The loader holds a lock while it lists its objects, so each is opened after the listing has returned. */
static void *seen_from_any(void) {
    for (int index = 0;; index++) {
        Cursor cursor = {.to_skip = index};
        if (!dl_iterate_phdr(copy_path, &cursor)) return NULL;
        void *address = seen_from(cursor.path);
        if (address) return address;
    }
}

/* Searches as the loader would have without us: the global scope, and then the caller's own. */
static bool bind(Glpk *glpk, const void *caller) {
    Dl_info calling = {0}, found;
    bool is_known = dladdr(caller, &calling);
    void *address = dlsym(RTLD_NEXT, "glp_simplex");
    if (!address && is_known) address = seen_from(calling.dli_fname);
    /* A tail call leaves no trace of the object that made it. */
    if (!address) address = seen_from_any();
    /* Never closed, so that the addresses stay good. */
    void *library = address && dladdr(address, &found) ? open_loaded(found.dli_fname) : NULL;
    if (!library) return false;

    glpk->is_caller = found.dli_fbase == calling.dli_fbase;
    glpk->is_complete = true;
#define LOOK_UP(name) \
    address = dlsym(library, "glp_" #name); \
    memcpy(&glpk->glp_##name, &address, sizeof address); \
    if (!address) glpk->is_complete = false;
    GLPK_FUNCTIONS(LOOK_UP)
#undef LOOK_UP
    return true;
}

const Glpk *glpk_of(const void *caller) {
    for (const Binding *known = atomic_load(&bindings); known; known = known->next)
        if (known->caller == caller) return &known->glpk;

    Binding *binding = malloc(sizeof *binding);
    bool is_bound = binding && bind(&binding->glpk, caller);
    /* The searches that failed are not the program's errors. */
    dlerror();
    if (!is_bound) {
        fputs("freepath-glpk: cannot find a shared GLPK library in this process\n", stderr);
        free(binding);
        return NULL;
    }
    binding->caller = caller;
    binding->next = atomic_load(&bindings);
    while (!atomic_compare_exchange_weak(&bindings, &binding->next, binding)) continue;
    return &binding->glpk;
}
