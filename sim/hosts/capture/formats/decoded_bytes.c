/* Puts a log of decoded bytes back on wires, so that it is played as any other capture is. The
 * edges are made up, so the reader is marked as untimed. */
#include <stdlib.h>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/hosts/capture/formats/byte_framing.h"
#include "sim/hosts/capture/formats/formats.h"
#include "sim/module/families/family.h"

enum {
    CLK = 1U << SEGSIM_LINE_CLK,
    DATA = 1U << SEGSIM_LINE_DATA,
    STB = 1U << SEGSIM_LINE_STB,
    IDLE = CLK | DATA | STB,
    MOST_EDGES = 32, /* of a byte, with the end of one transaction and the start of the next */
};

/* Where a log has no times, each picture gets this long. That is too slow to pass for flicker. */
static const segsim_ns picture_time = 250 * SEGSIM_MS;
static const segsim_ns edge_time = 500;

typedef struct byte_reader {
    segsim_reader reader;
    segsim_byte_log log;
    segsim_byte_framing framing;

    segsim_logged_byte last;
    int64_t origin;                      /* the log's own time at 0 */
    bool reads;                          /* the open transaction is a key read */
    bool picture_written[UINT8_MAX + 1]; /* the commands that have written this picture */

    segsim_ns now;
    unsigned levels;
    struct {
        segsim_ns time;
        unsigned levels;
    } edges[MOST_EDGES];
    size_t edge_count;
    size_t next_edge;
} byte_reader;

static void drive(byte_reader *self, unsigned high, unsigned low) {
    self->levels = (self->levels | high) & ~low;
    self->edges[self->edge_count].time = self->now;
    self->edges[self->edge_count++].levels = self->levels;
    self->now += edge_time;
}

static void send_bit(byte_reader *self, bool bit) {
    drive(self, bit ? DATA : 0, bit ? CLK : CLK | DATA);
    drive(self, CLK, 0);
}

static bool is_strobed(const byte_reader *self) {
    return self->framing.chip->bus == SEGSIM_BUS_STROBE;
}

static void close_transaction(byte_reader *self) {
    if (!is_strobed(self)) {
        send_bit(self, false);
    }
    drive(self, IDLE, 0);
}

static bool wait_for(byte_reader *self, const segsim_logged_byte *byte, segsim_error *error) {
    if (self->log.layout == SEGSIM_BYTES_IN_TABLE) {
        self->now = segsim_max(self->now, (segsim_ns)byte->time - (segsim_ns)self->origin);
    } else if (segsim_kind_of(self->framing.chip, byte->value) == SEGSIM_WRITES_RAM) {
        if (self->picture_written[byte->value]) {
            memset(self->picture_written, 0, sizeof self->picture_written);
            self->now += picture_time;
        }
        self->picture_written[byte->value] = true;
    }
    return self->now < SEGSIM_MAX_TIME ||
           SEGSIM_FAIL(error, "it lasts longer than the limit of 100 years; check its times");
}

static void send_byte(byte_reader *self, const segsim_logged_byte *byte) {
    const segsim_spec *chip = self->framing.chip;
    const bool is_reply = !byte->opens && self->reads;
    const unsigned value = is_reply ? byte->reply : byte->value;
    if (byte->opens) {
        self->reads = segsim_kind_of(chip, byte->value) == SEGSIM_READS_KEYS;
        drive(self, 0, is_strobed(self) ? STB : DATA);
    }
    for (unsigned i = 0; i < 8; i++) {
        send_bit(self, value >> (chip->msb_first ? 7 - i : i) & 1U);
    }
    if (chip->acks) {
        send_bit(self, is_reply && chip->keys.skips_own_ack);
    }
}

/* Leaves no edge once the log has ended. */
static bool make_edges(byte_reader *self, segsim_error *error) {
    segsim_logged_byte byte;
    self->edge_count = self->next_edge = 0;
    if (!segsim_byte_log_next(&self->log, &byte, error)) {
        return false;
    }
    if (byte.exists && self->last.exists && byte.time < self->last.time) {
        segsim_error_set(error, "the time goes backwards; sort the rows by their start");
        return segsim_text_locate(self->log.text, error);
    }
    segsim_apply_byte_framing(&self->framing, self->last.time, &byte);
    if (!self->now) {
        if (!byte.exists) {
            return SEGSIM_FAIL(error, "it holds no byte; export the decoder's data again");
        }
        self->origin = byte.time < 0 ? byte.time : 0;
        drive(self, IDLE, 0);
    }
    if (self->last.exists && (byte.opens || !byte.exists)) {
        close_transaction(self);
    }
    if (byte.opens && !wait_for(self, &byte, error)) {
        return false;
    }
    if (byte.exists) {
        send_byte(self, &byte);
    }
    self->last = byte;
    return true;
}

