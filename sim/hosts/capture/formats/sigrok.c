/* A sigrok session: a ZIP archive in which the text "metadata" names the channels and the members
 * that hold their samples. */
#include "sim/hosts/capture/formats/formats.h"

#include <inttypes.h>
#include <stdlib.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/ini.h"
#include "sim/hosts/capture/formats/sigrok_tracks.h"

enum {
    MAX_UNIT = SEGSIM_TRACK_BITS / 8,
    NAME_SIZE = 200,
};

/* The first section that has samples. Any later device is not read. */
static segsim_strview first_device(segsim_strview text) {
    segsim_strview device = text;
    bool has_samples = false;
    for (segsim_ini_line line; segsim_ini_next(&text, &line);) {
        if (segsim_strview_starts(line.key, "[") && has_samples) {
            return (segsim_strview){device.start, line.key.start};
        }
        has_samples |=
            segsim_strview_is(line.key, "capturefile") || segsim_ini_number(line.key, "analog") > 0;
    }
    return device;
}

static bool add_logic(segsim_track_reader *tracks, segsim_strview device, uint64_t *samples,
                      segsim_error *error) {
    char stem[NAME_SIZE] = "";
    segsim_strview_append(stem, sizeof stem, segsim_ini_value(device, "capturefile"));
    const segsim_strview stated_unit = segsim_ini_value(device, "unitsize");
    const int64_t unit = segsim_ini_number(stated_unit, "");
    segsim_track *track = NULL;
    for (segsim_ini_line line; *stem && segsim_ini_next(&device, &line);) {
        const int64_t probe = segsim_ini_number(line.key, "probe");
        if (probe < 1) {
            continue;
        }
        if (unit < 1 || unit > MAX_UNIT) {
            return SEGSIM_FAIL(
                error, "metadata: unitsize \"%.*s\" is not from 1 to %d; save the capture again",
                SEGSIM_QUOTED(stated_unit), MAX_UNIT);
        }
        /* Some versions of sigrok name all of a device's probes, whatever they recorded. */
        if (probe > 8 * unit) {
            segsim_reader_add_note(&tracks->reader,
                                   "The session names more probes than its samples have bits, so "
                                   "those after probe%" PRId64 " were left out.",
                                   8 * unit);
            continue;
        }
        char name[NAME_SIZE] = "";
        segsim_strview_append(name, sizeof name, line.value);
        track = track ? track : segsim_sigrok_add_logic(tracks, stem, (size_t)unit, error);
        segsim_signal *signal = track ? segsim_track_add_signal(track, name, error) : NULL;
        if (!signal) {
            return false;
        }
        signal->source += (size_t)probe - 1;
        *samples = track->bytes.size / (uint64_t)unit;
    }
    return true;
}

static bool has_signal(const segsim_reader *reader, const char *name) {
    for (size_t i = 0; i < reader->signal_count; i++) {
        if (segsim_same_name(reader->signals[i].name, name)) {
            return true;
        }
    }
    return false;
}

static bool add_analog(segsim_track_reader *tracks, segsim_strview device, uint64_t *samples,
                       segsim_error *error) {
    for (segsim_ini_line line; segsim_ini_next(&device, &line);) {
        const int64_t number = segsim_ini_number(line.key, "analog");
        char stem[NAME_SIZE];
        char first_chunk[NAME_SIZE + 2];
        snprintf(stem, sizeof stem, "analog-1-%" PRId64, number);
        snprintf(first_chunk, sizeof first_chunk, "%s-1", stem);
        /* A channel that is named may not have been recorded. */
        if (number < 1 || !(segsim_archive_has(tracks->archive, stem) ||
                            segsim_archive_has(tracks->archive, first_chunk))) {
            continue;
        }
        char name[NAME_SIZE] = "";
        segsim_strview_append(name, sizeof name, line.value);
        if (has_signal(&tracks->reader, name)) {
            segsim_append(name, sizeof name, " analog");
        }
        const segsim_track *track = segsim_sigrok_add_analog(tracks, stem, name, error);
        if (!track) {
            return false;
        }
        *samples = segsim_max(*samples, track->bytes.size / sizeof(float));
    }
    return true;
}

static bool read_device(segsim_track_reader *tracks, segsim_strview device, segsim_error *error) {
    segsim_reader *reader = &tracks->reader;
    if (!reader->sample_hz) {
        reader->sample_hz = segsim_read_sample_rate(segsim_ini_value(device, "samplerate"));
    }
    uint64_t samples = 0;
    if (!add_logic(tracks, device, &samples, error) ||
        !add_analog(tracks, device, &samples, error)) {
        return false;
    }
    if (!reader->signal_count) {
        return SEGSIM_FAIL(
            error, "metadata: it names no channel that has samples; save the capture again");
    }
    return segsim_tracks_finish(tracks, samples, error) || SEGSIM_FAIL_AT(error, "metadata");
}

bool segsim_open_sigrok(segsim_track_reader *tracks, segsim_error *error) {
    char *text = segsim_archive_text(tracks->archive, "metadata", error);
    const bool opened = text && read_device(tracks, first_device(segsim_strview_of(text)), error);
    free(text);
    return opened;
}
