#include "two_wire.h"

#include "hal.h"

/* Each clock takes three of these, which suits a 10 k pull-up with up to 100 pF. */
enum {
    STEP_US = 3
};

/* DIO is never driven high, so it can never fight the chip. */
static void set_data(bool high) {
    if (high) {
        hal_release(HAL_DIO);
    } else {
        hal_drive(HAL_DIO, false);
    }
    hal_delay_us(STEP_US);
}

static void set_clock(bool high) {
    hal_drive(HAL_CLK, high);
    hal_delay_us(STEP_US);
}

void two_wire_idle(void) {
    set_clock(true);
    set_data(true);
}

void two_wire_start(void) {
    set_data(false);
}

bool two_wire_clock(bool bit) {
    set_clock(false);
    set_data(bit);
    set_clock(true);
    return hal_read(HAL_DIO);
}

bool two_wire_acknowledged(void) {
    return !two_wire_clock(true);
}

void two_wire_stop(void) {
    two_wire_clock(false);
    set_data(true);
}
