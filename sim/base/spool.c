#include "sim/base/spool.h"

#include <errno.h>
#include <string.h>
#include <sys/resource.h>

#include "sim/base/clock.h"

enum {
    BITS_PER_BYTE = 7,
    MORE_FOLLOWS = 1 << BITS_PER_BYTE,
};

void segsim_spool_close(segsim_spool *spool) {
    if (spool->file) {
        fclose(spool->file);
        spool->file = NULL;
    }
}

static void note_failure(segsim_spool *spool) {
    if (!spool->failure) {
        spool->failure = errno ? errno : EIO;
    }
}

static void put_byte(segsim_spool *spool, uint8_t byte) {
    spool->newest[spool->end++ % SEGSIM_SPOOL_BLOCK] = byte;
    if (spool->end % SEGSIM_SPOOL_BLOCK) {
        return;
    }
    spool->file = spool->file ? spool->file : tmpfile();
    if (!spool->file || fseeko(spool->file, 0, SEEK_END) != 0 ||
        fwrite(spool->newest, sizeof spool->newest, 1, spool->file) != 1) {
        note_failure(spool);
    }
}

void segsim_spool_put(segsim_spool *spool, uint64_t number) {
    for (; number >= MORE_FOLLOWS; number >>= BITS_PER_BYTE) {
        put_byte(spool, (uint8_t)(number | MORE_FOLLOWS));
    }
    put_byte(spool, (uint8_t)number);
}

static uint8_t byte_at(segsim_spool *spool, uint64_t place) {
    const uint64_t start = place - place % SEGSIM_SPOOL_BLOCK;
    if (start + SEGSIM_SPOOL_BLOCK > spool->end) {
        return spool->newest[place - start];
    }
    if (spool->cached_end != start + SEGSIM_SPOOL_BLOCK) {
        spool->cached_end = start + SEGSIM_SPOOL_BLOCK;
        if (spool->failure || fseeko(spool->file, (off_t)start, SEEK_SET) != 0 ||
            fread(spool->cached, sizeof spool->cached, 1, spool->file) != 1) {
            note_failure(spool);
        }
    }
    return spool->cached[place - start];
}

uint64_t segsim_spool_get(segsim_spool *spool, uint64_t *place) {
    uint64_t number = 0;
    uint8_t byte = MORE_FOLLOWS;
    for (unsigned shift = 0; (byte & MORE_FOLLOWS) && shift < 64; shift += BITS_PER_BYTE) {
        byte = byte_at(spool, (*place)++);
        number |= (uint64_t)(byte % MORE_FOLLOWS) << shift;
    }
    return number;
}

bool segsim_spool_check(const segsim_spool *spool, segsim_error *error) {
    return !spool->failure ||
           SEGSIM_FAIL(error, "cannot keep the past for seeking: %s; free some space in /tmp",
                       strerror(spool->failure));
}

/* Half of the user's limit for a file leaves room for what is put before the next check. */
static uint64_t most_bytes(void) {
    struct rlimit limit = {.rlim_cur = RLIM_INFINITY};
    getrlimit(RLIMIT_FSIZE, &limit);
    return segsim_min((uint64_t)limit.rlim_cur / 2, SEGSIM_SPOOL_MOST_BYTES);
}

bool segsim_spool_has_room(segsim_spool *spool, segsim_error *error) {
    spool->most_bytes = spool->most_bytes ? spool->most_bytes : most_bytes();
    return spool->end < spool->most_bytes ||
           SEGSIM_FAIL(error,
                       "the past that is kept for seeking has reached its limit of %.4g MB, so "
                       "the run ends here; restart it, or run it without the window",
                       (double)spool->most_bytes / 1e6);
}
