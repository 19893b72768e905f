/* A session of Saleae's Logic 2: a ZIP archive with the channels' names in "meta.json", and a
 * member "digital-N.bin" for each. Saleae does not document it, so whatever differs from this is
 * refused.
 *
 *     header         "<SALEAE>", u32 version, u32 100, u8 1, f64 sample rate, 16 bytes of date,
 *                    two optional u64 (each after a u8 that says if it is there), u64 chunks
 *     chunk, v1      u64 begin, end, length, rate, 1, byte count; runs; u64 k; k index entries of
 *                    u64, u64, u32 level
 *     chunk, v2, v3  u64 begin, end; u16 first level; u64 byte count; runs
 *
 * A run is its number of samples less one, and the level flips after it. */
#include "sim/hosts/capture/formats/formats.h"

#include <cjson/cJSON.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    NEWEST_VERSION = 3,
    DIGITAL_TYPE = 100,
    MAX_CHANNEL_NUMBER = 1023,
    INDEX_ENTRY_SIZE = 20,
    SMALLEST_CHUNK = 26,
};

typedef struct session_track {
    segsim_track track;
    uint64_t version;
    uint64_t first_sample; /* where the user trimmed the capture; the chunks start before that */
    uint64_t chunks_left;
    bool started;

    uint64_t sample; /* where the next run starts */
    uint64_t level;
    uint64_t chunk_end;
    uint64_t runs_end; /* as a position in `runs` */
    /* Version 1 gives a chunk's first level after its runs, so they have a stream of their own that
     * follows the track's. */
    segsim_byte_stream *runs;
    segsim_byte_stream late_bytes;
} session_track;

static bool fail_layout(const session_track *self, const char *what, segsim_error *error) {
    return SEGSIM_FAIL(error,
                       "%s: it is damaged, or has a layout that segsim does not know (%s); export "
                       "the raw data from Logic 2 as CSV",
                       self->track.bytes.name, what);
}

static bool take(session_track *self, size_t size, uint64_t *number, segsim_error *error) {
    return segsim_bytes_take(&self->track.bytes, size, number, error);
}

static bool take_optional(session_track *self, uint64_t *number, segsim_error *error) {
    uint64_t present;
    return take(self, 1, &present, error) &&
           (present <= 1 || fail_layout(self, "its header", error)) &&
           (!present || take(self, 8, number, error));
}

static bool read_header(session_track *self, double *hz, segsim_error *error) {
    segsim_byte_stream *bytes = &self->track.bytes;
    uint64_t magic;
    uint64_t type;
    uint64_t one;
    uint64_t unknown;
    if (!take(self, 8, &magic, error) || !take(self, 4, &self->version, error) ||
        !take(self, 4, &type, error) || !take(self, 1, &one, error)) {
        return false;
    }
    if (self->version < 1 || self->version > NEWEST_VERSION) {
        char what[32];
        snprintf(what, sizeof what, "version %" PRIu64, self->version);
        return fail_layout(self, what, error);
    }
    if (magic != segsim_little_endian((const uint8_t *)SEGSIM_SALEAE_MAGIC, 8) ||
        type != DIGITAL_TYPE || one != 1) {
        return fail_layout(self, "its header", error);
    }
    return segsim_bytes_take_double(bytes, hz, error) && segsim_bytes_skip(bytes, 2, 8, error) &&
           take_optional(self, &self->first_sample, error) &&
           take_optional(self, &unknown, error) && take(self, 8, &self->chunks_left, error) &&
           segsim_bytes_expect(bytes, self->chunks_left, SMALLEST_CHUNK, error);
}

/* Leaves the track's own stream after the chunk, and `runs` at its first run. */
static bool read_index(session_track *self, uint64_t run_bytes, segsim_error *error) {
    segsim_byte_stream *bytes = &self->track.bytes;
    const uint64_t distance = segsim_bytes_position(bytes) - segsim_bytes_position(self->runs);
    uint64_t entries;
    return segsim_bytes_skip(self->runs, distance, 1, error) &&
           segsim_bytes_skip(bytes, run_bytes, 1, error) && take(self, 8, &entries, error) &&
           (entries || fail_layout(self, "a chunk has no index", error)) &&
           segsim_bytes_skip(bytes, 2, 8, error) && take(self, 4, &self->level, error) &&
           segsim_bytes_skip(bytes, entries - 1, INDEX_ENTRY_SIZE, error);
}

static bool start_chunk(session_track *self, segsim_error *error) {
    segsim_byte_stream *bytes = &self->track.bytes;
    uint64_t begin;
    uint64_t run_bytes;
    self->chunks_left--;
    if (!take(self, 8, &begin, error) || !take(self, 8, &self->chunk_end, error) ||
        !(self->version == 1 ? segsim_bytes_skip(bytes, 3, 8, error)
                             : take(self, 2, &self->level, error)) ||
        !take(self, 8, &run_bytes, error) || !segsim_bytes_expect(bytes, run_bytes, 1, error)) {
        return false;
    }
    self->runs_end = segsim_bytes_position(bytes) + run_bytes;
    if (self->version == 1 && !read_index(self, run_bytes, error)) {
        return false;
    }
    if (begin < self->sample || self->chunk_end < begin || self->chunk_end > INT64_MAX ||
        self->level > 1) {
        return fail_layout(self, "a chunk is out of order", error);
    }
    if (self->started && begin > self->sample) {
        segsim_reader_add_note(&self->track.owner->reader, SEGSIM_GAP_NOTE);
    }
    self->started = true;
    self->sample = begin;
    return true;
}

