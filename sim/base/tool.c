/* For pipe2() and F_SETSIG. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include "sim/base/tool.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/base/waiting.h"

bool segsim_find_tool(const char *name, segsim_path *path) {
    const char *folders = getenv("PATH");
    for (folders = folders ? folders : "/usr/bin:/bin"; *folders; folders += *folders == ':') {
        const int length = (int)strcspn(folders, ":");
        snprintf(path->text, sizeof path->text, "%.*s/%s", length, folders, name);
        if (*folders == '/' && segsim_is_plain_file(path->text) && access(path->text, X_OK) == 0) {
            return true;
        }
        folders += length;
    }
    return false;
}

static bool sets(const char *variable, const char *name) {
    return strncmp(variable, name, strlen(name)) == 0;
}

/* The caller frees the list, but not its strings. */
static char **make_environment(char *temporary_folder) {
    static char english[] = "LC_ALL=C";
    size_t count = 0;
    while (environ[count]) {
        count++;
    }
    char **list = calloc(count + 3, sizeof *list);
    size_t used = 0;
    for (size_t i = 0; list && i < count; i++) {
        if (!sets(environ[i], "LC_ALL=") && !sets(environ[i], "TMPDIR=")) {
            list[used++] = environ[i];
        }
    }
    if (list) {
        list[used] = english;
        list[used + 1] = temporary_folder;
    }
    return list;
}

/* The tool leads a process group of its own, so that all it starts can be ended with it. Returns
 * an errno. */
static int start(pid_t *child, const char *const *argv, const char *log,
                 const segsim_cache_entry *entry, int lifeline) {
    /* posix_spawn() changes no argument, but its type does not say so. */
    char *const *arguments = NULL;
    memcpy(&arguments, &argv, sizeof arguments);
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    /* Copying a descriptor onto itself lets the tool keep it. */
    posix_spawn_file_actions_adddup2(&files, entry->lock, entry->lock);
    posix_spawn_file_actions_adddup2(&files, lifeline, lifeline);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log, O_WRONLY | O_CREAT | O_TRUNC,
                                     0600);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
    /* A compiler that is killed leaves its temporary files, which then go with the entry. */
    char temporary_folder[sizeof "TMPDIR=" + PATH_MAX];
    snprintf(temporary_folder, sizeof temporary_folder, "TMPDIR=%s", entry->folder.text);
    char **environment = make_environment(temporary_folder);
    const int failure =
        environment ? posix_spawn(child, argv[0], &files, &attributes, arguments, environment)
                    : ENOMEM;
    free(environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return failure;
}

void segsim_tie_to_lifeline(int lifeline, pid_t group) {
    fcntl(lifeline, F_SETOWN, -group);
    fcntl(lifeline, F_SETSIG, SIGKILL);
    fcntl(lifeline, F_SETFL, O_ASYNC);
}

/* Returns an errno, which is ECANCELED if the wait was given up. */
static int await(pid_t child, int *status) {
    pid_t ended = 0;
    while (!(ended = waitpid(child, status, WNOHANG))) {
        if (!segsim_wait_a_moment()) {
            kill(-child, SIGKILL);
            while (waitpid(child, status, 0) < 0 && errno == EINTR) {
            }
            return ECANCELED;
        }
    }
    return ended < 0 ? errno : 0;
}

int segsim_run_tool(const char *const *argv, const char *log, const segsim_cache_entry *entry,
                    segsim_error *error) {
    pid_t child = 0;
    int status = 0;
    int lifeline[2];
    int failure = pipe2(lifeline, O_CLOEXEC) == 0 ? 0 : errno;
    if (!failure) {
        failure = start(&child, argv, log, entry, lifeline[0]);
        if (!failure) {
            segsim_tie_to_lifeline(lifeline[0], child);
        }
        close(lifeline[0]);
        failure = failure ? failure : await(child, &status);
        close(lifeline[1]);
    }
    if (failure == ECANCELED) {
        segsim_error_set(error, SEGSIM_BUILD_STOPPED);
    } else if (failure) {
        segsim_error_set(error, "cannot run %s: %s", argv[0], strerror(failure));
    } else if (!WIFEXITED(status)) {
        segsim_error_set(error, "%s was stopped by signal %d", argv[0], WTERMSIG(status));
    }
    return !failure && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}
