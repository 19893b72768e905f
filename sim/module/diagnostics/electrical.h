/* Faults that show in who drives a wire, and when it is read, rather than in its level. */
#ifndef SEGSIM_DIAGNOSTICS_ELECTRICAL_H
#define SEGSIM_DIAGNOSTICS_ELECTRICAL_H

#include "sim/module/diagnostics/decoder.h"
#include "sim/module/diagnostics/margin.h"

/* A reading inside the chip's output delay. It is no fault if the host reads the same bit again. */
typedef struct segsim_early_read {
    bool pending;
    bool wrong; /* it gave the level from before the edge, which differed */
    segsim_ns clock_fell;
    segsim_ns time;
    segsim_ns delay;
} segsim_early_read;

typedef struct segsim_electrical {
    const segsim_wires *wires;
    const segsim_decoder *decoder;
    segsim_diagnostics *diagnostics;
    bool sees_reads;      /* otherwise the host is taken to read as it raises CLK */
    bool high_is_too_low; /* the host's high level is under VIH */
    bool checks_every_drive;

    segsim_rise_meter rises;
    segsim_early_read early;
    bool push_pull;          /* the host drove the data line high in this transaction's command */
    segsim_ns overlap_began; /* SEGSIM_NEVER while host and chip do not drive against each other */
    segsim_ns longest_overlap;
} segsim_electrical;

void segsim_electrical_start(segsim_electrical *electrical, const segsim_wires *wires,
                             const segsim_decoder *decoder, bool sees_reads,
                             segsim_diagnostics *diagnostics);

/* Only the inline function below calls it. */
void segsim_check_host_drive_fully(segsim_electrical *electrical, segsim_line line,
                                   segsim_drive drive, segsim_ns now);

/* Before the host changes its drive. Most edges find every line settled, and need little. */
static inline void segsim_check_host_drive(segsim_electrical *electrical, const segsim_wires *wires,
                                           segsim_line line, segsim_drive drive, segsim_ns now) {
    if ((wires->rising | ((wires->chip_low | wires->others_low) >> line & 1) |
         electrical->checks_every_drive) ||
        now < electrical->rises.record_safe_at) {
        segsim_check_host_drive_fully(electrical, line, drive, now);
    } else if (drive == SEGSIM_DRIVE_RELEASED && (wires->host_low >> line & 1)) {
        segsim_rise_meter_release(&electrical->rises, line, false, now);
    }
}

/* After the chip's output has changed at its pad. */
void segsim_check_chip_drive(segsim_electrical *electrical, segsim_ns now);

/* After another module's chip has begun or ceased to pull this line low. */
void segsim_check_others_drive(segsim_electrical *electrical, segsim_line line, segsim_ns now);

/* As the host reads a line. `chip_pulls` is the chip's logic, which its pad follows after a delay.
 */
void segsim_check_host_read(segsim_electrical *electrical, segsim_line line, bool chip_pulls,
                            segsim_ns now);

/* As the decoder completes a byte of either side. */
void segsim_check_byte_drive(segsim_electrical *electrical, segsim_ns now);

/* Adds to `diagnostics` what would be wrong if the run ended now. */
void segsim_electrical_ending(const segsim_electrical *electrical, segsim_diagnostics *diagnostics,
                              segsim_ns now);

#endif
