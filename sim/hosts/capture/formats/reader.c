#include "sim/hosts/capture/formats/reader.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/base/textfile.h"

enum {
    MAX_NAME_BYTES = 16 << 20,
};

static bool name_signal(segsim_signal *signal, const char *scope, const char *name) {
    const size_t size = strlen(scope) + strlen(name) + 1;
    char *joined = malloc(size);
    if (joined) {
        snprintf(joined, size, "%s%s", scope, name);
        free(signal->name);
        signal->name = joined;
        signal->leaf = strlen(scope);
    }
    return joined;
}

/* The guess is made from all names together, since a short one may be valid in any encoding. */
static bool guess_code_page(segsim_reader *reader, segsim_error *error) {
    char *all = malloc(reader->name_bytes + reader->signal_count + 2);
    if (!all) {
        return SEGSIM_FAIL(error, "out of memory");
    }
    char *end = stpcpy(all, " ");
    for (size_t i = 0; i < reader->signal_count; i++) {
        end = stpcpy(stpcpy(end, reader->signals[i].name), " ");
    }
    size_t mark;
    const bool is_utf8 = *segsim_detect_encoding(all, (size_t)(end - all), &mark);
    reader->code_page = is_utf8 ? NULL : segsim_guess_code_page(all, (size_t)(end - all));
    free(all);
    return true;
}

/* A name stays as it is on a system that lacks the code page. NULL without memory. */
static char *decode_name(const segsim_code_page *page, const char *name, size_t size) {
    segsim_error ignored;
    errno = 0;
    char *decoded = segsim_convert_text(page->name, name, size, &ignored);
    return decoded || errno == ENOMEM ? decoded : strndup(name, size);
}

static bool decode_names(segsim_reader *reader, segsim_error *error) {
    bool decoded = guess_code_page(reader, error);
    for (size_t i = 0; reader->code_page && decoded && i < reader->signal_count; i++) {
        segsim_signal *signal = &reader->signals[i];
        const char *own_name = signal->name + signal->leaf;
        char *scope = decode_name(reader->code_page, signal->name, signal->leaf);
        char *leaf = decode_name(reader->code_page, own_name, strlen(own_name));
        decoded = scope && leaf && name_signal(signal, scope, leaf);
        free(scope);
        free(leaf);
    }
    return decoded || SEGSIM_FAIL(error, "out of memory");
}

bool segsim_reader_finish_signals(segsim_reader *reader, segsim_error *error) {
    return decode_names(reader, error) &&
           (reader->signal_count ||
            SEGSIM_FAIL(error, "it has no digital channel; record CLK and the data line as logic"));
}

void segsim_reader_close(segsim_reader *reader) {
    if (reader) {
        for (size_t i = 0; i < reader->signal_count; i++) {
            free(reader->signals[i].name);
        }
        free(reader->signals);
        reader->close(reader);
    }
}

/* The list doubles each time that its length reaches a power of two. */
static bool make_room(segsim_reader *reader) {
    const size_t count = reader->signal_count;
    if (count & (count - 1)) {
        return true;
    }
    segsim_signal *larger = realloc(reader->signals, (count ? 2 * count : 1) * sizeof *larger);
    reader->signals = larger ? larger : reader->signals;
    return larger;
}

segsim_signal *segsim_reader_add_signal(segsim_reader *reader, const char *scope, const char *name,
                                        size_t source, segsim_error *error) {
    reader->name_bytes += strlen(scope) + strlen(name);
    if (reader->signal_count == SEGSIM_MAX_SIGNALS || reader->name_bytes > MAX_NAME_BYTES) {
        segsim_error_set(error,
                         "it is past the limit of %d signals or %d MiB of names; record only the "
                         "bus",
                         SEGSIM_MAX_SIGNALS, MAX_NAME_BYTES >> 20);
        return NULL;
    }
    segsim_signal signal = {.source = source, .width = 1, .index_step = 1};
    if (!make_room(reader) || !name_signal(&signal, scope, name)) {
        segsim_error_set(error, "out of memory");
        return NULL;
    }
    reader->signals[reader->signal_count] = signal;
    return &reader->signals[reader->signal_count++];
}

void segsim_reader_add_note(segsim_reader *reader, const char *format, ...) {
    if (reader->note_count == SEGSIM_MAX_READER_NOTES) {
        return;
    }
    char *note = reader->notes[reader->note_count];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof *reader->notes, format, arguments);
    va_end(arguments);
    size_t same = 0;
    while (strcmp(reader->notes[same], note) != 0) {
        same++;
    }
    reader->note_count += same == reader->note_count;
}
