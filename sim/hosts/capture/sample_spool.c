#include "sim/hosts/capture/sample_spool.h"

#include <stdlib.h>

#include "sim/base/spool.h"

enum {
    BATCH_SAMPLES = 1 << 11
};

struct segsim_sample_spool {
    segsim_sample_buffer *buffered;
    bool broken; /* the file has a fault, or is too long; `error` tells which */
    segsim_error error;
    segsim_spool numbers;

    uint64_t present; /* these three are places in `numbers` at which a batch starts */
    uint64_t loaded;
    uint64_t after_loaded;
    segsim_samples batch;
    segsim_sample list[BATCH_SAMPLES];
};

/* A batch is its count, and then how each sample differs from the one before. */
static void put_batch(segsim_spool *numbers, const segsim_sample *list, size_t count) {
    segsim_sample last = {0};
    segsim_spool_put(numbers, count);
    for (size_t i = 0; i < count; last = list[i++]) {
        segsim_spool_put(numbers, (uint64_t)list[i].time - (uint64_t)last.time);
        segsim_spool_put(numbers, list[i].low ^ last.low);
        segsim_spool_put(numbers, list[i].high ^ last.high);
    }
}

static void put_buffer(segsim_sample_spool *spool, size_t first) {
    const segsim_samples *samples = &spool->buffered->samples;
    for (; first < samples->count; first += BATCH_SAMPLES) {
        put_batch(&spool->numbers, samples->list + first,
                  segsim_min(samples->count - first, BATCH_SAMPLES));
    }
}

static void load(segsim_sample_spool *spool) {
    uint64_t place = spool->present;
    const uint64_t count = segsim_spool_get(&spool->numbers, &place);
    segsim_sample sample = {0};
    spool->batch = (segsim_samples){spool->list, segsim_min(count, BATCH_SAMPLES), BATCH_SAMPLES};
    for (size_t i = 0; i < spool->batch.count; i++) {
        sample.time = (int64_t)((uint64_t)sample.time + segsim_spool_get(&spool->numbers, &place));
        sample.low ^= segsim_spool_get(&spool->numbers, &place);
        sample.high ^= segsim_spool_get(&spool->numbers, &place);
        spool->list[i] = sample;
    }
    spool->loaded = spool->present;
    spool->after_loaded = place;
}

segsim_sample_spool *segsim_sample_spool_create(segsim_sample_buffer *buffered, size_t next) {
    segsim_sample_spool *spool = calloc(1, sizeof *spool);
    if (spool) {
        spool->buffered = buffered;
        put_batch(&spool->numbers, NULL, 0);
        put_buffer(spool, next);
        load(spool);
    }
    return spool;
}

void segsim_sample_spool_destroy(segsim_sample_spool *spool) {
    if (spool) {
        segsim_spool_close(&spool->numbers);
        free(spool);
    }
}

void segsim_sample_spool_save(segsim_sample_spool *spool, segsim_snapshot *snapshot) {
    segsim_snapshot_save(snapshot, &spool->present, sizeof spool->present);
}

static bool read_more(segsim_sample_spool *spool, segsim_error *error) {
    spool->broken = spool->broken || !segsim_spool_has_room(&spool->numbers, &spool->error) ||
                    !segsim_sample_buffer_next(spool->buffered, &spool->error);
    if (spool->broken) {
        *error = spool->error;
        return false;
    }
    put_buffer(spool, 0);
    return true;
}

const segsim_samples *segsim_sample_spool_batch(segsim_sample_spool *spool, size_t *next,
                                                segsim_error *error) {
    if (spool->loaded != spool->present) {
        load(spool);
    }
    if (*next >= spool->batch.count && !segsim_sample_spool_ended(spool)) {
        if (spool->after_loaded == spool->numbers.end && !read_more(spool, error)) {
            return NULL;
        }
        if (spool->after_loaded < spool->numbers.end) {
            spool->present = spool->after_loaded;
            *next = 0;
            load(spool);
        }
    }
    return segsim_spool_check(&spool->numbers, error) ? &spool->batch : NULL;
}

bool segsim_sample_spool_ended(const segsim_sample_spool *spool) {
    return spool->after_loaded == spool->numbers.end && spool->buffered->reader->ended &&
           !spool->broken;
}
