#include "sim/check/electrical.h"

#include "models/serial.h"
#include "sim/base/units.h"

void segsim_check_lines_risen(const segsim_electrical *electrical, unsigned lines, segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    const segsim_board *board = electrical->board;
    if (!(wires->rising & lines)) {
        return;
    }
    const segsim_line line = (segsim_line)__builtin_ctz(wires->rising & lines);
    SEGSIM_RAISE(electrical->findings, SEGSIM_CHECK_SLOW_EDGE, now,
                 "%s was needed high %s after its release, but through %g k into %g nF it takes %s "
                 "to reach the %s's threshold, %u %% of VDD.",
                 segsim_line_name(board->chip, line),
                 segsim_format_duration(now + wires->rise_time - wires->rise_due[line]).text,
                 board->pull_up_ohms / 1000.0, board->capacitance_pf / 1000.0,
                 segsim_format_duration(wires->rise_time).text, board->chip->name,
                 board->chip->ratings.vih_percent);
}

static void raise_contention(const segsim_electrical *electrical, segsim_ns now) {
    const segsim_spec *chip = electrical->board->chip;
    SEGSIM_RAISE(electrical->findings, SEGSIM_CHECK_CONTENTION, now,
                 "The host drove %s high while the %s pulled it low, which shorts the two outputs.",
                 segsim_line_name(chip, (segsim_line)__builtin_ctz(electrical->wires->chip_low)),
                 chip->name);
}

/* The lines that the host takes to be high as it changes the level of `line`. Data that is late for
 * a rising clock is not among them: that is found as the clock arrives. */
static unsigned lines_relied_on(const segsim_electrical *electrical, segsim_line line,
                                segsim_drive drive, bool in_transaction) {
    const segsim_wires *wires = electrical->wires;
    const bool two_wire = electrical->board->chip->bus == SEGSIM_BUS_TWO_WIRE;
    const bool lowers = drive == SEGSIM_DRIVE_LOW;
    const unsigned clock = two_wire || in_transaction ? SEGSIM_BUS_CLK : 0;
    const bool may_be_stopping = two_wire && !(wires->host_low & SEGSIM_BUS_CLK);
    const unsigned stop = may_be_stopping ? SEGSIM_BUS_DATA & ~wires->rising_by_chip : 0;
    if (drive == SEGSIM_DRIVE_RELEASED) {
        return 0; /* it is as slow as the lines released before it, and so keeps its place */
    }
    switch (line) {
    case SEGSIM_LINE_CLK:
        return clock | (in_transaction ? stop : 0);
    case SEGSIM_LINE_DATA:
        return clock | stop;
    case SEGSIM_LINE_STB:
        return lowers ? SEGSIM_BUS_STB : clock;
    default:
        return 0;
    }
}

void segsim_check_host_drive(const segsim_electrical *electrical, segsim_line line,
                             segsim_drive drive, segsim_decoder_phase phase, segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    const unsigned bit = 1U << line;
    const bool lowers = drive == SEGSIM_DRIVE_LOW;
    /* A chip that is within its output delay of letting go has handed the line over. */
    const bool held_low = (wires->chip_low & bit) && wires->output_due == SEGSIM_NEVER;
    if (held_low && drive == SEGSIM_DRIVE_HIGH && !(wires->host_high & bit)) {
        raise_contention(electrical, now);
    }
    if (lowers == ((wires->host_low & bit) != 0)) {
        return;
    }
    if (wires->rising) {
        segsim_check_lines_risen(
            electrical, lines_relied_on(electrical, line, drive, phase != SEGSIM_BUS_CLOSED), now);
    }
    /* Letting go in a read command's ACK clock makes way for the keys, and is not meant as STOP. */
    if (!lowers && held_low && phase != SEGSIM_AWAITING_REPLY && (wires->levels & SEGSIM_BUS_CLK) &&
        electrical->board->chip->bus == SEGSIM_BUS_TWO_WIRE) {
        SEGSIM_RAISE(electrical->findings, SEGSIM_CHECK_STOP_BLOCKED, now,
                     "The host let DIO go while CLK was high, but the %s held it low, so there was "
                     "no STOP.",
                     electrical->board->chip->name);
    }
}

void segsim_check_chip_drive(const segsim_electrical *electrical, segsim_ns now) {
    if (electrical->wires->chip_low & electrical->wires->host_high) {
        raise_contention(electrical, now);
    }
}
