/* A host that moves one line at a time, for tests of timing. */
#ifndef SEGSIM_TESTS_PIN_HOST_H
#define SEGSIM_TESTS_PIN_HOST_H

#include "tests/unit/datasheets.h"
#include "tests/unit/support.h"

enum {
    EASY = 10000, /* ns: far from every limit */
    WRITE = 0x40,
    READ = 0x42,
};

/* A host that takes its time over everything but one interval. */
typedef struct host {
    bench on;
    const segsim_spec *spec;
    limit pinched;
    segsim_ns pinch;
    segsim_drive in_ack; /* a recording of real wires holds the chip's ACK too */
} host;

typedef struct clock_shape {
    segsim_ns low;
    segsim_ns setup;
    segsim_ns high;
} clock_shape;

static const clock_shape easy_clock = {EASY, EASY / 2, EASY};

void step(bench *on, segsim_line line, segsim_drive drive, segsim_ns then_wait);
void clock_bit(host *by, segsim_drive data, clock_shape shape);
segsim_drive bit_of(const host *by, unsigned byte, unsigned clock);
unsigned write_of(const host *by);
segsim_line frame_line(const host *by);
/* The data line always rises `hold` after the last clock: on two wires, that is the STOP. */
void end_transaction(host *by, segsim_ns hold, segsim_ns to_strobe, segsim_ns gap);

/* Words with spaces between:
 *     C0 D1 Sz   drive CLK low, drive the data line high, release STB
 *     250        wait that many nanoseconds
 *     ?D         read the line
 *     =8F ~8F    eight easy clocks, whose ones are driven (=) or released (~)
 *     ~8F/9      that many clocks; the data line is released after the eighth
 * Clocks end with CLK high. */
void move_pins(bench *on, const char *script);

/* Makes a module, moves its pins and ends the run. The result lasts until the next call. */
segsim_diagnostics *after_pins(const char *chip, segsim_module_config config, const char *script);

/* `ids` are in the order found, with a count above 1 as in "hold, setup x3". */
void assert_ids(const segsim_diagnostics *diagnostics, const char *ids);

segsim_diagnostic_set set_of(const char *id);
segsim_diagnostic_set raised(const bench *on);

#endif
