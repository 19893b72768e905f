#include "sim/capture/reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/capture/formats.h"
#include "sim/input/textfile.h"

enum {
    MAX_NAME_BYTES = 16 << 20,
    MAGIC_SIZE = 8,
};

static bool starts_with(const char *magic, const char *prefix) {
    return strncmp(magic, prefix, strlen(prefix)) == 0;
}

static bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && segsim_same_name(dot, extension);
}

static bool looks_like_vcd(const segsim_text_stream *text) {
    static const char *const keywords[] = {"$date",  "$version", "$timescale",     "$comment",
                                           "$scope", "$var",     "$enddefinitions"};
    for (segsim_span rest = text->block; rest.start < rest.end;) {
        const segsim_span line = segsim_span_trim(segsim_span_split(&rest, '\n'));
        for (size_t i = 0; i < SEGSIM_COUNT(keywords); i++) {
            if (segsim_span_starts(line, keywords[i])) {
                return true;
            }
        }
    }
    return false;
}

static bool check_text(const segsim_text_stream *text, const char *path, segsim_error *error) {
    const segsim_span content = segsim_span_trim(text->block);
    if (content.start == content.end && text->ended) {
        return SEGSIM_FAIL(error, "the file is empty; save the capture again");
    }
    if (memchr(text->block.start, '\0', segsim_span_size(text->block))) {
        return SEGSIM_FAIL(error, "%s",
                           has_extension(path, ".sr")
                               ? "this is not a zip archive, as a sigrok session is; save it again"
                               : "this is not a capture; name a .vcd, .sr or .csv file");
    }
    return true;
}

static bool open_text(segsim_reader **reader, segsim_text_stream *text, const char *path,
                      uint32_t sample_hz, segsim_error *error) {
    if (!check_text(text, path, error)) {
        segsim_text_close(text);
        return false;
    }
    if (looks_like_vcd(text)) {
        return segsim_open_vcd(reader, text, sample_hz, error);
    }
    return segsim_open_csv(reader, text, sample_hz, error);
}

/* Files that users may take for captures. */
static const char *foreign_format(const char *magic) {
    if (starts_with(magic, "<SALEAE>")) {
        return "this is Saleae's binary export; export the raw data as CSV instead";
    }
    return starts_with(magic, "\x1F\x8B") ? "the file is compressed; unpack it with gunzip" : NULL;
}

static bool open_format(segsim_reader **reader, const char *path, uint32_t sample_hz,
                        segsim_error *error) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        return SEGSIM_FAIL(error, "cannot open it: %s; check the path", strerror(errno));
    }
    char magic[MAGIC_SIZE + 1] = "";
    const size_t size = fread(magic, 1, MAGIC_SIZE, file);
    const bool zipped = starts_with(magic, "PK\3\4") || starts_with(magic, "PK\5\6");
    const char *refusal = foreign_format(magic);
    if (zipped && fseek(file, 0, SEEK_SET) != 0) {
        refusal = "a sigrok session cannot be read from a pipe; save it to a file first";
    }
    if (refusal || zipped) {
        fclose(file);
        return refusal ? SEGSIM_FAIL(error, "%s", refusal)
                       : segsim_open_sigrok(reader, path, sample_hz, error);
    }
    segsim_text_stream *text = segsim_text_open(file, magic, size, error);
    return text && open_text(reader, text, path, sample_hz, error);
}

segsim_reader *segsim_reader_open(const char *path, uint32_t sample_hz, segsim_error *error) {
    segsim_reader *reader = NULL;
    if (!open_format(&reader, path, sample_hz, error) ||
        !(reader->signal_count ||
          SEGSIM_FAIL(error, "it has no digital channel; record CLK and the data line as logic"))) {
        segsim_reader_close(reader);
        return NULL;
    }
    return reader;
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

static char *as_utf8(const char *text) {
    segsim_error ignored;
    char *decoded = segsim_decode_text(text, strlen(text), &ignored);
    return decoded ? decoded : segsim_valid_utf8(text);
}

static bool name_signal(segsim_signal *signal, const char *scope, const char *name) {
    char *path = as_utf8(scope);
    char *leaf = as_utf8(name);
    if (path && leaf) {
        signal->leaf = strlen(path);
        const size_t size = signal->leaf + strlen(leaf) + 1;
        signal->name = malloc(size);
        if (signal->name) {
            snprintf(signal->name, size, "%s%s", path, leaf);
        }
    }
    free(path);
    free(leaf);
    return signal->name;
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
