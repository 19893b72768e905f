#include "sim/hosts/capture/formats/byte_log.h"

#include "sim/base/text.h"

enum {
    LINES_TO_JUDGE = 64,
};

static const char *const column_titles[SEGSIM_COLUMN_COUNT][2] = {
    [SEGSIM_COLUMN_TIME] = {"start_time", "Time [s]"},
    [SEGSIM_COLUMN_DECODER] = {"name"},
    [SEGSIM_COLUMN_TYPE] = {"type"},
    [SEGSIM_COLUMN_PACKET] = {"Packet ID"},
    [SEGSIM_COLUMN_MOSI] = {"mosi"},
    [SEGSIM_COLUMN_MISO] = {"miso"},
    [SEGSIM_COLUMN_ADDRESS] = {"address"},
    [SEGSIM_COLUMN_READ] = {"read"},
    [SEGSIM_COLUMN_DATA] = {"data"},
};

static bool is_empty(segsim_strview text) {
    return text.start == text.end;
}

/* A blank must follow a #, or a spreadsheet's #REF! would pass for a comment. */
static segsim_strview without_comment(segsim_strview line) {
    for (const char *at = line.start; at < line.end; at++) {
        const char next = (char)(at + 1 < line.end ? at[1] : '\n');
        if ((*at == '#' && segsim_is_blank(next)) || (*at == '/' && next == '/')) {
            line.end = at;
        }
    }
    return segsim_strview_trim(line);
}

/* Takes the next line that is not blank or a comment. It is empty if there is none. */
static segsim_strview take_line(segsim_strview *lines) {
    segsim_strview line = {lines->end, lines->end};
    while (is_empty(line) && !is_empty(*lines)) {
        line = without_comment(segsim_strview_split(lines, '\n'));
    }
    return line;
}

static bool separates_words(char c) {
    return segsim_is_blank(c) || c == ',';
}

static segsim_strview take_word(segsim_strview *words) {
    segsim_strview word = {words->start, words->start};
    while (word.end < words->end && !separates_words(*word.end)) {
        word.end++;
    }
    words->start = word.end;
    while (!is_empty(*words) && separates_words(*words->start)) {
        words->start++;
    }
    return word;
}

static segsim_strview take_cell(segsim_strview *row, char separator) {
    segsim_strview cell = segsim_strview_trim(segsim_strview_split(row, separator));
    if (segsim_strview_size(cell) >= 2 && *cell.start == '"' && cell.end[-1] == '"') {
        cell.start++;
        cell.end--;
    }
    return cell;
}

/* "8F", "0x8F" or "0x6". */
static bool read_hex(segsim_strview word, uint8_t *value) {
    const bool has_prefix = segsim_strview_starts(word, "0x");
    word.start += has_prefix ? 2 : 0;
    const size_t size = segsim_strview_size(word);
    if (size != 2 && !(size == 1 && has_prefix)) {
        return false;
    }
    const unsigned high = size == 2 ? segsim_digit_value(*word.start) : 0;
    const unsigned low = segsim_digit_value(word.end[-1]);
    *value = (uint8_t)(high << 4 | low);
    return high < 16 && low < 16;
}

/* A table of samples can look like hex too, but it starts with titles, or has only 0 and 1 after
 * its first column. */
static bool are_hex_lines(segsim_strview lines) {
    int lead = 0;
    bool has_data = false;
    for (size_t i = 0; i < LINES_TO_JUDGE && !is_empty(lines); i++) {
        segsim_strview words = take_line(&lines);
        bool is_hex = true;
        bool holds_data = false;
        for (bool is_first = true; is_hex && !is_empty(words); is_first = false) {
            uint8_t value = 0;
            is_hex = read_hex(take_word(&words), &value);
            holds_data |= is_first ? value >= 0xA0 && !is_empty(words) : value > 1;
        }
        if (!is_hex && i == 0) {
            return false;
        }
        lead += is_hex ? 1 : -1;
        has_data |= is_hex && holds_data;
    }
    return has_data && lead > 0;
}

static bool read_titles(segsim_byte_log *log, segsim_strview row) {
    const size_t size = segsim_strview_size(row);
    log->separator = ',';
    for (const char *other = ";\t"; *other; other++) {
        if (memchr(row.start, *other, size)) {
            log->separator = *other;
        }
    }
    for (size_t place = 1; !is_empty(row); place++) {
        const segsim_strview title = take_cell(&row, log->separator);
        for (size_t i = 0; i < 2 * (size_t)SEGSIM_COLUMN_COUNT; i++) {
            const char *known = column_titles[i / 2][i % 2];
            if (known && segsim_strview_is(title, known)) {
                log->columns[i / 2] = place;
            }
        }
    }
    const size_t *columns = log->columns;
    return columns[SEGSIM_COLUMN_TIME] &&
           (columns[SEGSIM_COLUMN_PACKET] ||
            (columns[SEGSIM_COLUMN_DECODER] && columns[SEGSIM_COLUMN_TYPE]));
}

