#include "sim/module/diagnostics/electrical.h"

#include "models/serial.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/module/diagnostics/supply.h"

/* Values of segsim_decoder.data_drives. */
enum {
    ALL_LOW = SEGSIM_DRIVE_LOW * 0x5555,
    ALL_HIGH = SEGSIM_DRIVE_HIGH * 0x5555,
};

void segsim_electrical_start(segsim_electrical *electrical, const segsim_wires *wires,
                             const segsim_decoder *decoder, bool sees_reads,
                             segsim_diagnostics *diagnostics) {
    const bool too_low = segsim_high_is_too_low(&wires->electrics, wires->chip);
    *electrical = (segsim_electrical){
        .wires = wires,
        .decoder = decoder,
        .diagnostics = diagnostics,
        .sees_reads = sees_reads,
        .high_is_too_low = too_low,
        .checks_every_drive = too_low || wires->unpulled,
        .overlap_began = SEGSIM_NEVER,
    };
    segsim_rise_meter_start(&electrical->rises, &wires->chip->ratings);
}

static segsim_line first_of(unsigned lines) {
    return (segsim_line)__builtin_ctz(lines);
}

static const char *name_of(const segsim_wires *wires, unsigned lines) {
    return segsim_line_name(wires->chip, first_of(lines));
}

static void raise_floating(const segsim_wires *wires, unsigned lines,
                           segsim_diagnostics *diagnostics, segsim_ns now) {
    SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_FLOATING_LINE, now,
                 "%s was released, and it has no pull-up to take it high.", name_of(wires, lines));
    segsim_diagnostics_get(diagnostics, SEGSIM_DIAG_FLOATING_LINE)->assumption =
        "A floating line is assumed to keep its last level; a real one drifts.";
}

/* Returns the diagnostic that it raised. */
static segsim_diagnostic_id raise_not_risen(const segsim_electrical *electrical, unsigned lines,
                                            segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    const segsim_line line = first_of(lines);
    if (lines & wires->unpulled) {
        raise_floating(wires, lines & wires->unpulled, electrical->diagnostics, now);
        return SEGSIM_DIAG_FLOATING_LINE;
    }
    SEGSIM_RAISE(electrical->diagnostics, SEGSIM_DIAG_SLOW_EDGE, now,
                 "%s was needed high %s after its release, but through %s into %s it takes %s "
                 "to reach the %s's threshold, %u %% of VDD.",
                 name_of(wires, lines),
                 segsim_format_duration(now + wires->rise_time[line] - wires->rise_due[line]).text,
                 segsim_format_resistance(wires->pull_up_ohms[line]).text,
                 segsim_format_capacitance(segsim_wires_capacitance(wires, line)).text,
                 segsim_format_duration(wires->rise_time[line]).text, wires->chip->name,
                 wires->chip->ratings.vih_percent);
    return SEGSIM_DIAG_SLOW_EDGE;
}

/* These lines are sampled now, so those that are released must have risen. */
static void check_bit(segsim_electrical *electrical, unsigned lines, segsim_ns steady,
                      segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    const unsigned released =
        lines & ~(wires->host_low | wires->host_high | wires->chip_low | wires->others_low);
    const unsigned unsure = released & (wires->rising | wires->unpulled);
    segsim_rise_meter_need(&electrical->rises, released, steady, now);
    if (unsure) {
        const segsim_diagnostic_id id = raise_not_risen(electrical, unsure, now);
        if (electrical->decoder->phase == SEGSIM_CHIP_SENDING &&
            (unsure & wires->rising & wires->rising_by_chip) &&
            electrical->decoder->transaction.chip_count < wires->chip->keys.bytes) {
            segsim_diagnostics_blame(electrical->diagnostics, id, SEGSIM_HARM_CERTAIN);
        }
    }
}

