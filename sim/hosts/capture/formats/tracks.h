/* The reader of the binary formats. They store their channels apart, so each is read as a track of
 * its own, and the tracks are merged by time. A format adds the tracks and says how to step one. */
#ifndef SEGSIM_FORMATS_TRACKS_H
#define SEGSIM_FORMATS_TRACKS_H

#include "sim/hosts/capture/formats/byte_stream.h"
#include "sim/hosts/capture/formats/reader.h"

enum {
    SEGSIM_MAX_TRACKS = 64,
    /* A signal's `source` is its track's index times this, plus its bit. */
    SEGSIM_TRACK_BITS = 1024,
};

#define SEGSIM_GAP_NOTE                                                                            \
    "The recording has gaps, through which each line was taken to keep its level."

typedef struct segsim_track segsim_track;
typedef struct segsim_track_reader segsim_track_reader;

/* Moves to the track's first level, to a later one, or to its end. The level need not be new: a
 * step reads about one buffer at most, so that a long idle time does not hold up the program. */
typedef bool segsim_track_step(segsim_track *track, segsim_error *error);

/* The first member of each format's own struct. */
struct segsim_track {
    int64_t tick;
    segsim_channel_set high; /* from that tick on; a track of one channel sets all bits or none */
    segsim_crossings crossings; /* of an analog track */
    bool ended;

    segsim_track_step *step;
    void (*close)(segsim_track *track); /* NULL unless it holds more than `bytes` */
    segsim_track_reader *owner;
    size_t index;
    segsim_channel_set channels; /* the kept ones that it holds */
    segsim_byte_stream bytes;
};

struct segsim_track_reader {
    segsim_reader reader;
    segsim_reader_settings settings;
    zip_t *archive;
    bool ticks_are_ns; /* or else they count samples */
    bool length_known;

    segsim_track *tracks[SEGSIM_MAX_TRACKS];
    size_t track_count;
    bool begun;
    int64_t tick; /* of the sample that is being gathered */
    segsim_channel_set high;
    segsim_crossings crossings;
};

/* Takes over `archive`, which may be NULL. */
segsim_track_reader *segsim_tracks_create(zip_t *archive, const segsim_reader_settings *settings,
                                          segsim_error *error);

/* `size` is that of the format's struct, which starts as zeros. The format opens its `bytes`. */
void *segsim_tracks_add(segsim_track_reader *tracks, size_t size, segsim_track_step *step,
                        segsim_error *error);

/* For a track of several channels, add the channel's bit to the signal's `source`. */
segsim_signal *segsim_track_add_signal(segsim_track *track, const char *name, segsim_error *error);

/* Checks the sample rate and the limits, once all tracks are added. `samples` is 0 if the length of
 * the capture is not known yet. */
bool segsim_tracks_finish(segsim_track_reader *tracks, uint64_t samples, segsim_error *error);

static inline void segsim_track_set_level(segsim_track *track, int64_t tick, bool high) {
    track->tick = tick;
    track->high = high ? UINT64_MAX : 0;
}

#endif