/* The first byte has six bits of the number, and each later one seven. The bit above says that more
 * follow. */
static bool read_run(session_track *self, segsim_error *error) {
    uint64_t byte;
    if (!segsim_bytes_take(self->runs, 1, &byte, error)) {
        return false;
    }
    bool valid = byte < 0x80;
    uint64_t length = byte & 0x3F;
    for (bool more = byte & 0x40; more && valid; more = byte & 0x80) {
        if (!segsim_bytes_take(self->runs, 1, &byte, error)) {
            return false;
        }
        valid = !(length >> 56) && segsim_bytes_position(self->runs) <= self->runs_end;
        length = length << 7 | (byte & 0x7F);
    }
    if (!valid || length >= self->chunk_end - self->sample) {
        return fail_layout(self, "a run does not fit its chunk", error);
    }
    segsim_track_set_level(&self->track, (int64_t)segsim_max(self->sample, self->first_sample),
                           self->level);
    self->sample += length + 1;
    self->level ^= 1;
    return true;
}

static bool step(segsim_track *track, segsim_error *error) {
    session_track *self = (session_track *)track;
    while (segsim_bytes_position(self->runs) >= self->runs_end) {
        if (self->sample != self->chunk_end) {
            return fail_layout(self, "the runs do not fill their chunk", error);
        }
        if (!self->chunks_left) {
            track->tick = (int64_t)self->sample;
            track->ended = true;
            return segsim_bytes_refill(&track->bytes, error) &&
                   (!track->bytes.end || fail_layout(self, "data follows the last chunk", error));
        }
        if (!start_chunk(self, error)) {
            return false;
        }
    }
    return read_run(self, error);
}

static void close_track(segsim_track *track) {
    segsim_bytes_close(&((session_track *)track)->late_bytes);
}

static const cJSON *member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static bool is_digital_channel(const cJSON *channel, int number) {
    const char *type = cJSON_GetStringValue(member(channel, "type"));
    const cJSON *index = member(channel, member(channel, "index") ? "index" : "deviceChannel");
    return type && strcmp(type, "Digital") == 0 && cJSON_IsNumber(index) &&
           index->valueint == number;
}

static const char *name_of(const cJSON *meta, int number) {
    const cJSON *row = NULL;
    cJSON_ArrayForEach(row, member(member(meta, "data"), "rowsSettings")) {
        if (is_digital_channel(member(row, "channel"), number)) {
            return cJSON_GetStringValue(member(row, "name"));
        }
    }
    return NULL;
}

static bool add_channel(segsim_track_reader *tracks, const char *file, const char *name,
                        segsim_error *error) {
    session_track *self = segsim_tracks_add(tracks, sizeof *self, step, error);
    double hz;
    if (!self || !segsim_bytes_open_member(&self->track.bytes, tracks->archive, file, error) ||
        !segsim_bytes_open_member(&self->late_bytes, tracks->archive, file, error) ||
        !read_header(self, &hz, error)) {
        return false;
    }
    self->track.close = close_track;
    self->runs = self->version == 1 ? &self->late_bytes : &self->track.bytes;
    const uint32_t own_hz = hz >= 1 && hz <= UINT32_MAX ? (uint32_t)llround(hz) : 0;
    if (!tracks->settings.sample_hz && self->track.index == 0) {
        tracks->reader.sample_hz = own_hz;
    }
    if (self->first_sample > INT64_MAX ||
        (!tracks->settings.sample_hz && own_hz != tracks->reader.sample_hz)) {
        return fail_layout(self, "its start or its sample rate", error);
    }
    return segsim_track_add_signal(&self->track, name, error);
}

/* Without this, a lost STB would leave a capture of a two-wire bus. */
static bool check_listed_files(zip_t *archive, const cJSON *meta, segsim_error *error) {
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, member(meta, "binData")) {
        const char *path = cJSON_GetStringValue(member(item, "file"));
        const char *name = path ? strstr(path, "digital-") : NULL;
        if (name && !segsim_archive_has(archive, name)) {
            return SEGSIM_FAIL(
                error, "%.60s: it is damaged (these samples are missing); save the capture again",
                name);
        }
    }
    return true;
}

static bool add_channels(segsim_track_reader *tracks, const cJSON *meta, segsim_error *error) {
    for (int number = 0; number <= MAX_CHANNEL_NUMBER; number++) {
        char file[32];
        char usual_name[32];
        snprintf(file, sizeof file, "digital-%d.bin", number);
        snprintf(usual_name, sizeof usual_name, "Channel %d", number);
        if (segsim_archive_has(tracks->archive, file)) {
            const char *name = name_of(meta, number);
            if (!add_channel(tracks, file, name && *name ? name : usual_name, error)) {
                return false;
            }
        }
    }
    return tracks->track_count ||
           SEGSIM_FAIL(error, "this Logic 2 session has no digital channel that segsim can read; "
                              "export its raw data as CSV, which may be analog");
}

bool segsim_open_saleae_session(segsim_track_reader *tracks, segsim_error *error) {
    char *text = segsim_archive_text(tracks->archive, "meta.json", error);
    if (!text) {
        return false;
    }
    cJSON *meta = cJSON_Parse(text);
    free(text);
    const bool opened =
        (meta ||
         SEGSIM_FAIL(error, "meta.json: it is damaged (it is not JSON); save the capture again")) &&
        check_listed_files(tracks->archive, meta, error) && add_channels(tracks, meta, error) &&
        segsim_tracks_finish(tracks, 0, error);
    cJSON_Delete(meta);
    return opened;
}
