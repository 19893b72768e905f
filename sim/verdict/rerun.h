/* Plays the start of a run's traffic again with one thing changed, to see whether it then makes
 * sense. */
#ifndef SEGSIM_VERDICT_RERUN_H
#define SEGSIM_VERDICT_RERUN_H

#include "sim/circuit/circuit.h"

/* For each of the chip's lines, the line whose traffic it gets. */
typedef struct segsim_line_order {
    segsim_line source[SEGSIM_LINE_COUNT];
} segsim_line_order;

extern const segsim_line_order segsim_lines_as_wired;

typedef struct segsim_rerun_setup {
    const segsim_spec *chip;
    segsim_line_order order;
    bool real_wires;     /* otherwise a released line rises at once */
    bool real_speed;     /* otherwise each edge waits until the chip's output has caught up */
    bool holds_last_bit; /* a byte's last 0 stays on the line until its clock has fallen */
} segsim_rerun_setup;

/* When the host first lets the data line go in a byte's eighth clock, and then goes on to the ACK
 * clock. SEGSIM_NEVER if it does not. */
segsim_ns segsim_first_early_release(const segsim_trace *trace);

/* Without memory it notes a shortage, and the result is that of no traffic. */
segsim_tally segsim_rerun(const segsim_module *module, const segsim_rerun_setup *setup);

#endif