static segsim_sample take_edge(byte_reader *self) {
    const segsim_reader *reader = &self->reader;
    const unsigned levels = self->edges[self->next_edge].levels;
    segsim_sample sample = {.time = (int64_t)self->edges[self->next_edge++].time};
    for (size_t i = 0; i < reader->watched_count; i++) {
        *(levels & reader->watched[i].signal->source ? &sample.high : &sample.low) |=
            segsim_channel_bit(i);
    }
    return sample;
}

static bool read_samples(segsim_reader *reader, segsim_samples *samples, segsim_error *error) {
    byte_reader *self = (byte_reader *)reader;
    for (size_t left = samples->room - samples->count; left && !reader->ended; left--) {
        if (self->next_edge == self->edge_count && !make_edges(self, error)) {
            return false;
        }
        reader->ended = !self->edge_count;
        if (!reader->ended) {
            const segsim_sample sample = take_edge(self);
            reader->known_until = sample.time;
            segsim_reader_offer(reader, samples, sample);
        }
    }
    reader->share_known = self->log.text->progress;
    return true;
}

static void watch(segsim_reader *reader) {
    (void)reader;
}

static void close_reader(segsim_reader *reader) {
    segsim_text_close(((byte_reader *)reader)->log.text);
    free(reader);
}

static void note_guesses(byte_reader *self, bool chip_is_named) {
    segsim_reader *reader = &self->reader;
    segsim_reader_add_note(
        reader, "These are decoded bytes, so timing, ACKs and the wires were not checked. %s",
        self->log.layout == SEGSIM_BYTES_IN_TABLE
            ? "Only the start of each transaction has its real time."
            : "The times are made up: each picture gets 250 ms.");
    if (!chip_is_named) {
        segsim_reader_add_note(reader,
                               "Bytes do not show their bus. It was guessed to be that of the %s; "
                               "name another chip with --chip or --board.",
                               self->framing.chip->name);
    }
    if (self->framing.reversed) {
        segsim_reader_add_note(reader,
                               "The bytes make more sense with their bits reversed, and were read "
                               "so. If the decoder did take the %s significant bit first, as the "
                               "chip does, then the driver sends them in the wrong order.",
                               self->framing.chip->msb_first ? "most" : "least");
    }
    if (self->framing.gap) {
        segsim_reader_add_note(reader,
                               "The table does not say where a transaction ends. That was guessed "
                               "wherever two bytes start more than %s apart.",
                               segsim_format_duration(self->framing.gap).text);
    }
}

bool segsim_looks_like_decoded_bytes(const segsim_text_stream *text) {
    segsim_byte_log log;
    return segsim_byte_log_recognise(&log, text);
}

bool segsim_open_decoded_bytes(segsim_reader **reader, segsim_text_stream *text,
                               const segsim_reader_settings *settings, segsim_error *error) {
    byte_reader *self = calloc(1, sizeof *self);
    if (!self) {
        segsim_text_close(text);
        return SEGSIM_FAIL(error, "out of memory");
    }
    *reader = &self->reader;
    self->reader = (segsim_reader){.watch = watch,
                                   .read = read_samples,
                                   .close = close_reader,
                                   .resolution = 1,
                                   .untimed = true};
    segsim_byte_log_recognise(&self->log, text);
    const bool framed = segsim_find_byte_framing(&self->framing, &self->log, settings->chip, error);
    segsim_byte_log_attach(&self->log, text);
    if (!framed) {
        return false;
    }
    note_guesses(self, settings->chip);
    return segsim_reader_add_signal(*reader, "", "CLK", CLK, error) &&
           segsim_reader_add_signal(*reader, "", "DIO", DATA, error) &&
           (!is_strobed(self) || segsim_reader_add_signal(*reader, "", "STB", STB, error));
}
