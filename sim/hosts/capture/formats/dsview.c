/* A DSView session: a ZIP archive in which the text "header" names the channels. The members
 * "L-<channel>/<block>" hold a bit a sample, the earliest in bit 0. */
#include "sim/hosts/capture/formats/formats.h"

#include <inttypes.h>
#include <stdlib.h>

#include "sim/hosts/capture/formats/ini.h"

enum {
    WORD = sizeof(uint64_t)
};

typedef struct dsview_track {
    segsim_track track;
    uint64_t samples; /* the last block may be padded */
    uint64_t next;
} dsview_track;

/* The first bit of the buffer, from `bit` on, that is not at `level`; or else the buffer's end. */
static size_t skip_level(const segsim_byte_stream *bytes, size_t bit, uint64_t level) {
    for (; bit < 8 * bytes->end; bit = (bit / 8 + WORD) * 8) {
        const uint64_t differing =
            (segsim_little_endian(bytes->buffer + bit / 8, WORD) ^ level) >> bit % 8;
        if (differing) {
            return segsim_min(bit + (size_t)__builtin_ctzll(differing), 8 * bytes->end);
        }
    }
    return 8 * bytes->end;
}

static bool step(segsim_track *track, segsim_error *error) {
    dsview_track *self = (dsview_track *)track;
    segsim_byte_stream *bytes = &track->bytes;
    if (self->next >= self->samples) {
        track->tick = (int64_t)self->samples;
        track->ended = true;
        /* The checksum is tested only at the very end. */
        return segsim_bytes_skip(bytes, bytes->size - segsim_bytes_position(bytes), 1, error) &&
               segsim_bytes_refill(bytes, error);
    }
    if (bytes->next == bytes->end && !segsim_bytes_refill(bytes, error)) {
        return false;
    }
    const size_t bit = (size_t)(self->next - 8 * bytes->offset);
    segsim_track_set_level(track, (int64_t)self->next, bytes->buffer[bit / 8] >> bit % 8 & 1);
    const size_t change = skip_level(bytes, bit, track->high);
    self->next = 8 * bytes->offset + change;
    bytes->next = change / 8;
    return true;
}

static bool add_channel(segsim_track_reader *tracks, int64_t number, segsim_strview title,
                        uint64_t samples, segsim_error *error) {
    char prefix[32];
    char name[200] = "";
    snprintf(prefix, sizeof prefix, "L-%" PRId64 "/", number);
    segsim_strview_append(name, sizeof name, title);
    dsview_track *self = segsim_tracks_add(tracks, sizeof *self, step, error);
    if (!self || !segsim_bytes_open_series(&self->track.bytes, tracks->archive, prefix, 0, error)) {
        return false;
    }
    /* DSView saves whole words of samples, and may leave out the few that remain. */
    const uint64_t size = self->track.bytes.size;
    if (size < samples / 64 * WORD) {
        return SEGSIM_FAIL(error,
                           "%s: it is damaged (it holds %" PRIu64 " of the %" PRIu64
                           " samples); save the capture again",
                           self->track.bytes.name, 8 * size, samples);
    }
    self->samples = size > samples / 8 ? samples : 8 * size;
    return segsim_track_add_signal(&self->track, name, error);
}

static bool read_header(segsim_track_reader *tracks, segsim_strview header, segsim_error *error) {
    if (segsim_ini_number(segsim_ini_value(header, "device mode"), "") > 0) {
        return SEGSIM_FAIL(error, "this DSView session holds analog samples, which segsim does not "
                                  "read; export it from DSView as CSV");
    }
    if (segsim_archive_has(tracks->archive, "data")) {
        return SEGSIM_FAIL(error, "this DSView session has the layout of version 1, which segsim "
                                  "does not read; export it from DSView as VCD or CSV");
    }
    const int64_t samples = segsim_ini_number(segsim_ini_value(header, "total samples"), "");
    if (samples < 1) {
        return SEGSIM_FAIL(error,
                           "header: it has no usable \"total samples\"; save the capture again");
    }
    if (!tracks->reader.sample_hz) {
        tracks->reader.sample_hz = segsim_read_sample_rate(segsim_ini_value(header, "samplerate"));
    }
    for (segsim_ini_line line; segsim_ini_next(&header, &line);) {
        const int64_t number = segsim_ini_number(line.key, "probe");
        if (number >= 0 && !add_channel(tracks, number, line.value, (uint64_t)samples, error)) {
            return false;
        }
    }
    return segsim_tracks_finish(tracks, (uint64_t)samples, error);
}

bool segsim_open_dsview(segsim_track_reader *tracks, segsim_error *error) {
    char *text = segsim_archive_text(tracks->archive, "header", error);
    const bool opened = text && read_header(tracks, segsim_strview_of(text), error);
    free(text);
    return opened;
}
