#include "sim/hosts/capture/formats/sigrok_tracks.h"

#include <stdlib.h>
#include <string.h>

enum {
    WORD = sizeof(uint64_t)
};

typedef struct logic_track {
    segsim_track track;
    size_t unit;
    /* For samples that fit in a word: the bits of `masked`, in as many samples as do. */
    uint64_t word_mask;
    segsim_channel_set masked;
} logic_track;

typedef struct analog_track {
    segsim_track track;
    segsim_threshold threshold;
} analog_track;

/* Sets the track's tick to that of the next sample, which is then in the buffer, or to its end. */
static bool reach_sample(segsim_track *track, size_t unit, segsim_error *error) {
    segsim_byte_stream *bytes = &track->bytes;
    if (bytes->end - bytes->next < unit && !segsim_bytes_refill(bytes, error)) {
        return false;
    }
    track->tick = (int64_t)(segsim_bytes_position(bytes) / unit);
    track->ended = bytes->end - bytes->next < unit;
    return true;
}

static uint64_t word_at(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* The first sample after the one at `from` that may differ from it. */
static size_t skip_unchanged(const logic_track *logic, size_t from, size_t end) {
    const uint8_t *bytes = logic->track.bytes.buffer;
    const size_t unit = logic->unit;
    size_t at = from + unit;
    if (unit > WORD) {
        while (at < end && memcmp(bytes + at, bytes + from, unit) == 0) {
            at += unit;
        }
        return at;
    }
    /* Each sample of a word is compared with the one before it. */
    const size_t stride = WORD - WORD % unit;
    for (; at < end; at += stride) {
        const uint64_t differing =
            (word_at(bytes + at) ^ word_at(bytes + at - unit)) & logic->word_mask;
        if (differing) {
            const bool little_endian = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
            const unsigned byte = (unsigned)(little_endian ? __builtin_ctzll(differing)
                                                           : __builtin_clzll(differing)) /
                                  8;
            return segsim_min(at + byte - byte % (unsigned)unit, end);
        }
    }
    return end;
}

static size_t probe_of(const segsim_track *track, unsigned channel) {
    return track->owner->reader.watched[channel].signal->source % SEGSIM_TRACK_BITS;
}

static void make_mask(logic_track *logic) {
    uint8_t mask[WORD] = {0};
    logic->masked = logic->track.channels;
    for (segsim_channel_set left = logic->masked; left;) {
        const size_t probe = probe_of(&logic->track, segsim_take_channel(&left));
        for (size_t start = 0; start + logic->unit <= WORD; start += logic->unit) {
            mask[start + probe / 8] |= (uint8_t)(1U << probe % 8);
        }
    }
    logic->word_mask = word_at(mask);
}

static bool step_logic(segsim_track *track, segsim_error *error) {
    logic_track *logic = (logic_track *)track;
    segsim_byte_stream *bytes = &track->bytes;
    if (!reach_sample(track, logic->unit, error) || track->ended) {
        return track->ended;
    }
    if (logic->masked != track->channels) {
        make_mask(logic);
    }
    track->high = 0;
    for (segsim_channel_set left = track->channels; left;) {
        const unsigned channel = segsim_take_channel(&left);
        const size_t probe = probe_of(track, channel);
        track->high |= (segsim_channel_set)(bytes->buffer[bytes->next + probe / 8] >> probe % 8 & 1)
                       << channel;
    }
    const size_t end = bytes->end - (uint32_t)bytes->end % (uint32_t)logic->unit;
    bytes->next = skip_unchanged(logic, bytes->next, end);
    return true;
}

static float take_volts(segsim_byte_stream *bytes) {
    float volts;
    const uint32_t bits = (uint32_t)segsim_little_endian(bytes->buffer + bytes->next, sizeof volts);
    memcpy(&volts, &bits, sizeof volts);
    bytes->next += sizeof volts;
    return volts;
}

static bool choose_threshold(analog_track *analog, segsim_error *error) {
    segsim_byte_stream *bytes = &analog->track.bytes;
    segsim_histogram *histogram = calloc(1, sizeof *histogram);
    if (!histogram) {
        return SEGSIM_FAIL(error, "out of memory");
    }
    bool read = segsim_bytes_refill(bytes, error);
    for (; read && bytes->end >= sizeof(float); read = segsim_bytes_refill(bytes, error)) {
        while (bytes->end - bytes->next >= sizeof(float)) {
            segsim_histogram_add(histogram, take_volts(bytes));
        }
    }
    analog->threshold = segsim_threshold_choose(histogram, analog->track.owner->settings.threshold);
    free(histogram);
    segsim_bytes_rewind(bytes);
    return read;
}

/* The first pass waits for the first step, so that a channel that is not used costs nothing. */
static bool step_analog(segsim_track *track, segsim_error *error) {
    analog_track *analog = (analog_track *)track;
    segsim_byte_stream *bytes = &track->bytes;
    const bool first = !segsim_bytes_position(bytes);
    if ((first && !choose_threshold(analog, error)) || !reach_sample(track, sizeof(float), error) ||
        track->ended) {
        return track->ended;
    }
    track->crossings = (segsim_crossings){0};
    bool high;
    do {
        high = segsim_threshold_compare(&analog->threshold, take_volts(bytes), &track->crossings);
    } while (!first && !track->crossings.count && bytes->end - bytes->next >= sizeof(float));
    segsim_track_set_level(track, (int64_t)(segsim_bytes_position(bytes) / sizeof(float)) - 1,
                           high);
    return true;
}

static bool open_samples(segsim_track *track, const char *stem, segsim_error *error) {
    zip_t *archive = track->owner->archive;
    char prefix[SEGSIM_MEMBER_NAME];
    snprintf(prefix, sizeof prefix, "%.200s-", stem);
    return segsim_archive_has(archive, stem)
               ? segsim_bytes_open_member(&track->bytes, archive, stem, error)
               : segsim_bytes_open_series(&track->bytes, archive, prefix, 1, error);
}

segsim_track *segsim_sigrok_add_logic(segsim_track_reader *tracks, const char *stem, size_t unit,
                                      segsim_error *error) {
    logic_track *logic = segsim_tracks_add(tracks, sizeof *logic, step_logic, error);
    if (!logic || !open_samples(&logic->track, stem, error)) {
        return NULL;
    }
    logic->unit = unit;
    return &logic->track;
}

segsim_track *segsim_sigrok_add_analog(segsim_track_reader *tracks, const char *stem,
                                       const char *name, segsim_error *error) {
    analog_track *analog = segsim_tracks_add(tracks, sizeof *analog, step_analog, error);
    segsim_signal *signal = analog && open_samples(&analog->track, stem, error)
                                ? segsim_track_add_signal(&analog->track, name, error)
                                : NULL;
    if (!signal) {
        return NULL;
    }
    signal->threshold = &analog->threshold;
    return &analog->track;
}
