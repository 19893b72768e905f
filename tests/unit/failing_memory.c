#include "tests/unit/failing_memory.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "sim/base/text.h"

enum {
    MOST_BLOCKS = 1024,
    DESCRIPTORS_TO_COUNT = 32,
};

/* The linker sends each call of NAME to __wrap_NAME, and __real_NAME to the C library. */
#define WRAP(type, name, ...)                                                                      \
    type real_##name(__VA_ARGS__) __asm__("__real_" #name);                                        \
    type wrapped_##name(__VA_ARGS__) __asm__("__wrap_" #name);                                     \
    type wrapped_##name(__VA_ARGS__)

static struct {
    bool is_watched;
    size_t requests;
    size_t refused_request; /* from 1; 0 for none */
    size_t block_count;
    void *blocks[MOST_BLOCKS];
} heap;

static bool refuses(void) {
    const bool refused = heap.is_watched && ++heap.requests == heap.refused_request;
    errno = refused ? ENOMEM : errno;
    return refused;
}

static void *remember(void *block) {
    if (block && heap.is_watched) {
        assert_true(heap.block_count < MOST_BLOCKS);
        heap.blocks[heap.block_count++] = block;
    }
    return block;
}

static void forget(const void *block) {
    for (size_t i = 0; i < heap.block_count; i++) {
        if (heap.blocks[i] == block) {
            heap.blocks[i] = heap.blocks[--heap.block_count];
        }
    }
}

WRAP(void *, malloc, size_t size) {
    return refuses() ? NULL : remember(real_malloc(size));
}

WRAP(void *, calloc, size_t count, size_t size) {
    return refuses() ? NULL : remember(real_calloc(count, size));
}

WRAP(void *, realloc, void *block, size_t size) {
    if (refuses()) {
        return NULL;
    }
    forget(block);
    return remember(real_realloc(block, size));
}

WRAP(char *, strdup, const char *text) {
    return refuses() ? NULL : remember(real_strdup(text));
}

WRAP(char *, strndup, const char *text, size_t size) {
    return refuses() ? NULL : remember(real_strndup(text, size));
}

WRAP(void, free, void *block) {
    forget(block);
    real_free(block);
}

static unsigned count_open_files(void) {
    unsigned count = 0;
    for (int descriptor = 0; descriptor < DESCRIPTORS_TO_COUNT; descriptor++) {
        count += fcntl(descriptor, F_GETFD) != -1;
    }
    return count;
}

static bool attempt(memory_user *work, const void *context, size_t refused_request, char *result,
                    segsim_error *error) {
    const unsigned open_files = count_open_files();
    *result = *error->message = '\0';
    heap.requests = heap.block_count = 0;
    heap.refused_request = refused_request;
    heap.is_watched = true;
    const bool succeeded = work(context, result, error);
    heap.is_watched = false;
    if (heap.block_count || count_open_files() != open_files) {
        fail_msg("without allocation %zu, memory or a file is left behind", refused_request);
    }
    return succeeded;
}

void assert_survives_failing_memory(memory_user *work, const void *context, const char *fragment) {
    char wanted[RESULT_SIZE];
    char result[RESULT_SIZE];
    segsim_error error;
    if (!attempt(work, context, 0, wanted, &error)) {
        fail_msg("%s", error.message);
    }
    assert_contains(wanted, fragment);
    const size_t requests = heap.requests;
    assert_true(requests > 0);
    for (size_t request = 1; request <= requests; request++) {
        const bool succeeded = attempt(work, context, request, result, &error);
        if (succeeded ? strcmp(result, wanted) != 0 : !strstr(error.message, "out of memory")) {
            fail_msg("without allocation %zu of %zu, it gives\n%s\nin place of\n%s", request,
                     requests, succeeded ? result : error.message, wanted);
        }
    }
}
