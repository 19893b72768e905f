#include "sim/module/diagnostics/decoder.h"

#include "sim/base/hints.h"

enum {
    MEANT_BITS = 4, /* fewer stray clocks than these can be a sloppy START or STOP */
};

void segsim_decoder_start(segsim_decoder *decoder, const segsim_spec *spec, unsigned levels,
                          bool wire_capture, segsim_ns sample_period,
                          segsim_diagnostics *diagnostics) {
    *decoder = (segsim_decoder){
        .spec = spec,
        .diagnostics = diagnostics,
        .expects_real_acks = wire_capture,
        .levels = levels,
        .clock_rose = SEGSIM_LONG_AGO,
        .data_moved = SEGSIM_LONG_AGO,
        .data_sampled = SEGSIM_LONG_AGO,
        .strobe_rose = SEGSIM_LONG_AGO,
    };
    segsim_timing_start(&decoder->timing, spec, sample_period, diagnostics);
}

static void keep_byte(uint8_t *bytes, size_t *count, uint8_t byte) {
    if (*count < SEGSIM_KEPT_BYTES) {
        bytes[*count] = byte;
    }
    ++*count;
}

SEGSIM_RARE static segsim_decoded complete_byte(segsim_decoder *decoder) {
    segsim_transaction *transaction = &decoder->transaction;
    if (decoder->byte_count++ == 0) {
        transaction->start = decoder->opened;
        transaction->host_count = 0;
        transaction->chip_count = 0;
        if (segsim_kind_of(decoder->spec, decoder->byte) == SEGSIM_READS_KEYS) {
            decoder->phase = SEGSIM_AWAITING_REPLY;
        }
    } else if (decoder->phase == SEGSIM_CHIP_SENDING) {
        keep_byte(transaction->chip, &transaction->chip_count, decoder->byte);
        return SEGSIM_DECODED_CHIP_BYTE;
    }
    keep_byte(transaction->host, &transaction->host_count, decoder->byte);
    return SEGSIM_DECODED_HOST_BYTE;
}

SEGSIM_RARE static segsim_decoded check_ack(segsim_decoder *decoder, segsim_bus_sides sides,
                                            segsim_ns now) {
    if (decoder->expects_real_acks && sides.chip_pulls && sides.reply_level) {
        SEGSIM_RAISE(decoder->diagnostics, SEGSIM_DIAG_MISSING_ACK, now,
                     "%s was high in the ninth clock after byte %02X, where the %s pulls it low.",
                     decoder->spec->data_pin, decoder->byte, decoder->spec->name);
    }
    return SEGSIM_DECODED_NOTHING;
}

static segsim_decoded on_clock_rise(segsim_decoder *decoder, segsim_bus_sides sides,
                                    segsim_ns now) {
    const segsim_timing *timing = &decoder->timing;
    const bool chip_sends = decoder->phase == SEGSIM_CHIP_SENDING;
    segsim_timing_check(timing, SEGSIM_CLOCK_LOW, decoder->clock_fell, now);
    /* A read's slower rate holds between its key bits, not for the ACK and STOP clocks around. */
    const bool between_key_bits = chip_sends && decoder->clocks % SEGSIM_BYTE_CLOCKS;
    segsim_timing_check(timing, between_key_bits ? SEGSIM_READ_CLOCK_PERIOD : SEGSIM_CLOCK_PERIOD,
                        decoder->clock_rose, now);
    decoder->clock_rose = now;
    if (++decoder->clocks == SEGSIM_ACK_CLOCK) {
        return check_ack(decoder, sides, now);
    }
    if (!chip_sends) {
        segsim_timing_check(timing, SEGSIM_SETUP_TIME, decoder->data_moved, now);
        decoder->data_sampled = now;
    }
    const bool bit = chip_sends ? sides.reply_level : decoder->levels & SEGSIM_BUS_DATA;
    decoder->byte = segsim_shift_in(decoder->spec, decoder->byte, bit);
    decoder->data_drives = (uint16_t)(decoder->data_drives << 2 | sides.data_drive);
    if (decoder->clocks == SEGSIM_BYTE_CLOCKS && !decoder->spec->acks) {
        decoder->clocks = 0;
        return complete_byte(decoder);
    }
    return SEGSIM_DECODED_NOTHING;
}

static segsim_decoded on_clock_fall(segsim_decoder *decoder, segsim_ns now) {
    const segsim_timing *timing = &decoder->timing;
    segsim_timing_check(timing, SEGSIM_CLOCK_HIGH, decoder->clock_rose, now);
    decoder->clock_fell = now;
    if (!decoder->clocks) {
        segsim_timing_check(timing, SEGSIM_START_STOP, decoder->opened, now);
    }
    if (decoder->clocks == SEGSIM_BYTE_CLOCKS) {
        decoder->ack_began = now;
        return complete_byte(decoder);
    }
    if (decoder->clocks == SEGSIM_ACK_CLOCK) {
        segsim_timing_check(timing, SEGSIM_ACK_WIDTH, decoder->ack_began, now);
        decoder->clocks = 0;
    }
    if (decoder->phase == SEGSIM_AWAITING_REPLY) {
        segsim_timing_check(timing, SEGSIM_READ_WAIT, decoder->clock_rose, now);
        decoder->phase = SEGSIM_CHIP_SENDING;
    }
    return SEGSIM_DECODED_NOTHING;
}