bool segsim_byte_log_recognise(segsim_byte_log *log, const segsim_text_stream *text) {
    *log = (segsim_byte_log){.lines = text->block, .opens = true};
    segsim_strview rest = text->block;
    const segsim_strview first = take_line(&rest);
    if (read_titles(log, first)) {
        log->layout = SEGSIM_BYTES_IN_TABLE;
        log->lines = rest;
        log->is_spi = log->columns[SEGSIM_COLUMN_MOSI] || log->columns[SEGSIM_COLUMN_MISO];
        log->is_i2c = !log->is_spi;
        return true;
    }
    const bool has_colon = memchr(first.start, ':', segsim_strview_size(first));
    log->is_spi = has_colon && segsim_strview_starts(first, "spi-");
    log->is_i2c = has_colon && segsim_strview_starts(first, "i2c-");
    log->layout = log->is_spi || log->is_i2c ? SEGSIM_BYTES_FROM_SIGROK : SEGSIM_BYTES_IN_LINES;
    return log->layout == SEGSIM_BYTES_FROM_SIGROK || are_hex_lines(text->block);
}

void segsim_byte_log_attach(segsim_byte_log *log, segsim_text_stream *text) {
    text->block.start = log->lines.start;
    log->text = text;
}

/* The line is empty at the end of the log. */
static bool next_line(segsim_byte_log *log, segsim_strview *line, segsim_error *error) {
    if (!log->text) {
        *line = take_line(&log->lines);
        return true;
    }
    do {
        if (!segsim_text_next_line(log->text, line, error)) {
            return false;
        }
        if (!line->start) {
            return true;
        }
        *line = without_comment(*line);
    } while (is_empty(*line));
    return true;
}

static bool check_decoder(segsim_byte_log *log, segsim_strview name, segsim_error *error) {
    char own[sizeof log->decoder] = "";
    segsim_strview_append(own, sizeof own, name);
    if (!*log->decoder) {
        memcpy(log->decoder, own, sizeof own);
    }
    return strcmp(own, log->decoder) == 0 ||
           SEGSIM_FAIL(error, "it mixes the decoders \"%s\" and \"%s\"; export only the chip's",
                       log->decoder, own);
}

static bool take_byte(segsim_byte_log *log, segsim_strview word, segsim_logged_byte *byte,
                      segsim_error *error) {
    if (!read_hex(word, &byte->value)) {
        return SEGSIM_FAIL(error,
                           "\"%.*s\" is not a byte in hex; write two digits, and start a comment "
                           "with //",
                           SEGSIM_QUOTED(word));
    }
    byte->reply = byte->value;
    byte->exists = true;
    byte->opens = log->opens;
    log->opens = false;
    return true;
}

/* An I2C decoder shows the first byte as seven bits of address and a direction. */
static bool join_address(segsim_logged_byte *byte, bool reads, segsim_error *error) {
    if (byte->value > INT8_MAX) {
        return SEGSIM_FAIL(error, "the address %02X has more than 7 bits; export 7-bit addresses",
                           byte->value);
    }
    byte->opens = true;
    byte->value = byte->reply = (uint8_t)(byte->value << 1 | reads);
    return true;
}

static bool read_sigrok_line(segsim_byte_log *log, segsim_strview line, segsim_logged_byte *byte,
                             segsim_error *error) {
    if (!check_decoder(log, segsim_strview_split(&line, ':'), error)) {
        return false;
    }
    line = segsim_strview_trim(line);
    if (log->is_spi) {
        log->words = line;
        log->opens = true;
        return true;
    }
    const segsim_strview label = segsim_strview_split(&line, ':');
    const bool is_address = segsim_strview_starts(label, "Address ");
    if (!is_address && !segsim_strview_starts(label, "Data ")) {
        return true;
    }
    return take_byte(log, segsim_strview_trim(line), byte, error) &&
           (!is_address || join_address(byte, segsim_strview_is(label, "Address read"), error));
}

