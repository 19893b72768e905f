#include "hal_segsim.h"

#include <stdio.h>
#include <stdlib.h>

#include "hal.h"

static const segsim_bus_pin pins[] = {
    [HAL_CLK] = SEGSIM_CLK,
    [HAL_DIO] = SEGSIM_DIO,
    [HAL_STB] = SEGSIM_STB,
};

static segsim_device *device;
static bool failed;

void hal_drive(hal_pin pin, bool high) {
    segsim_device_drive_pin(device, pins[pin], high);
}

void hal_release(hal_pin pin) {
    segsim_device_release_pin(device, pins[pin]);
}

bool hal_read(hal_pin pin) {
    return segsim_device_read_pin(device, pins[pin]);
}

void hal_delay_us(uint8_t microseconds) {
    segsim_device_delay_ns(device, microseconds * UINT64_C(1000));
}

segsim_device *test_begin(const char *chip) {
    char error[256];
    device = segsim_device_create(chip, NULL, error, sizeof error);
    if (!device) {
        fprintf(stderr, "%s\n", error);
        exit(EXIT_FAILURE);
    }
    /* A real board's edges are not instant. */
    segsim_device_set(device, "capacitance", "100pF");
    return device;
}

void test_check(bool passed, const char *condition, const char *file, int line) {
    if (!passed) {
        fprintf(stderr, "%s:%d: failed: %s; the panel shows \"%s\"\n", file, line, condition,
                segsim_device_text(device));
        failed = true;
    }
}

int test_end(void) {
    const char *mistakes = segsim_device_diagnostics(device, SEGSIM_NOTE);
    fputs(mistakes, stderr);
    failed |= *mistakes != '\0';
    segsim_device_destroy(device);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
