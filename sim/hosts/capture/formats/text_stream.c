#include "sim/hosts/capture/formats/text_stream.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "sim/base/clock.h"
#include "sim/base/text.h"
#include "sim/base/textfile.h"

/* In runs short enough for a byte to hold their count, which compilers turn into vector code. */
static uint64_t count_lines(const char *start, const char *end) {
    enum {
        RUN = 128
    };
    uint64_t count = 0;
    for (; end - start >= RUN; start += RUN) {
        uint8_t in_run = 0;
        for (size_t i = 0; i < RUN; i++) {
            in_run = (uint8_t)(in_run + (start[i] == '\n'));
        }
        count += in_run;
    }
    for (; start < end; start++) {
        count += *start == '\n';
    }
    return count;
}

static size_t read_bytes(segsim_text_stream *text, char *into, size_t room) {
    const size_t size = fread(into, 1, room, text->file);
    text->bytes_read += size;
    return size;
}

static bool fill_converted(segsim_text_stream *text, segsim_error *error) {
    bool full = false;
    while (!full && !text->ended) {
        const size_t wanted = sizeof text->raw - text->raw_size;
        const size_t got = read_bytes(text, text->raw + text->raw_size, wanted);
        char *from = text->raw;
        char *to = text->buffer + text->size;
        size_t room = SEGSIM_TEXT_BLOCK - text->size;
        text->raw_size += got;
        const bool stopped =
            iconv(text->converter, &from, &text->raw_size, &to, &room) == (size_t)-1;
        if (stopped && errno == EILSEQ) {
            return SEGSIM_FAIL(error,
                               "the text from here on has damaged characters; save it as UTF-8");
        }
        full = stopped && errno == E2BIG;
        text->ended = !full && got < wanted;
        text->size = (size_t)(to - text->buffer);
        memmove(text->raw, from, text->raw_size);
    }
    return true;
}

static bool fill(segsim_text_stream *text, segsim_error *error) {
    if (!text->converts) {
        text->size += read_bytes(text, text->buffer + text->size, SEGSIM_TEXT_BLOCK - text->size);
        text->ended = text->size < SEGSIM_TEXT_BLOCK;
    } else if (!fill_converted(text, error)) {
        return false;
    }
    text->progress = text->file_size ? (double)text->bytes_read / (double)text->file_size : 0;
    return !ferror(text->file) ||
           SEGSIM_FAIL(error, "cannot read it: %s; name a readable file", strerror(errno));
}

/* How much of the buffer makes a block, or 0 if it is all one word. */
static size_t block_size(const segsim_text_stream *text) {
    size_t size = text->size;
    while (size && text->buffer[size - 1] != '\n') {
        size--;
    }
    if (!size) {
        for (size = text->size; size && !segsim_is_blank(text->buffer[size - 1]);) {
            size--;
        }
    }
    return size;
}

static bool cut_block(segsim_text_stream *text, segsim_error *error) {
    for (size_t i = 0; text->returns_end_lines && i < text->size; i++) {
        if (text->buffer[i] == '\r') {
            text->buffer[i] = '\n';
        }
    }
    if (text->ended && text->size && text->buffer[text->size - 1] != '\n') {
        text->unterminated = true;
        text->buffer[text->size++] = '\n';
    }
    const size_t size = block_size(text);
    text->block = (segsim_strview){text->buffer, text->buffer + size};
    return size || text->ended ||
           SEGSIM_FAIL(error,
                       "a line is longer than the limit of %d KiB; name a .vcd, .sr or .csv file",
                       SEGSIM_TEXT_BLOCK >> 10);
}

