#include "sim/hosts/capture/formats/tracks.h"

#include <stdlib.h>

#include "sim/base/units.h"

enum {
    MAX_UNPACKED_GIB = 16,
    BYTES_AT_A_TIME = 4 * SEGSIM_BYTE_BUFFER,
};

static bool time_of(const segsim_track_reader *self, int64_t tick, int64_t *time,
                    segsim_error *error) {
    const uint32_t hz = self->reader.sample_hz;
    if (!self->ticks_are_ns && (uint64_t)tick / hz > SEGSIM_MAX_TIME / SEGSIM_SECOND) {
        return SEGSIM_FAIL(error,
                           "it lasts longer than the limit of 100 years; check the sample rate");
    }
    *time = self->ticks_are_ns ? tick : (int64_t)segsim_time_of_cycle((uint64_t)tick, hz);
    return true;
}

static bool offer(segsim_track_reader *self, segsim_samples *samples, segsim_error *error) {
    segsim_sample sample = {.low = ~self->high, .high = self->high};
    int64_t before;
    if (!time_of(self, self->tick, &sample.time, error)) {
        return false;
    }
    if (self->crossings.count && time_of(self, self->tick - 1, &before, error)) {
        sample.time = segsim_crossings_time(self->crossings, before, sample.time);
        self->crossings = (segsim_crossings){0};
    }
    segsim_reader_offer(&self->reader, samples, sample);
    return true;
}

static segsim_track *earliest_track(const segsim_track_reader *self) {
    segsim_track *earliest = NULL;
    for (size_t i = 0; i < self->track_count; i++) {
        segsim_track *track = self->tracks[i];
        if (track->channels && !track->ended && (!earliest || track->tick < earliest->tick)) {
            earliest = track;
        }
    }
    return earliest;
}

static void take_level(segsim_track_reader *self, const segsim_track *track) {
    self->high = (self->high & ~track->channels) | (track->high & track->channels);
    self->crossings.count += track->crossings.count;
    self->crossings.earliness += track->crossings.earliness;
}

/* A track that starts after the others has its first level from the start. */
static bool begin(segsim_track_reader *self, segsim_error *error) {
    self->begun = true;
    for (size_t i = 0; i < self->track_count; i++) {
        segsim_track *track = self->tracks[i];
        if (track->channels && !track->step(track, error)) {
            return false;
        }
        take_level(self, track);
    }
    const segsim_track *first = earliest_track(self);
    self->tick = first ? first->tick : 0;
    self->reader.ended = !first;
    return true;
}

/* The tracks of one recording end together, give or take a block of samples. */
static bool end(segsim_track_reader *self, segsim_error *error) {
    segsim_reader *reader = &self->reader;
    const char *shortest = "";
    int64_t first = INT64_MAX;
    int64_t last = self->tick;
    for (size_t i = 0; i < self->track_count; i++) {
        const segsim_track *track = self->tracks[i];
        if (track->channels && track->tick < first) {
            shortest = track->bytes.name;
            first = track->tick;
        }
        last = track->channels && track->tick > last ? track->tick : last;
    }
    int64_t early;
    if (!time_of(self, last, &reader->known_until, error) ||
        !time_of(self, first < last ? first : last, &early, error)) {
        return false;
    }
    reader->ended = true;
    if (reader->known_until - early > llabs(reader->known_until) / 100) {
        segsim_reader_add_note(
            reader,
            "%.60s ends %s before the other channels, so it may be cut short or from another "
            "recording. Its last level was held.",
            shortest, segsim_format_duration((segsim_ns)(reader->known_until - early)).text);
    }
    return true;
}

/* Some kept track has not ended, so the size is not 0. */
static double share_read(const segsim_track_reader *self) {
    double read = 0;
    double size = 0;
    for (size_t i = 0; i < self->track_count; i++) {
        const segsim_track *track = self->tracks[i];
        if (track->channels) {
            read += (double)segsim_bytes_position(&track->bytes);
            size += (double)track->bytes.size;
        }
    }
    return read / size;
}

