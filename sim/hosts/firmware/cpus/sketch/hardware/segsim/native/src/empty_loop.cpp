/* Finds a sketch in `while (1);`, in which the compiler puts no call that could count its time. */
#include <signal.h>
#include <sys/time.h>

#include "runtime.h"

namespace {

/* On another processor, segsim ends such a sketch as one that hangs. */
bool jumps_to_itself([[maybe_unused]] const ucontext_t &context) {
    [[maybe_unused]] const void *code = nullptr;
#if defined(__x86_64__)
    memcpy(&code, &context.uc_mcontext.gregs[REG_RIP], sizeof code);
    return memcmp(code, "\xEB\xFE", 2) == 0;
#elif defined(__aarch64__)
    memcpy(&code, &context.uc_mcontext.pc, sizeof code);
    return memcmp(code, "\x00\x00\x00\x14", 4) == 0;
#else
    return false;
#endif
}

/* An empty loop holds no lock and is never returned to, so this handler may call anything. */
void check_for_empty_loop(int /*signal*/, siginfo_t * /*details*/, void *context) {
    if (jumps_to_itself(*static_cast<const ucontext_t *>(context))) {
        for (;;) {
            segsim::wait_in_endless_loop("an empty loop");
        }
    }
}

__attribute__((constructor)) void check_every_10_ms() {
    struct sigaction action = {};
    action.sa_sigaction = check_for_empty_loop;
    action.sa_flags = SA_SIGINFO | SA_RESTART | SA_NODEFER;
    sigaction(SIGVTALRM, &action, nullptr);
    const itimerval period = {{0, 10000}, {0, 10000}};
    setitimer(ITIMER_VIRTUAL, &period, nullptr);
}

} // namespace