/* The 8-bit encodings are read as they are, since only names leave ASCII. */
static bool choose_encoding(segsim_text_stream *text, const char *start, size_t size,
                            segsim_error *error) {
    const char *name = segsim_detect_encoding(start, size, &text->mark_size);
    const size_t mark = text->mark_size;
    if (!segsim_after_prefix(name, "UTF-16") && !segsim_after_prefix(name, "UTF-32")) {
        text->size = size - mark;
        memcpy(text->buffer, start + mark, text->size);
        return true;
    }
    text->raw_size = size - mark;
    memcpy(text->raw, start + mark, text->raw_size);
    text->converter = iconv_open("UTF-8", name);
    text->converts = (intptr_t)text->converter != -1;
    return text->converts ||
           SEGSIM_FAIL(error, "this system cannot read %s; save the file as UTF-8", name);
}

segsim_text_stream *segsim_text_open(FILE *file, const char *start, size_t size,
                                     segsim_error *error) {
    segsim_text_stream *text = calloc(1, sizeof *text);
    if (!text) {
        fclose(file);
        segsim_error_set(error, "out of memory");
        return NULL;
    }
    struct stat status;
    text->file = file;
    text->bytes_read = size;
    text->file_size = fstat(fileno(file), &status) == 0 ? (uint64_t)status.st_size : 0;
    if (choose_encoding(text, start, size, error) && fill(text, error)) {
        text->returns_end_lines =
            !memchr(text->buffer, '\n', text->size) && memchr(text->buffer, '\r', text->size);
        if (cut_block(text, error)) {
            return text;
        }
    }
    segsim_text_close(text);
    return NULL;
}

void segsim_text_close(segsim_text_stream *text) {
    if (text->converts) {
        iconv_close(text->converter);
    }
    fclose(text->file);
    free(text);
}

bool segsim_text_next_block(segsim_text_stream *text, segsim_error *error) {
    text->lines_before += count_lines(text->buffer, text->block.end);
    text->size -= (size_t)(text->block.end - text->buffer);
    memmove(text->buffer, text->block.end, text->size);
    text->block = (segsim_strview){text->buffer, text->buffer};
    if (!fill(text, error) || !cut_block(text, error)) {
        return false;
    }
    /* A crash or a bad copy leaves zeros, which would pass for blanks. */
    const char *zero = memchr(text->block.start, '\0', segsim_strview_size(text->block));
    if (zero) {
        text->block.start = zero + 1;
    }
    return !zero ||
           SEGSIM_FAIL(error, "the file is damaged here, with zero bytes; save or copy it again");
}

bool segsim_text_next_line(segsim_text_stream *text, segsim_strview *line, segsim_error *error) {
    *line = (segsim_strview){0};
    if (text->block.start == text->block.end && !text->ended &&
        !segsim_text_next_block(text, error)) {
        return segsim_text_locate(text, error);
    }
    if (text->block.start < text->block.end) {
        *line = segsim_strview_split(&text->block, '\n');
    }
    return true;
}

uint64_t segsim_text_lines_read(const segsim_text_stream *text) {
    return text->lines_before + count_lines(text->buffer, text->block.start);
}

bool segsim_text_go_to_line(segsim_text_stream *text, uint64_t lines_read, segsim_error *error) {
    if (fseek(text->file, (long)text->mark_size, SEEK_SET) != 0) {
        return SEGSIM_FAIL(error, "cannot read it a second time: %s; save it to a file",
                           strerror(errno));
    }
    text->block = (segsim_strview){text->buffer, text->buffer};
    text->bytes_read = text->mark_size;
    text->lines_before = text->size = text->raw_size = 0;
    text->ended = text->unterminated = false;
    bool read = segsim_text_next_block(text, error);
    for (segsim_strview line; read && lines_read; lines_read--) {
        read = segsim_text_next_line(text, &line, error);
    }
    return read;
}

bool segsim_text_locate(const segsim_text_stream *text, segsim_error *error) {
    const char *last_read = text->block.start - (text->block.start > text->buffer);
    return SEGSIM_FAIL_AT(error, "line %" PRIu64,
                          text->lines_before + count_lines(text->buffer, last_read) + 1);
}

bool segsim_text_ran_out(const segsim_text_stream *text) {
    return text->unterminated && !segsim_strview_size(segsim_strview_trim(text->block));
}
