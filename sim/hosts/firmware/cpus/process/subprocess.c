/* For memfd_create() and pipe2(). */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include "sim/hosts/firmware/cpus/process/subprocess.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "sim/base/tool.h"

enum {
    CHILD_FD_COUNT = SEGSIM_CHILD_LIFELINE_FD + 1,
    AWAIT_MS = 4,
    PIPE_BYTES = 64 << 10,
};

static void close_if_open(int fd) {
    if (fd >= 0) {
        close(fd);
    }
}

static void close_from(int first) {
#ifdef SYS_close_range
    if (syscall(SYS_close_range, first, ~0U, 0) == 0) {
        return;
    }
#endif
    for (int fd = first; fd < FD_SETSIZE; fd++) {
        close(fd);
    }
}

/* Runs after fork() in a program that has threads, so it makes only system calls. */
static _Noreturn void exec_child(const char *const *argv, int fds[CHILD_FD_COUNT]) {
    setsid();
    for (int i = 0; i < CHILD_FD_COUNT; i++) {
        fds[i] = fcntl(fds[i], F_DUPFD, CHILD_FD_COUNT);
    }
    for (int i = 0; i < CHILD_FD_COUNT; i++) {
        dup2(fds[i], i);
    }
    close_from(CHILD_FD_COUNT);

    segsim_tie_to_lifeline(SEGSIM_CHILD_LIFELINE_FD, getpid());

    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    /* execv() changes no word, whatever its type says. */
    char *const *words = NULL;
    memcpy(&words, &argv, sizeof words);
    execv(argv[0], words);
    static const char message[] = "The program could not be started.\n";
    _exit(write(STDERR_FILENO, message, sizeof message - 1) < 0 ? 126 : 127);
}

static segsim_child_memory *share_memory(int fd) {
    if (fd < 0 || ftruncate(fd, sizeof(segsim_child_memory)) != 0) {
        return NULL;
    }
    void *block =
        mmap(NULL, sizeof(segsim_child_memory), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    return block == MAP_FAILED ? NULL : block;
}

bool segsim_subprocess_start(segsim_subprocess *child, const char *const *argv,
                             segsim_error *error) {
    int sockets[2] = {-1, -1};
    int output[2] = {-1, -1};
    int lifeline[2] = {-1, -1};
    const int input = open("/dev/null", O_RDONLY | O_CLOEXEC);
    const int block = memfd_create("segsim", MFD_CLOEXEC);
    segsim_child_memory *memory = share_memory(block);
    const bool ready = memory && input >= 0 && access(argv[0], X_OK) == 0 &&
                       socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0 &&
                       pipe2(output, O_CLOEXEC) == 0 && pipe2(lifeline, O_CLOEXEC) == 0 &&
                       fcntl(output[0], F_SETFL, O_NONBLOCK) == 0;
    const pid_t pid = ready ? fork() : -1;
    if (pid == 0) {
        exec_child(argv, (int[]){input, output[1], output[1], sockets[1], block, lifeline[0]});
    }
    const int failure = errno;
    close_if_open(input);
    close_if_open(block);
    close_if_open(sockets[1]);
    close_if_open(output[1]);
    close_if_open(lifeline[0]);
    *child = (segsim_subprocess){.memory = memory,
                                 .pid = pid < 0 ? 0 : pid,
                                 .socket = sockets[0],
                                 .output = output[0],
                                 .lifeline = lifeline[1]};
    if (pid < 0) {
        segsim_subprocess_close(child);
        return SEGSIM_FAIL(error, "cannot start %s: %s", argv[0], strerror(failure));
    }
    return true;
}

void segsim_subprocess_pass_turn(segsim_subprocess *child) {
    segsim_child_memory *memory = child->memory;
    child->uses_mailboxes |= __atomic_load_n(&memory->childs_mailbox.state, __ATOMIC_RELAXED) != 0;
    if (child->uses_mailboxes) {
        segsim_mailbox_prepare(&memory->hosts_mailbox, &child->mailbox_owner);
    }
    if (!segsim_mailbox_post(&memory->childs_mailbox, 0)) {
        /* If it has died, the next wait says so. */
        (void)send(child->socket, "", 1, MSG_NOSIGNAL | MSG_DONTWAIT);
    }
}

/* Reads no more than a pipe holds, because the child may never stop printing. */
static void read_output(const segsim_subprocess *child, segsim_serial_text *console) {
    uint8_t bytes[PIPE_BYTES];
    const ssize_t count = read(child->output, bytes, sizeof bytes);
    for (ssize_t i = 0; i < count; i++) {
        segsim_serial_text_put(console, bytes[i]);
    }
}

/* A process that the child has started may keep the socket open. */
static bool has_exited(const segsim_subprocess *child) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child->pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid;
}

void segsim_subprocess_flush(segsim_subprocess *child, segsim_serial_text *console) {
    if (child->may_have_output) {
        child->may_have_output = false;
        read_output(child, console);
    }
}

int segsim_subprocess_await(segsim_subprocess *child, segsim_serial_text *console) {
    const int posted = segsim_mailbox_watch(&child->memory->hosts_mailbox, &child->mailbox_owner);
    if (posted >= 0) {
        child->may_have_output = true;
        return posted;
    }
    /* The output comes second, so that all that was printed before a request is seen with it. */
    struct pollfd fds[] = {{child->socket, POLLIN, 0}, {child->output, POLLIN, 0}};
    poll(fds, 2, AWAIT_MS);
    if (fds[1].revents) {
        read_output(child, console);
    }
    uint8_t request = 0;
    if (fds[0].revents && recv(child->socket, &request, 1, MSG_DONTWAIT) == 1) {
        return request;
    }
    if (!has_exited(child)) {
        return SEGSIM_SUBPROCESS_BUSY;
    }
    read_output(child, console);
    return SEGSIM_SUBPROCESS_GONE;
}

segsim_ns segsim_subprocess_processor_time(const segsim_subprocess *child) {
    clockid_t clock = 0;
    struct timespec time = {0};
    if (clock_getcpuclockid(child->pid, &clock) == 0) {
        clock_gettime(clock, &time);
    }
    return (segsim_ns)time.tv_sec * SEGSIM_SECOND + (segsim_ns)time.tv_nsec;
}

int segsim_subprocess_kill(segsim_subprocess *child) {
    int status = 0;
    if (child->pid) {
        kill(child->pid, SIGKILL); /* it may not have made its group yet */
        kill(-child->pid, SIGKILL);
        while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR) {
        }
        child->pid = 0;
    }
    return status;
}

void segsim_subprocess_close(segsim_subprocess *child) {
    segsim_subprocess_kill(child);
    if (child->memory) {
        munmap(child->memory, sizeof *child->memory);
        close_if_open(child->socket);
        close_if_open(child->output);
        close_if_open(child->lifeline);
    }
    *child = (segsim_subprocess){0};
}
