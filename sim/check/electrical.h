/* Faults that show in who drives a wire rather than in its level. */
#ifndef SEGSIM_CHECK_ELECTRICAL_H
#define SEGSIM_CHECK_ELECTRICAL_H

#include "sim/board/wires.h"
#include "sim/check/decoder.h"

typedef struct segsim_electrical {
    const segsim_board *board;
    const segsim_wires *wires;
    segsim_findings *findings;
} segsim_electrical;

/* Before the host changes its drive. There is nothing to find unless a line is rising or the chip
 * pulls low. */
void segsim_check_host_drive(const segsim_electrical *electrical, segsim_line line,
                             segsim_drive drive, segsim_decoder_phase phase, segsim_ns now);

/* After the chip's output has changed at its pad. */
void segsim_check_chip_drive(const segsim_electrical *electrical, segsim_ns now);

/* As somebody samples these lines. */
void segsim_check_lines_risen(const segsim_electrical *electrical, unsigned lines, segsim_ns now);

#endif
