#include "tests/unit/random_wave.h"

#include <math.h>

#include "sim/base/random.h"
#include "sim/base/text.h"
#include "tests/unit/binary_capture.h"

enum {
    ALL_CHANNELS = (1 << WAVE_CHANNELS) - 1
};

const wave *random_wave(size_t count, uint32_t longest_gap) {
    static wave made;
    segsim_random random = {.state = count};
    uint8_t levels = 0;
    made.count = count;
    for (size_t i = 0; i < count; i++) {
        const uint64_t gap = segsim_random_next(&random) % (i % 3 ? longest_gap : 2);
        levels ^= (uint8_t)(1 + segsim_random_next(&random) % ALL_CHANNELS);
        made.levels[i] = levels;
        made.ticks[i + 1] = made.ticks[i] + 1 + (uint32_t)gap;
    }
    return &made;
}

/* The first change from `index` on that moves a kept channel. */
static size_t next_change(const wave *wanted, size_t index, segsim_channel_set kept) {
    while (index && index < wanted->count &&
           !((wanted->levels[index] ^ wanted->levels[index - 1]) & kept)) {
        index++;
    }
    return index;
}

static void check_sample(const segsim_sample *sample, const wave *wanted, size_t index,
                         segsim_channel_set kept) {
    if (index >= wanted->count || sample->time != wanted->ticks[index] * INT64_C(1000) ||
        ((sample->high ^ wanted->levels[index]) & kept) ||
        (~(sample->low ^ wanted->levels[index]) & kept)) {
        fail_msg("change %zu is wrong, at %lld ns", index, (long long)sample->time);
    }
}

void assert_holds_wave(const char *path, const wave *wanted, unsigned kept, double share_error) {
    const int64_t length = wanted->ticks[wanted->count] * INT64_C(1000);
    segsim_reader *reader = open_watching_all(path);
    assert_int_equal(reader->kept, ALL_CHANNELS);
    size_t next = 0;
    while (!reader->ended) {
        segsim_sample list[100];
        segsim_samples samples = {list, 0, SEGSIM_COUNT(list)};
        segsim_error error;
        if (!reader->read(reader, &samples, &error)) {
            fail_msg("%s", error.message);
        }
        for (size_t i = 0; i < samples.count; i++) {
            next = next_change(wanted, next, reader->kept);
            check_sample(&list[i], wanted, next++, reader->kept);
        }
        if (samples.count && !reader->ended) {
            assert_in_range(reader->known_until, list[samples.count - 1].time, length);
            assert_true(fabs(reader->share_known - (double)reader->known_until / (double)length) <=
                        share_error);
        }
        if (next > wanted->count / 2 && reader->kept != kept) {
            reader->kept = kept;
            reader->watch(reader);
        }
    }
    assert_int_equal(next_change(wanted, next, reader->kept), wanted->count);
    assert_int_equal(reader->known_until, length);
    assert_int_equal(reader->note_count, 0);
    segsim_reader_close(reader);
}
