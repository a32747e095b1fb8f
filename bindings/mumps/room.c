#include "room.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* Kept back for MPI's buffers and the heap's padding, which no estimate counts. */
static const double UNCOUNTED_BYTES = 8 * MEGABYTE;
/* OpenBLAS tries for ever to map this, so it must never find the room taken. */
static const double OPENBLAS_BUFFER_BYTES = 135 * MEGABYTE;

/* From a line such as "VmSize: 1234 kB". */
static double listed_bytes(const char *path, const char *key, double otherwise) {
    FILE *file = fopen(path, "r");
    if (!file) return otherwise;
    double bytes = otherwise;
    char line[256];
    while (fgets(line, sizeof line, file))
        if (strncmp(line, key, strlen(key)) == 0) bytes = 1024.0 * (double)atoll(line + strlen(key));
    fclose(file);
    return bytes;
}

static double left_under(int resource, const char *key) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return INFINITY;
    return (double)limit.rlim_cur - listed_bytes("/proc/self/status", key, 0) - UNCOUNTED_BYTES;
}

double mappable_bytes(void) {
    return fmin(left_under(RLIMIT_AS, "VmSize:"), left_under(RLIMIT_DATA, "VmData:"));
}

double blas_buffer_bytes(void) {
    return dlsym(RTLD_DEFAULT, "openblas_get_config") ? OPENBLAS_BUFFER_BYTES : 0;
}

double machine_bytes(void) {
    return listed_bytes("/proc/meminfo", "MemAvailable:", INFINITY) + listed_bytes("/proc/meminfo", "SwapFree:", 0);
}
