/* What the files of the API share. Times are in nanoseconds. */
#pragma once

#include <Arduino.h>
#include <child.h>
#include <segsim_timer.h>

#include "costs.h"

namespace segsim {

constexpr uint64_t microsecond = 1000;
constexpr uint64_t millisecond = 1000 * microsecond;
constexpr uint64_t second = 1000 * millisecond;

/* clock.cpp */

/* Lets time pass, after that of the sketch's own code. Interrupts run meanwhile. */
void spend(uint64_t time, bool is_yielding = false);

/* For a loop that only an interrupt can end. Lets some time pass if one may come, or else ends the
 * sketch. `loop` describes it. */
void wait_in_endless_loop(const char *loop);

/* Tells the user once, however often it is called. */
void note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* pins.cpp. None of these takes time. */

void set_mode(uint8_t pin, uint8_t mode);
void set_output(uint8_t pin, bool high);
bool level_of(uint8_t pin);
bool has_driven_a_pin();
bool has_pin_handlers();
void run_pin_handlers();

} // namespace segsim