segsim_decoded segsim_decoder_cut(segsim_decoder *decoder, segsim_ns now) {
    const bool had_bytes = decoder->phase != SEGSIM_BUS_CLOSED && decoder->byte_count;
    decoder->phase = SEGSIM_BUS_CLOSED;
    if (!had_bytes) {
        return SEGSIM_DECODED_NOTHING;
    }
    decoder->transaction.end = now;
    return SEGSIM_DECODED_TRANSACTION;
}

/* The bits of an unfinished byte that the host meant as data. */
static unsigned stray_bits(const segsim_decoder *decoder) {
    unsigned bits = decoder->phase == SEGSIM_BUS_CLOSED ? 0 : decoder->clocks % SEGSIM_ACK_CLOCK;
    if (bits && decoder->spec->bus == SEGSIM_BUS_TWO_WIRE) {
        /* A START or STOP takes a clock of its own, which may be one of a key byte's last two. */
        const bool keys_are_out =
            decoder->phase == SEGSIM_CHIP_SENDING && bits >= decoder->spec->keys.stop_clock;
        bits = keys_are_out ? 0 : bits - 1;
    }
    /* Setting up the pins one by one can make a clock. */
    const bool starting_up = decoder->transaction.host_count == 0;
    return bits == 1 && starting_up ? 0 : bits;
}

static segsim_decoded close_transaction(segsim_decoder *decoder, segsim_ns now) {
    const unsigned bits = stray_bits(decoder);
    if (bits) {
        SEGSIM_RAISE(decoder->diagnostics, SEGSIM_DIAG_PARTIAL_BYTE, now,
                     "Byte %zu of a transaction was cut off after %u of its 8 bits, and is lost.",
                     decoder->byte_count + 1, bits);
    }
    if (bits >= MEANT_BITS && decoder->phase == SEGSIM_HOST_SENDING) {
        segsim_diagnostics_blame(decoder->diagnostics, SEGSIM_DIAG_PARTIAL_BYTE,
                                 SEGSIM_HARM_CERTAIN);
    }
    return segsim_decoder_cut(decoder, now);
}

static void open_transaction(segsim_decoder *decoder, segsim_ns now) {
    decoder->phase = SEGSIM_HOST_SENDING;
    decoder->clocks = 0;
    decoder->byte_count = 0;
    decoder->opened = now;
    decoder->clock_rose = SEGSIM_LONG_AGO;
    decoder->clock_fell = SEGSIM_LONG_AGO;
}

/* The tm1640 is the only two-wire chip with no ACK, and its users' reports differ from segsim. */
static void doubt_restart(const segsim_decoder *decoder) {
    segsim_diagnostic *diagnostic =
        segsim_diagnostics_get(decoder->diagnostics, SEGSIM_DIAG_MISSING_STOP);
    if (diagnostic && !decoder->spec->acks) {
        diagnostic->harm = SEGSIM_HARM_POSSIBLE;
        diagnostic->assumption =
            "The chip is assumed to start afresh. Real ones have been seen to go "
            "on, and to show the next command as segments.";
    }
}

static segsim_decoded on_start(segsim_decoder *decoder, bool may_have_stopped, segsim_ns now) {
    /* Unlike a STOP, a START in the eighth clock leaves the last key bit as the chip sent it. */
    if (decoder->phase == SEGSIM_CHIP_SENDING && decoder->clocks == SEGSIM_BYTE_CLOCKS) {
        complete_byte(decoder);
    }
    const bool cuts_a_byte = stray_bits(decoder);
    const segsim_decoded closed = close_transaction(decoder, now);
    if (closed == SEGSIM_DECODED_TRANSACTION && !may_have_stopped) {
        SEGSIM_RAISE(decoder->diagnostics, SEGSIM_DIAG_MISSING_STOP, now,
                     "A START came while the transaction of command %02X was still open.",
                     decoder->transaction.host[0]);
    } else if (cuts_a_byte && !may_have_stopped) {
        SEGSIM_RAISE(decoder->diagnostics, SEGSIM_DIAG_MISSING_STOP, now,
                     "A START came in the middle of a command.");
    }
    doubt_restart(decoder);
    open_transaction(decoder, now);
    return closed;
}

/* The chip ignores these clocks. A capture may begin inside a transaction; any other host has lost
 * a command. */