/* Logic can also write decimal, which has to be refused: "10" would pass for hex. */
static bool check_hex_cell(segsim_strview cell, uint8_t *value, segsim_error *error) {
    return (segsim_strview_starts(cell, "0x") && read_hex(cell, value)) ||
           SEGSIM_FAIL(error, "\"%.*s\" is not a byte such as 0x8F; export 8-bit values in hex",
                       SEGSIM_QUOTED(cell));
}

static bool read_row_byte(segsim_byte_log *log, const segsim_strview *cells,
                          segsim_logged_byte *byte, segsim_error *error) {
    const bool is_address = segsim_strview_is(cells[SEGSIM_COLUMN_TYPE], "address");
    const segsim_strview miso = cells[SEGSIM_COLUMN_MISO];
    segsim_strview cell = cells[is_address ? SEGSIM_COLUMN_ADDRESS : SEGSIM_COLUMN_DATA];
    if (log->is_spi) {
        cell = is_empty(cells[SEGSIM_COLUMN_MOSI]) ? miso : cells[SEGSIM_COLUMN_MOSI];
    }
    segsim_strview time = cells[SEGSIM_COLUMN_TIME];
    if (!segsim_take_decimal(&time, 9, &byte->time) || !is_empty(time)) {
        return SEGSIM_FAIL(error, "\"%.*s\" is not a time in seconds; export the table again",
                           SEGSIM_QUOTED(cells[SEGSIM_COLUMN_TIME]));
    }
    return check_hex_cell(cell, &byte->value, error) && take_byte(log, cell, byte, error) &&
           (is_empty(miso) || check_hex_cell(miso, &byte->reply, error)) &&
           (!is_address ||
            join_address(byte, segsim_strview_is(cells[SEGSIM_COLUMN_READ], "true"), error));
}

static bool read_row(segsim_byte_log *log, segsim_strview row, segsim_logged_byte *byte,
                     segsim_error *error) {
    static const char *const starts[] = {"enable", "start"};
    static const char *const ends[] = {"disable", "stop"};
    segsim_strview cells[SEGSIM_COLUMN_COUNT];
    for (size_t i = 0; i < SEGSIM_COLUMN_COUNT; i++) {
        cells[i] = (segsim_strview){row.end, row.end};
    }
    for (size_t place = 1; !is_empty(row); place++) {
        const segsim_strview cell = take_cell(&row, log->separator);
        for (size_t i = 0; i < SEGSIM_COLUMN_COUNT; i++) {
            cells[i] = log->columns[i] == place ? cell : cells[i];
        }
    }
    if (!check_decoder(log, cells[SEGSIM_COLUMN_DECODER], error)) {
        return false;
    }
    if (segsim_strview_is(cells[SEGSIM_COLUMN_TYPE], "error")) {
        return SEGSIM_FAIL(error, "the analyzer reports an error here; export the raw samples");
    }
    const bool is_end = segsim_strview_is_any(cells[SEGSIM_COLUMN_TYPE], ends, SEGSIM_COUNT(ends));
    if (is_end || segsim_strview_is_any(cells[SEGSIM_COLUMN_TYPE], starts, SEGSIM_COUNT(starts))) {
        log->marks_ends |= is_end;
        log->opens = true;
        return true;
    }
    char packet[sizeof log->packet] = "";
    segsim_strview_append(packet, sizeof packet, cells[SEGSIM_COLUMN_PACKET]);
    log->opens |= strcmp(packet, log->packet) != 0;
    memcpy(log->packet, packet, sizeof packet);
    return read_row_byte(log, cells, byte, error);
}

static bool read_line(segsim_byte_log *log, segsim_strview line, segsim_logged_byte *byte,
                      segsim_error *error) {
    if (log->layout == SEGSIM_BYTES_IN_LINES) {
        log->words = line;
        log->opens = true;
        return true;
    }
    return log->layout == SEGSIM_BYTES_IN_TABLE ? read_row(log, line, byte, error)
                                                : read_sigrok_line(log, line, byte, error);
}

bool segsim_byte_log_next(segsim_byte_log *log, segsim_logged_byte *byte, segsim_error *error) {
    *byte = (segsim_logged_byte){0};
    bool sound = true;
    while (sound && !byte->exists) {
        segsim_strview line;
        if (!is_empty(log->words)) {
            sound = take_byte(log, take_word(&log->words), byte, error);
        } else if (!next_line(log, &line, error)) {
            return false;
        } else if (is_empty(line)) {
            return true;
        } else {
            sound = read_line(log, line, byte, error);
        }
    }
    return sound || (log->text && segsim_text_locate(log->text, error));
}
