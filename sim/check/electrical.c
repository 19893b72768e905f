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
                 "%s was needed high %s after its release, but with %g k and %g nF it takes %s to "
                 "reach the %s's threshold of %u %% of VDD.",
                 segsim_line_name(board->chip, line),
                 segsim_format_duration(now + wires->rise_time - wires->rise_due[line]).text,
                 board->pull_up_ohms / 1000.0, board->capacitance_pf / 1000.0,
                 segsim_format_duration(wires->rise_time).text, board->chip->name,
                 board->chip->ratings.vih_percent);
}

static void raise_contention(const segsim_electrical *electrical, segsim_ns now) {
    const segsim_spec *chip = electrical->board->chip;
    SEGSIM_RAISE(electrical->findings, SEGSIM_CHECK_CONTENTION, now,
                 "The host drove %s high while the %s pulled it low.",
                 segsim_line_name(chip, (segsim_line)__builtin_ctz(electrical->wires->chip_low)),
                 chip->name);
}

/* The lines that the host takes to be high when it pulls `line` low, or lets it go high. */
static unsigned lines_relied_on(const segsim_electrical *electrical, segsim_line line, bool lowers,
                                bool in_transaction) {
    const segsim_wires *wires = electrical->wires;
    const bool two_wire = electrical->board->chip->bus == SEGSIM_BUS_TWO_WIRE;
    const unsigned by_host = ~wires->rising_by_chip;
    switch (line) {
    case SEGSIM_LINE_CLK:
        /* The pulse is lost. A data line that is late for a rising clock is found as that arrives.
         */
        return lowers && (two_wire || in_transaction) ? SEGSIM_BUS_CLK : 0;
    case SEGSIM_LINE_DATA:
        /* A START or STOP needs CLK high, and a START needs the STOP before it to have ended. */
        if (!two_wire || (wires->host_low & SEGSIM_BUS_CLK)) {
            return 0;
        }
        return SEGSIM_BUS_CLK | (lowers ? SEGSIM_BUS_DATA & by_host : 0);
    case SEGSIM_LINE_STB:
        return lowers ? SEGSIM_BUS_STB : 0;
    default:
        return 0;
    }
}

void segsim_check_host_drive(const segsim_electrical *electrical, segsim_line line,
                             segsim_drive drive, bool in_transaction, segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    const unsigned bit = 1U << line;
    const bool lowers = drive == SEGSIM_DRIVE_LOW;
    if (drive == SEGSIM_DRIVE_HIGH && (wires->chip_low & bit & ~wires->host_high)) {
        raise_contention(electrical, now);
    }
    if (lowers == ((wires->host_low & bit) != 0)) {
        return;
    }
    if (wires->rising) {
        segsim_check_lines_risen(electrical,
                                 lines_relied_on(electrical, line, lowers, in_transaction), now);
    }
    if (!lowers && (wires->chip_low & bit) && (wires->levels & SEGSIM_BUS_CLK) &&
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