static bool merge(segsim_reader *reader, segsim_samples *samples, segsim_error *error) {
    segsim_track_reader *self = (segsim_track_reader *)reader;
    if (!self->begun) {
        return begin(self, error);
    }
    for (uint64_t read = 0; read < BYTES_AT_A_TIME && samples->count < samples->room;) {
        segsim_track *track = earliest_track(self);
        if (!track) {
            return offer(self, samples, error) && end(self, error);
        }
        if (track->tick > self->tick) {
            if (!offer(self, samples, error)) {
                return false;
            }
            self->tick = track->tick;
        }
        take_level(self, track);
        const uint64_t position = segsim_bytes_position(&track->bytes);
        if (!track->step(track, error)) {
            return false;
        }
        read += segsim_bytes_position(&track->bytes) - position;
    }
    if (self->length_known) {
        return true;
    }
    reader->share_known = share_read(self);
    return time_of(self, self->tick, &reader->known_until, error);
}

static void watch(segsim_reader *reader) {
    const segsim_track_reader *self = (segsim_track_reader *)reader;
    for (size_t i = 0; i < self->track_count; i++) {
        self->tracks[i]->channels = 0;
    }
    for (segsim_channel_set left = reader->kept; left;) {
        const unsigned index = segsim_take_channel(&left);
        const size_t track = reader->watched[index].signal->source / SEGSIM_TRACK_BITS;
        self->tracks[track]->channels |= segsim_channel_bit(index);
    }
}

static void close_tracks(segsim_reader *reader) {
    segsim_track_reader *self = (segsim_track_reader *)reader;
    for (size_t i = 0; i < self->track_count; i++) {
        if (self->tracks[i]->close) {
            self->tracks[i]->close(self->tracks[i]);
        }
        segsim_bytes_close(&self->tracks[i]->bytes);
        free(self->tracks[i]);
    }
    if (self->archive) {
        zip_discard(self->archive);
    }
    free(self);
}

segsim_track_reader *segsim_tracks_create(zip_t *archive, const segsim_reader_settings *settings,
                                          segsim_error *error) {
    segsim_track_reader *self = malloc(sizeof *self);
    if (!self) {
        if (archive) {
            zip_discard(archive);
        }
        segsim_error_set(error, "out of memory");
        return NULL;
    }
    *self = (segsim_track_reader){
        .reader = {.watch = watch,
                   .read = merge,
                   .close = close_tracks,
                   .sample_hz = settings->sample_hz,
                   .resolution = 1,
                   .share_known = 1},
        .settings = *settings,
        .archive = archive,
    };
    return self;
}

void *segsim_tracks_add(segsim_track_reader *tracks, size_t size, segsim_track_step *step,
                        segsim_error *error) {
    if (tracks->track_count == SEGSIM_MAX_TRACKS) {
        segsim_error_set(error, "it is past the limit of %d channels; save only the bus",
                         SEGSIM_MAX_TRACKS);
        return NULL;
    }
    segsim_track *track = calloc(1, size);
    if (!track) {
        segsim_error_set(error, "out of memory");
        return NULL;
    }
    track->step = step;
    track->owner = tracks;
    track->index = tracks->track_count++;
    tracks->tracks[track->index] = track;
    return track;
}

segsim_signal *segsim_track_add_signal(segsim_track *track, const char *name, segsim_error *error) {
    return segsim_reader_add_signal(&track->owner->reader, "", name,
                                    track->index * SEGSIM_TRACK_BITS, error);
}

bool segsim_tracks_finish(segsim_track_reader *tracks, uint64_t samples, segsim_error *error) {
    if (!tracks->ticks_are_ns && !tracks->reader.sample_hz) {
        tracks->reader.needs_rate = true;
        return SEGSIM_FAIL(error,
                           "it has no usable sample rate; give one, as in --sample-rate 1MHz");
    }
    uint64_t room = (uint64_t)MAX_UNPACKED_GIB << 30;
    for (size_t i = 0; tracks->archive && i < tracks->track_count; i++) {
        if (__builtin_sub_overflow(room, tracks->tracks[i]->bytes.size, &room)) {
            return SEGSIM_FAIL(error,
                               "its samples unpack to more than the limit of %d GiB; save a part "
                               "of it, or fewer channels",
                               MAX_UNPACKED_GIB);
        }
    }
    tracks->length_known = samples;
    return time_of(tracks, (int64_t)segsim_min(samples, INT64_MAX), &tracks->reader.known_until,
                   error);
}
