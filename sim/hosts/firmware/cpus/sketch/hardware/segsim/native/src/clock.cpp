/* Simulated time, interrupts and main(). */
#include <unistd.h>

#include "runtime.h"

/* The RP2040's second core. */
void setup1() __attribute__((weak));
void loop1() __attribute__((weak));

namespace segsim {

namespace {

constexpr unsigned blocks_between_interrupts = 256;
constexpr uint64_t longest_busy_loop = second;
constexpr uint64_t shortest_period = microsecond;

Timer *timers;
bool interrupts_are_enabled = true;
bool is_in_interrupt;
unsigned untimed_blocks;
uint64_t busy_time; /* since the sketch last called the API */

bool may_interrupt() {
    return interrupts_are_enabled && !is_in_interrupt;
}

/* Runs at most one timer, so that the sketch makes progress even if a handler outlasts its period.
 */
void run_interrupts(bool is_yielding) {
    const uint64_t busy_before = busy_time;
    is_in_interrupt = true;
    busy_time = 0;
    run_pin_handlers();
    Timer *timer = Timer::earliest(is_yielding);
    if (timer && timer->due() <= segsim_child_now()) {
        timer->expire();
    }
    busy_time = busy_before;
    is_in_interrupt = false;
}

__attribute__((noinline)) void wait_with_interrupts(uint64_t end, bool is_yielding) {
    do {
        const bool is_open = may_interrupt();
        const Timer *timer = is_open ? Timer::earliest(is_yielding) : nullptr;
        segsim_child_wait_until(timer ? min(end, timer->due()) : end);
        if (is_open) {
            run_interrupts(is_yielding);
        }
    } while (segsim_child_now() < end);
}

/* A sketch that polls millis() spends nearly all of its real time here. */
inline void pass_time(uint64_t time, bool is_yielding) {
    const uint64_t end = segsim_child_now() + time + untimed_blocks * block_cost;
    untimed_blocks = 0;
    if (timers || has_pin_handlers()) {
        wait_with_interrupts(end, is_yielding);
    }
    while (segsim_child_now() < end) {
        segsim_child_wait_until(end);
    }
}

__attribute__((noinline)) void pass_time_of_blocks() {
    busy_time += untimed_blocks * block_cost;
    if (busy_time < longest_busy_loop) {
        pass_time(0, false);
    } else {
        wait_in_endless_loop("a loop that has made no call for 1 s");
    }
}

} // namespace

void wait_in_endless_loop(const char *loop) {
    if (may_interrupt() && (Timer::earliest(false) || has_pin_handlers())) {
        pass_time(100 * microsecond, false);
        return;
    }
    char text[128];
    if (has_driven_a_pin()) {
        snprintf(text, sizeof text, "it stays in %s", loop);
        segsim_child_end(text);
    }
    snprintf(text, sizeof text, "it never drove a pin, and stays in %s; look for an endless loop",
             loop);
    segsim_child_fail(text);
}

void spend(uint64_t time, bool is_yielding) {
    busy_time = 0;
    pass_time(time, is_yielding);
}

void note(const char *format, ...) {
    static char told[16][256];
    char text[sizeof told[0]];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *earlier : told) {
        if (strcmp(earlier, text) == 0) {
            return;
        }
        if (!*earlier) {
            strlcpy(earlier, text, sizeof text);
            segsim_child_note(text);
            return;
        }
    }
}

void Timer::start(uint64_t interval, bool repeats, bool is_deferred) {
    stop();
    due_ = segsim_child_now() + interval;
    period_ = repeats ? max(interval, shortest_period) : 0;
    is_deferred_ = is_deferred;
    is_running_ = true;
    next_ = timers;
    timers = this;
}

void Timer::stop() {
    for (Timer **link = &timers; is_running_; link = &(*link)->next_) {
        if (*link == this) {
            *link = next_;
            is_running_ = false;
        }
    }
}

Timer *Timer::earliest(bool is_yielding) {
    Timer *found = nullptr;
    for (Timer *timer = timers; timer; timer = timer->next_) {
        if ((is_yielding || !timer->is_deferred_) && (!found || timer->due_ <= found->due_)) {
            found = timer;
        }
    }
    return found;
}

/* Periods that have been missed are dropped, as hardware has one flag for them all. */
void Timer::expire() {
    if (period_) {
        due_ += ((segsim_child_now() - due_) / period_ + 1) * period_;
    } else {
        stop();
    }
    fire();
}

} // namespace segsim

/* The compiler calls this after each branch of the sketch and its libraries. Without it a counted
 * delay loop would take no time, and a loop that waits for an interrupt would never end. */
extern "C" void __sanitizer_cov_trace_pc() {
    if (++segsim::untimed_blocks >= segsim::blocks_between_interrupts) {
        segsim::pass_time_of_blocks();
    }
}

void segsim_enable_interrupts(bool enabled) {
    segsim::interrupts_are_enabled = enabled;
    segsim::spend(segsim::block_cost);
}

__attribute__((flatten)) uint32_t millis() {
    segsim::spend(segsim::scaled(segsim::board.time));
    return static_cast<uint32_t>(segsim_child_now() / segsim::millisecond);
}

uint32_t micros() {
    segsim::spend(segsim::scaled(segsim::board.time));
    return static_cast<uint32_t>(segsim_child_now() / segsim::microsecond);
}

void delay(uint32_t milliseconds) {
    segsim::spend(max(milliseconds * segsim::millisecond, segsim::scaled(segsim::board.loop)),
                  true);
}

void delayMicroseconds(uint32_t microseconds) {
    segsim::spend(microseconds * segsim::microsecond + segsim::block_cost);
}

/* The C library's own would wait in real time. Weak, since a sketch may use the names itself. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
__attribute__((weak)) int usleep(useconds_t microseconds) {
    delayMicroseconds(microseconds);
    return 0;
}

__attribute__((weak)) unsigned sleep(unsigned seconds) {
    segsim::spend(seconds * segsim::second, true);
    return 0;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

__attribute__((weak)) void yield() {
    delay(0);
}

__attribute__((flatten)) int main() {
    if (setup1 || loop1) {
        segsim::note("The second core is not simulated, so setup1() and loop1() do not run.");
    }
    setup();
    for (;;) {
        loop();
        segsim::spend(segsim::scaled(segsim::board.loop), true);
    }
}
