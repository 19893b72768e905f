/* The bus decoder: it turns edges into bytes and transactions, and checks their
 * timing and framing on the way. It shares no state with the chip, so it serves every engine. */
#ifndef SEGSIM_DIAGNOSTICS_DECODER_H
#define SEGSIM_DIAGNOSTICS_DECODER_H

#include "models/serial.h"
#include "sim/module/board/wires.h"
#include "sim/module/diagnostics/timing.h"
#include "sim/module/families/family.h"

/* What an edge completed. A START inside a transaction ends it too. */
typedef enum segsim_decoded {
    SEGSIM_DECODED_NOTHING,
    SEGSIM_DECODED_HOST_BYTE,
    SEGSIM_DECODED_CHIP_BYTE,
    SEGSIM_DECODED_TRANSACTION,  /* only one that has a whole byte */
    SEGSIM_DECODED_LOST_COMMAND, /* a byte that came before any transaction was opened */
} segsim_decoded;

typedef enum segsim_decoder_phase {
    SEGSIM_BUS_CLOSED,
    SEGSIM_HOST_SENDING,
    SEGSIM_AWAITING_REPLY, /* the read command is in, and tWAIT is running */
    SEGSIM_CHIP_SENDING,
} segsim_decoder_phase;

/* What the decoder cannot tell from the chip's input levels. Bit fields let it travel in a
 * register. */
typedef struct segsim_bus_sides {
    bool chip_pulls : 1;
    bool reply_level : 1;    /* of the line that carries key bits */
    unsigned data_drive : 2; /* the host's, as a segsim_drive */
} segsim_bus_sides;

typedef struct segsim_decoder {
    const segsim_spec *spec;
    segsim_diagnostics *diagnostics;
    segsim_timing timing;
    bool expects_real_acks;

    segsim_decoder_phase phase;
    bool bus_is_free; /* a STOP has come, and no START since */
    unsigned levels;
    unsigned clocks;
    uint8_t byte;
    uint16_t data_drives;     /* in each of that byte's clocks, two bits each */
    uint64_t unframed_clocks; /* since the last START, STOP or edge of STB */
    size_t byte_count;
    segsim_ns opened;
    segsim_ns clock_rose;
    segsim_ns clock_fell;
    segsim_ns data_moved;
    segsim_ns data_sampled;
    segsim_ns strobe_rose;
    segsim_ns ack_began;
    segsim_transaction transaction; /* holds until the next one's first byte */
} segsim_decoder;

/* Under a high STB, the traffic is for another chip. */
static inline bool segsim_is_deselected(const segsim_spec *spec, unsigned levels) {
    return spec->bus == SEGSIM_BUS_STROBE && (levels & SEGSIM_BUS_STB);
}

/* With `wire_capture`, a real chip's ACKs are looked for in the reply level. */
void segsim_decoder_start(segsim_decoder *decoder, const segsim_spec *spec, unsigned levels,
                          bool wire_capture, segsim_ns sample_period,
                          segsim_diagnostics *diagnostics);

/* One line has changed. `sides` is from before the chip reacts. */
segsim_decoded segsim_decoder_edge(segsim_decoder *decoder, unsigned levels, segsim_bus_sides sides,
                                   segsim_ns now);

/* Whether clocks with these times break no limit, if the data moves half way through `low`. */
bool segsim_decoder_allows_clocks(const segsim_decoder *decoder, segsim_ns high, segsim_ns low);

/* Stands for the data line's moves in such clocks, of which the last was at `moved`. */
static inline void segsim_decoder_take_data(segsim_decoder *decoder, bool level, segsim_ns moved) {
    decoder->levels =
        (decoder->levels & ~(unsigned)SEGSIM_BUS_DATA) | (level ? SEGSIM_BUS_DATA : 0);
    decoder->data_moved = moved;
    decoder->data_sampled = SEGSIM_LONG_AGO;
}

/* What such clocks do to the decoder, gathered so that it is changed only once. */
typedef struct segsim_skipped_clocks {
    unsigned clocks;
    uint8_t byte;
    unsigned data_drives;
} segsim_skipped_clocks;

static inline segsim_skipped_clocks segsim_decoder_begin_skip(const segsim_decoder *decoder) {
    return (segsim_skipped_clocks){decoder->clocks, decoder->byte, decoder->data_drives};
}

/* The clock must not complete its byte. */
static inline void segsim_skip_clock(segsim_skipped_clocks *skipped, const segsim_spec *spec,
                                     bool bit, segsim_drive data) {
    skipped->clocks++;
    skipped->byte = segsim_shift_in(spec, skipped->byte, bit);
    skipped->data_drives = skipped->data_drives << 2 | data;
}

static inline void segsim_decoder_end_skip(segsim_decoder *decoder, segsim_skipped_clocks skipped,
                                           segsim_ns last_fall, segsim_ns low) {
    decoder->clocks = skipped.clocks;
    decoder->byte = skipped.byte;
    decoder->data_drives = (uint16_t)skipped.data_drives;
    decoder->clock_fell = last_fall;
    decoder->clock_rose = last_fall + low;
    if (decoder->phase != SEGSIM_CHIP_SENDING) {
        decoder->data_sampled = decoder->clock_rose;
    }
}

/* Ends an open transaction and raises no diagnostic for it, as at the end of a run. */
segsim_decoded segsim_decoder_cut(segsim_decoder *decoder, segsim_ns now);

#endif