/* A released clock rises as slowly as the data, so only a driven one can come too early. */
static void check_data_at_clock(segsim_electrical *electrical, segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    const segsim_decoder_phase phase = electrical->decoder->phase;
    if (phase == SEGSIM_CHIP_SENDING && !electrical->sees_reads) {
        check_bit(electrical, wires->output_line, 0, now);
    } else if (phase != SEGSIM_CHIP_SENDING && phase != SEGSIM_BUS_CLOSED) {
        check_bit(electrical, SEGSIM_BUS_DATA, wires->chip->ratings.setup, now);
    }
}

/* An edge that the host drives comes at once, so the released lines that go before it must be up.
 */
static void check_order(segsim_electrical *electrical, segsim_line line, bool lowers,
                        segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    const segsim_ratings *ratings = &wires->chip->ratings;
    const bool two_wire = wires->chip->bus == SEGSIM_BUS_TWO_WIRE;
    const bool in_transaction = electrical->decoder->phase != SEGSIM_BUS_CLOSED;
    const bool may_be_stopping = two_wire && !(wires->host_low & SEGSIM_BUS_CLK) &&
                                 (line == SEGSIM_LINE_DATA || in_transaction);
    const unsigned stop = may_be_stopping ? SEGSIM_BUS_DATA & ~electrical->rises.by_chip : 0;
    const bool awaits_reply = electrical->decoder->phase == SEGSIM_AWAITING_REPLY;
    const segsim_ns clock_high =
        segsim_max(ratings->clock_pulse, awaits_reply ? ratings->read_wait : 0);
    const segsim_ns after_clock[SEGSIM_LINE_COUNT] = {
        clock_high, segsim_max(ratings->hold, ratings->start_stop), ratings->clock_to_strobe};
    const bool strobes = line == SEGSIM_LINE_STB && lowers;
    const unsigned clock = two_wire || in_transaction ? SEGSIM_BUS_CLK : 0;
    const unsigned first = strobes ? SEGSIM_BUS_STB : clock;
    segsim_rise_meter_need(&electrical->rises, first,
                           strobes ? ratings->strobe_pulse : after_clock[line], now);
    segsim_rise_meter_need(&electrical->rises, stop, 0, now);
    if (wires->rising & (first | stop)) {
        raise_not_risen(electrical, wires->rising & (first | stop), now);
    }
}

static void begin_overlap(segsim_electrical *electrical, segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    electrical->overlap_began = now;
    SEGSIM_RAISE(electrical->diagnostics, SEGSIM_DIAG_CONTENTION, now,
                 "The host drove %s high while the %s pulled it low, which shorts the two outputs.",
                 name_of(wires, wires->chip_low), wires->chip->name);
}

static segsim_ns longest_overlap(const segsim_electrical *electrical, segsim_ns now) {
    return segsim_max(electrical->longest_overlap,
                      now - segsim_min(now, electrical->overlap_began));
}

static void end_overlap(segsim_electrical *electrical, segsim_ns now) {
    electrical->longest_overlap = longest_overlap(electrical, now);
    electrical->overlap_began = SEGSIM_NEVER;
}

/* The host changes a line that the chip pulls low. */
static void check_held_line(segsim_electrical *electrical, unsigned bit, segsim_drive drive,
                            segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    end_overlap(electrical, now);
    /* It is no contention if the chip has let go already and only its output delay is left. */
    if (wires->output_due != SEGSIM_NEVER) {
        return;
    }
    if (drive == SEGSIM_DRIVE_HIGH) {
        begin_overlap(electrical, now);
    }
    /* A host that releases the line in a read command's ACK clock is preparing to read, not sending
     * STOP. */
    if (drive != SEGSIM_DRIVE_LOW && (wires->host_low & bit) && (wires->levels & SEGSIM_BUS_CLK) &&
        electrical->decoder->phase != SEGSIM_AWAITING_REPLY &&
        wires->chip->bus == SEGSIM_BUS_TWO_WIRE) {
        SEGSIM_RAISE(electrical->diagnostics, SEGSIM_DIAG_STOP_BLOCKED, now,
                     "The host let %s go while CLK was high, but the %s held it low, so there was "
                     "no STOP.",
                     wires->chip->data_pin, wires->chip->name);
    }
}

