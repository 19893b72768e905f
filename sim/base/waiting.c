#include "sim/base/waiting.h"

#include <time.h>

#include "sim/base/clock.h"

static segsim_wait_hook *wait_hook;
static void *wait_context;

void segsim_set_wait_hook(segsim_wait_hook *hook, void *context) {
    wait_hook = hook;
    wait_context = context;
}

bool segsim_wait_a_moment(void) {
    nanosleep(&(struct timespec){.tv_nsec = 2 * SEGSIM_MS}, NULL);
    return !wait_hook || wait_hook(wait_context);
}