SEGSIM_RARE static segsim_decoded on_unframed_clock(segsim_decoder *decoder) {
    if (++decoder->unframed_clocks > SEGSIM_BYTE_CLOCKS) {
        return SEGSIM_DECODED_NOTHING;
    }
    decoder->byte =
        segsim_shift_in(decoder->spec, decoder->byte, decoder->levels & SEGSIM_BUS_DATA);
    const bool lost = decoder->unframed_clocks == SEGSIM_BYTE_CLOCKS &&
                      !decoder->expects_real_acks && decoder->spec->bus == SEGSIM_BUS_STROBE;
    return lost ? SEGSIM_DECODED_LOST_COMMAND : SEGSIM_DECODED_NOTHING;
}

/* Whether a STOP ends whole bytes that had no START, the first of which is a command. */
static bool ends_lost_command(const segsim_decoder *decoder) {
    const unsigned per_byte = segsim_clocks_per_byte(decoder->spec);
    return decoder->unframed_clocks > per_byte && decoder->unframed_clocks % per_byte == 1 &&
           decoder->bus_is_free && !decoder->expects_real_acks && decoder->byte &&
           segsim_command_is_sensible(decoder->spec, decoder->byte);
}

SEGSIM_RARE static segsim_decoded on_start_or_stop(segsim_decoder *decoder, bool with_clock,
                                                   segsim_ns now) {
    segsim_timing_check(&decoder->timing, SEGSIM_START_STOP, decoder->clock_rose, now);
    decoder->bus_is_free = decoder->levels & SEGSIM_BUS_DATA;
    const bool lost = ends_lost_command(decoder);
    decoder->unframed_clocks = 0;
    if (lost) {
        return SEGSIM_DECODED_LOST_COMMAND;
    }
    return decoder->bus_is_free ? close_transaction(decoder, now)
                                : on_start(decoder, with_clock, now);
}

static segsim_decoded on_data(segsim_decoder *decoder, segsim_bus_sides sides, segsim_ns now) {
    segsim_timing_check(&decoder->timing, SEGSIM_HOLD_TIME, decoder->data_sampled, now);
    /* An analyser may put a STOP in one sample with its clock. */
    const bool with_clock =
        decoder->expects_real_acks && decoder->data_moved == decoder->clock_rose;
    decoder->data_sampled = SEGSIM_LONG_AGO;
    decoder->data_moved = now;
    if (decoder->spec->bus != SEGSIM_BUS_TWO_WIRE || !(decoder->levels & SEGSIM_BUS_CLK) ||
        sides.chip_pulls) {
        return SEGSIM_DECODED_NOTHING;
    }
    return on_start_or_stop(decoder, with_clock, now);
}

SEGSIM_RARE static segsim_decoded on_strobe(segsim_decoder *decoder, segsim_ns now) {
    decoder->unframed_clocks = 0;
    if (!(decoder->levels & SEGSIM_BUS_STB)) {
        segsim_timing_check(&decoder->timing, SEGSIM_STROBE_HIGH, decoder->strobe_rose, now);
        open_transaction(decoder, now);
        return SEGSIM_DECODED_NOTHING;
    }
    if (decoder->phase != SEGSIM_BUS_CLOSED) {
        segsim_timing_check(&decoder->timing, SEGSIM_CLOCK_TO_STROBE, decoder->clock_rose, now);
    }
    decoder->strobe_rose = now;
    return close_transaction(decoder, now);
}

segsim_decoded segsim_decoder_edge(segsim_decoder *decoder, unsigned levels, segsim_bus_sides sides,
                                   segsim_ns now) {
    const unsigned changed = decoder->levels ^ levels;
    decoder->levels = levels;
    if (changed & SEGSIM_BUS_CLK) {
        if (decoder->phase == SEGSIM_BUS_CLOSED) {
            return (levels & SEGSIM_BUS_CLK) && !segsim_is_deselected(decoder->spec, levels)
                       ? on_unframed_clock(decoder)
                       : SEGSIM_DECODED_NOTHING;
        }
        return (levels & SEGSIM_BUS_CLK) ? on_clock_rise(decoder, sides, now)
                                         : on_clock_fall(decoder, now);
    }
    return (changed & SEGSIM_BUS_DATA) ? on_data(decoder, sides, now) : on_strobe(decoder, now);
}

bool segsim_decoder_allows_clocks(const segsim_decoder *decoder, segsim_ns high, segsim_ns low) {
    const uint32_t *least = decoder->timing.provable;
    const segsim_interval period =
        decoder->phase == SEGSIM_CHIP_SENDING ? SEGSIM_READ_CLOCK_PERIOD : SEGSIM_CLOCK_PERIOD;
    return high >= least[SEGSIM_CLOCK_HIGH] && low >= least[SEGSIM_CLOCK_LOW] &&
           high + low >= least[period] && low - low / 2 >= least[SEGSIM_SETUP_TIME] &&
           high + low / 2 >= least[SEGSIM_HOLD_TIME] && high >= least[SEGSIM_START_STOP];
}