void segsim_check_host_drive_fully(segsim_electrical *electrical, segsim_line line,
                                   segsim_drive drive, segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    const unsigned bit = 1U << line;
    const bool was_low = wires->host_low & bit;
    if (wires->chip_low & bit) {
        check_held_line(electrical, bit, drive, now);
    }
    if (drive == SEGSIM_DRIVE_RELEASED) {
        /* A released line rises as slowly as those released before it, so their order holds. */
        if (was_low && !((wires->chip_low | wires->others_low) & bit)) {
            segsim_rise_meter_release(&electrical->rises, line, false, now);
        }
        return;
    }
    const bool lowers = drive == SEGSIM_DRIVE_LOW;
    if (lowers != was_low && line != SEGSIM_LINE_DOUT) {
        check_order(electrical, line, lowers, now);
    }
    if (!lowers && line == SEGSIM_LINE_CLK && !(wires->levels & bit)) {
        check_data_at_clock(electrical, now);
    }
    if (!lowers && electrical->high_is_too_low && !(wires->host_high & bit)) {
        segsim_raise_logic_level(&wires->electrics, wires->chip, electrical->diagnostics, now);
    }
    segsim_rise_meter_prune(&electrical->rises, bit | wires->chip_low);
}

void segsim_check_chip_drive(segsim_electrical *electrical, segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    if (wires->chip_low & wires->host_high) {
        begin_overlap(electrical, now);
    } else if (wires->host_high & wires->output_line) {
        end_overlap(electrical, now);
    } else if (wires->chip_low) {
        segsim_rise_meter_prune(&electrical->rises, wires->chip_low);
    } else if (!(wires->host_low & wires->output_line)) {
        segsim_rise_meter_release(&electrical->rises, first_of(wires->output_line), true, now);
    }
}

void segsim_check_others_drive(segsim_electrical *electrical, segsim_line line, segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    const unsigned bit = 1U << line;
    if (wires->others_low & bit) {
        segsim_rise_meter_prune(&electrical->rises, bit);
    } else if (!((wires->host_low | wires->host_high | wires->chip_low) & bit)) {
        segsim_rise_meter_release(&electrical->rises, line, true, now);
    }
}

static void raise_early_read(const segsim_electrical *electrical, segsim_diagnostics *diagnostics) {
    const segsim_early_read *early = &electrical->early;
    const segsim_wires *wires = electrical->wires;
    SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_EARLY_READ, early->time,
                 "The host read %s %s after CLK fell; the %s may take %s to put out its bit.",
                 name_of(wires, wires->output_line),
                 segsim_format_duration(early->time - early->clock_fell).text, wires->chip->name,
                 segsim_format_duration(early->delay).text);
    if (early->wrong) {
        segsim_diagnostics_blame(diagnostics, SEGSIM_DIAG_EARLY_READ, SEGSIM_HARM_CERTAIN);
    }
}

void segsim_check_host_read(segsim_electrical *electrical, segsim_line line, bool chip_pulls,
                            segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    const segsim_decoder *decoder = electrical->decoder;
    const segsim_ratings *ratings = &wires->chip->ratings;
    const unsigned bit = 1U << line;
    /* A line that the chip is about to pull low need not rise. */
    check_bit(electrical, chip_pulls ? bit & ~wires->output_line : bit, 0, now);
    if (bit != wires->output_line || !electrical->sees_reads) {
        return;
    }
    if (electrical->early.pending && electrical->early.clock_fell != decoder->clock_fell) {
        raise_early_read(electrical, electrical->diagnostics);
    }
    /* An ACK only ever pulls the line low. */
    const bool in_ack =
        decoder->phase != SEGSIM_BUS_CLOSED && decoder->ack_began == decoder->clock_fell;
    const bool in_key_bit = decoder->phase == SEGSIM_CHIP_SENDING && !in_ack;
    const segsim_ns delay = in_ack ? ratings->longest_pull_delay : ratings->longest_release_delay;
    electrical->early = (segsim_early_read){
        .pending = (in_ack || in_key_bit) && now - decoder->clock_fell < delay,
        .wrong = in_key_bit && chip_pulls != (wires->chip_low != 0),
        .clock_fell = decoder->clock_fell,
        .time = now,
        .delay = delay,
    };
}

