/* Numbered jobs on several threads, with their results handed over in order, so that the output
 * does not depend on how many run at a time. */
#ifndef SEGSIM_CLI_JOBS_H
#define SEGSIM_CLI_JOBS_H

#include <stddef.h>

#include "frontend/cli/progress.h"

typedef struct segsim_jobs {
    size_t count;
    size_t threads; /* at most */
    size_t backlog; /* for each thread, how many results may wait; 0 for plenty */
    void *context;
    /* On any thread. `progress` is NULL unless this is the only job under way. */
    void *(*work)(void *context, size_t index, segsim_progress *progress);
    /* On the caller's thread, from index 0 up. It takes over what `work` returned. */
    void (*deliver)(void *context, size_t index, void *result);
} segsim_jobs;

/* Shows progress on a terminal. After Ctrl-C no job starts, and those that did are delivered. */
void segsim_run_jobs(const segsim_jobs *jobs);

#endif
