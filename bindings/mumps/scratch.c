#include "scratch.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Outcome scratch_make(Scratch *scratch, const char *parent, int rank) {
    snprintf(scratch->path, sizeof scratch->path, "%.*s/freepath-XXXXXX", LONGEST_SCRATCH_PARENT, parent);
    if (!mkdtemp(scratch->path))
        return failure(FREEPATH_ERROR_IO, "%s: rank %d cannot keep the factor there: %s", parent, rank,
                       strerror(errno));
    scratch->is_made = 1;
    return SUCCESS;
}

void scratch_remove(const Scratch *scratch) {
    DIR *directory = scratch->is_made ? opendir(scratch->path) : NULL;
    if (!directory) return;
    for (const struct dirent *entry; (entry = readdir(directory));)
        if (entry->d_name[0] != '.') unlinkat(dirfd(directory), entry->d_name, 0);
    closedir(directory);
    rmdir(scratch->path);
}