static void check_key_byte_drive(const segsim_electrical *electrical, segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    const segsim_decoder *decoder = electrical->decoder;
    segsim_diagnostics *diagnostics = electrical->diagnostics;
    segsim_diagnostic *contention = segsim_diagnostics_get(diagnostics, SEGSIM_DIAG_CONTENTION);
    if (decoder->data_drives == ALL_LOW) {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_CONTENTION, now,
                     "The host held %s low through a key byte, so it read 00 whatever the %s sent.",
                     name_of(wires, SEGSIM_BUS_DATA), wires->chip->name);
        segsim_diagnostics_blame(diagnostics, SEGSIM_DIAG_CONTENTION, SEGSIM_HARM_CERTAIN);
    } else if (decoder->data_drives == ALL_HIGH && contention && decoder->byte != UINT8_MAX) {
        segsim_diagnostics_blame(diagnostics, SEGSIM_DIAG_CONTENTION, SEGSIM_HARM_POSSIBLE);
        contention->assumption = "The chip's low is assumed to win. A strong host may win instead, "
                                 "and read every key bit as 1.";
    }
}

void segsim_check_byte_drive(segsim_electrical *electrical, segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    const segsim_decoder *decoder = electrical->decoder;
    if (decoder->transaction.chip_count) {
        if (wires->output_line == SEGSIM_BUS_DATA) {
            check_key_byte_drive(electrical, now);
        }
        return;
    }
    /* An open-drain host sends FF as data by leaving the line alone, but never as a command. */
    const bool is_command = decoder->byte_count == 1;
    electrical->push_pull = is_command ? decoder->data_drives & ALL_HIGH : electrical->push_pull;
    if (decoder->data_drives) {
        return;
    }
    const segsim_command_kind kind = segsim_kind_of(wires->chip, decoder->transaction.host[0]);
    const bool is_stored = kind == SEGSIM_WRITES_RAM || kind == SEGSIM_PREPARES_WRITE;
    if (is_command ? !wires->chip->acks : electrical->push_pull && is_stored) {
        SEGSIM_RAISE(electrical->diagnostics, SEGSIM_DIAG_UNDRIVEN_DATA, now,
                     "The host did not drive %s in byte %zu of a write, so the %s saw %02X.",
                     name_of(wires, SEGSIM_BUS_DATA), decoder->byte_count, wires->chip->name,
                     decoder->byte);
    }
}

void segsim_electrical_ending(const segsim_electrical *electrical, segsim_diagnostics *diagnostics,
                              segsim_ns now) {
    const segsim_wires *wires = electrical->wires;
    segsim_diagnostic *contention = segsim_diagnostics_get(diagnostics, SEGSIM_DIAG_CONTENTION);
    const segsim_ns overlap = longest_overlap(electrical, now);
    if (contention && overlap) {
        segsim_append(contention->message, sizeof contention->message,
                      " The longest overlap lasted %s.", segsim_format_duration(overlap).text);
    }
    if (electrical->early.pending) {
        raise_early_read(electrical, diagnostics);
    }
    if ((wires->rising & wires->unpulled) &&
        !segsim_diagnostics_count(diagnostics, SEGSIM_DIAG_FLOATING_LINE)) {
        raise_floating(wires, wires->rising & wires->unpulled, diagnostics, now);
    }
}
