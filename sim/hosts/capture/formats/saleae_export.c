/* The binary export of Saleae's Logic 2: a folder with a file "digital_N.bin" for each channel.
 *
 *     file    "<SALEAE>", u32 version, u32 type; in version 1, u64 chunks; then one chunk, or those
 *     chunk   u32 first level; in version 1, f64 sample rate; f64 begin, end; u64 n; n f64 edges
 *
 * Times are in seconds. */
#include "sim/hosts/capture/formats/formats.h"

#include <limits.h>
#include <math.h>
#include <sys/stat.h>

#include "sim/base/folder.h"
#include "sim/base/text.h"

enum {
    DIGITAL_TYPE = 0,
    MAX_CHANNEL_NUMBER = 255,
};

typedef struct export_track {
    segsim_track track;
    uint64_t version;
    uint64_t chunks_left;
    uint64_t edges_left;
    bool started;
    int64_t chunk_end;
} export_track;

static bool take_time(export_track *self, int64_t earliest, int64_t *time, segsim_error *error) {
    double seconds;
    if (!segsim_bytes_take_double(&self->track.bytes, &seconds, error)) {
        return false;
    }
    if (!(fabs(seconds) * 1e9 <= (double)SEGSIM_MAX_TIME)) {
        return SEGSIM_FAIL(error, "%s: %g is not a time within 100 years; export the capture again",
                           self->track.bytes.name, seconds);
    }
    *time = llround(seconds * 1e9);
    return *time >= earliest ||
           SEGSIM_FAIL(error, "%s: time goes backwards, to %.9f s; export the capture again",
                       self->track.bytes.name, seconds);
}

static bool start_chunk(export_track *self, segsim_error *error) {
    segsim_track *track = &self->track;
    segsim_reader *reader = &track->owner->reader;
    const int64_t last_end = self->chunk_end;
    uint64_t level;
    double hz = 0;
    int64_t begin;
    self->chunks_left--;
    if (!segsim_bytes_take(&track->bytes, 4, &level, error) ||
        (self->version == 1 && !segsim_bytes_take_double(&track->bytes, &hz, error)) ||
        !take_time(self, self->started ? track->tick : INT64_MIN, &begin, error) ||
        !take_time(self, begin, &self->chunk_end, error) ||
        !segsim_bytes_take(&track->bytes, 8, &self->edges_left, error) ||
        !segsim_bytes_expect(&track->bytes, self->edges_left, 8, error)) {
        return false;
    }
    if (self->started && begin > last_end + 1) {
        segsim_reader_add_note(reader, SEGSIM_GAP_NOTE);
    }
    /* The slowest rate decides which limits can be checked. */
    if (!track->owner->settings.sample_hz && hz >= 1 && hz <= UINT32_MAX &&
        (!reader->sample_hz || hz < reader->sample_hz)) {
        reader->sample_hz = (uint32_t)llround(hz);
    }
    self->started = true;
    segsim_track_set_level(track, begin, level);
    return true;
}

static bool step(segsim_track *track, segsim_error *error) {
    export_track *self = (export_track *)track;
    if (self->edges_left) {
        self->edges_left--;
        track->high = ~track->high;
        return take_time(self, track->tick, &track->tick, error);
    }
    if (self->chunks_left) {
        return start_chunk(self, error);
    }
    track->tick = self->chunk_end > track->tick ? self->chunk_end : track->tick;
    track->ended = true;
    return segsim_bytes_position(&track->bytes) == track->bytes.size ||
           SEGSIM_FAIL(error, "%s: data follows its last edge; export the capture again",
                       track->bytes.name);
}

static bool read_header(export_track *self, segsim_error *error) {
    segsim_byte_stream *bytes = &self->track.bytes;
    uint64_t magic;
    uint64_t type;
    if (!segsim_bytes_take(bytes, 8, &magic, error) ||
        !segsim_bytes_take(bytes, 4, &self->version, error) ||
        !segsim_bytes_take(bytes, 4, &type, error)) {
        return false;
    }
    if (magic != segsim_little_endian((const uint8_t *)SEGSIM_SALEAE_MAGIC, 8) ||
        type != DIGITAL_TYPE || self->version > 1) {
        return SEGSIM_FAIL(error,
                           "%s: this is not a digital channel in version 0 or 1 of Saleae's binary "
                           "export; export the raw data as CSV instead",
                           bytes->name);
    }
    self->chunks_left = 1;
    return self->version == 0 || segsim_bytes_take(bytes, 8, &self->chunks_left, error);
}

static bool add_channel(segsim_track_reader *tracks, const char *path, int number,
                        segsim_error *error) {
    char name[32];
    snprintf(name, sizeof name, "Channel %d", number);
    export_track *self = segsim_tracks_add(tracks, sizeof *self, step, error);
    return self && segsim_bytes_open_file(&self->track.bytes, path, error) &&
           read_header(self, error) && segsim_track_add_signal(&self->track, name, error);
}

/* `named` is the file that the user named, or NULL for the folder itself. */
static bool add_channels(segsim_track_reader *tracks, segsim_strview folder, const char *named,
                         segsim_error *error) {
    char list[400] = "";
    bool found = !named;
    for (int number = 0; number <= MAX_CHANNEL_NUMBER; number++) {
        char name[32];
        char path[PATH_MAX + sizeof name];
        struct stat status;
        snprintf(name, sizeof name, "digital_%d.bin", number);
        snprintf(path, sizeof path, "%.*s/%s", (int)segsim_strview_size(folder), folder.start,
                 name);
        if (stat(path, &status) != 0) {
            continue;
        }
        if (!add_channel(tracks, path, number, error)) {
            return false;
        }
        found = found || strcmp(name, named) == 0;
        segsim_append_item(list, sizeof list, name);
    }
    if (!named && !tracks->track_count) {
        return SEGSIM_FAIL(error, "cannot read it: it is not a plain file, or a folder with the "
                                  "digital_N.bin files of a Saleae export; name a capture file");
    }
    if (!found || tracks->track_count < 2) {
        return SEGSIM_FAIL(
            error, "Saleae's binary export has a file for each channel, and a bus needs two or "
                   "more; keep them in one folder under their own names, digital_0.bin and so on");
    }
    if (named) {
        segsim_reader_add_note(
            &tracks->reader,
            "Each file of a Saleae export is one channel, so these were read together: %s.", list);
    }
    return true;
}

bool segsim_open_saleae_export(segsim_track_reader *tracks, const char *path, bool is_folder,
                               segsim_error *error) {
    const char *slash = strrchr(path, '/');
    const segsim_strview parent = slash ? (segsim_strview){path, slash} : segsim_strview_of(".");
    tracks->ticks_are_ns = true;
    return add_channels(tracks, is_folder ? segsim_strview_of(path) : parent,
                        is_folder ? NULL : segsim_base_name(path), error) &&
           segsim_tracks_finish(tracks, 0, error);
}
