/* Other programs, such as compilers. No shell is involved. */
#ifndef SEGSIM_BASE_TOOL_H
#define SEGSIM_BASE_TOOL_H

#include <sys/types.h>

#include "sim/base/cache.h"

/* Looks in the absolute folders of $PATH. */
bool segsim_find_tool(const char *name, segsim_path *path);

/* Runs argv[0], which is a path, with no input and with its messages in English, and waits for it.
 * Both of its outputs go to the file `log`. It shares the lock of `entry`. It ends, with all that
 * it has started, if the wait is given up or segsim is killed. Returns its exit status, or -1 with
 * an error. */
int segsim_run_tool(const char *const *argv, const char *log, const segsim_cache_entry *entry,
                    segsim_error *error);

/* Takes the reading end of a pipe, which a process in the group must hold. When the other end
 * closes, for any reason, the kernel kills the whole group. It is safe after fork(). */
void segsim_tie_to_lifeline(int lifeline, pid_t group);

#endif
