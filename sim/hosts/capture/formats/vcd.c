/* A VCD's value changes. Of several at one time stamp, the last counts. */
#include "sim/hosts/capture/formats/vcd.h"

#include <inttypes.h>
#include <stdlib.h>

/* A value's bits, from its right end. One that is neither low nor high is x or z. */
typedef struct value {
    uint64_t low;
    uint64_t high;
} value;

/* VHDL's weak and unknown levels are among them. */
static bool is_level(char c) {
    return c == '0' || c == '1' || (c && strchr("xXzZuUwWlLhH-", c));
}

static value level_of(char c) {
    return (value){c == '0' || c == 'l' || c == 'L', c == '1'};
}

static bool read_vector(segsim_strview digits, value *bits) {
    if (digits.start == digits.end) {
        return false;
    }
    /* A short value is filled up with 0, unless it starts with x or z. */
    *bits = (value){segsim_is_digit(*digits.start) ? UINT64_MAX : 0, 0};
    for (const char *digit = digits.start; digit < digits.end; digit++) {
        if (!is_level(*digit)) {
            return false;
        }
        const value bit = level_of(*digit);
        *bits = (value){bits->low << 1 | bit.low, bits->high << 1 | bit.high};
    }
    return true;
}

static inline bool assign(segsim_vcd_reader *vcd, segsim_strview name, value bits,
                          segsim_error *error) {
    const segsim_vcd_code *code = segsim_vcd_slot(vcd, segsim_vcd_key(name));
    if (!code->key) {
        return SEGSIM_FAIL(error, "no $var declares the code \"%.*s\"; save the capture again",
                           SEGSIM_QUOTED(name));
    }
    vcd->has_begun = true;
    for (segsim_channel_set left = vcd->dump_is_off ? 0 : code->watched; left;) {
        const unsigned index = segsim_take_channel(&left);
        const unsigned bit = vcd->reader.watched[index].bit;
        const segsim_channel_set others = ~segsim_channel_bit(index);
        vcd->now.low = (vcd->now.low & others) | (bits.low >> bit & 1) << index;
        vcd->now.high = (vcd->now.high & others) | (bits.high >> bit & 1) << index;
    }
    return true;
}

static bool assign_to_next_word(segsim_vcd_reader *vcd, value bits, segsim_error *error) {
    segsim_strview name;
    return segsim_vcd_next_word(vcd->text, "inside a value change", &name, error) &&
           assign(vcd, name, bits, error);
}

static bool time_of_ticks(const segsim_vcd_reader *vcd, uint64_t ticks, int64_t *time) {
    const uint32_t divisor = vcd->tick_divisor;
    if (divisor == 1) {
        return !__builtin_mul_overflow(ticks, vcd->tick_ns, time);
    }
    int64_t part;
    return !__builtin_mul_overflow(ticks / divisor, vcd->tick_ns, time) &&
           !__builtin_mul_overflow(ticks % divisor, vcd->tick_ns, &part) &&
           !__builtin_add_overflow(*time, ((uint64_t)part + divisor / 2) / divisor, time);
}

static bool read_stamp(segsim_vcd_reader *vcd, segsim_strview word, segsim_samples *samples,
                       segsim_error *error) {
    uint64_t ticks = 0;
    int64_t time;
    bool too_late = false;
    const char *digit = word.start + 1;
    for (; segsim_is_digit(*digit); digit++) {
        too_late |= ticks >= UINT64_MAX / 10;
        ticks = ticks * 10 + (uint64_t)(*digit - '0');
    }
    if (digit != word.end || segsim_strview_size(word) == 1) {
        return SEGSIM_FAIL(error, "\"%.*s\" is not a time stamp; write # and a whole number",
                           SEGSIM_QUOTED(word));
    }
    if (too_late || !time_of_ticks(vcd, ticks, &time)) {
        return SEGSIM_FAIL(error, "the time %.*s is past the limit of 100 years; check $timescale",
                           SEGSIM_QUOTED(word));
    }
    if (ticks < vcd->ticks) {
        return vcd->ticks - ticks <= vcd->slack ||
               SEGSIM_FAIL(error,
                           "time goes backwards, from #%" PRIu64 " to #%" PRIu64
                           "; put the time stamps in order",
                           vcd->ticks, ticks);
    }
    if (ticks > vcd->ticks && vcd->has_begun) {
        segsim_reader_offer(&vcd->reader, samples, vcd->now);
    }
    vcd->has_begun = true;
    vcd->ticks = ticks;
    vcd->now.time = time;
    return true;
}

/* The $dump sections hold ordinary changes, but the x of a $dumpoff is not a level. */
static bool read_keyword(segsim_vcd_reader *vcd, segsim_strview word, segsim_error *error) {
    if (segsim_strview_starts(word, "$dump") || segsim_strview_is(word, "$end")) {
        vcd->dump_is_off = segsim_strview_is(word, "$dumpoff");
        return true;
    }
    char ignored[1];
    return segsim_vcd_read_section(vcd->text, ignored, sizeof ignored, error);
}

/* Skips the rest of the line if all of it is one of sigrok-cli's analog readings. */
static bool skip_analog_line(segsim_text_stream *text) {
    segsim_strview rest = text->block;
    while (rest.start > text->buffer && rest.start[-1] != '\n') {
        rest.start--;
    }
    if (!segsim_is_analog_line(segsim_strview_split(&rest, '\n'))) {
        return false;
    }
    text->block = rest;
    return true;
}

static bool read_rare_word(segsim_vcd_reader *vcd, segsim_strview word, segsim_error *error) {
    const char first = *word.start;
    const segsim_strview rest = {word.start + 1, word.end};
    value bits = {0};
    if (first == '$') {
        return read_keyword(vcd, word, error);
    }
    if (is_level(first)) {
        return rest.start < rest.end ? assign(vcd, rest, level_of(first), error)
                                     : assign_to_next_word(vcd, level_of(first), error);
    }
    /* Reals and strings are never watched. */
    if (strchr("rRsS", first) || (strchr("bB", first) && read_vector(rest, &bits))) {
        return assign_to_next_word(vcd, bits, error);
    }
    return SEGSIM_FAIL(error,
                       "\"%.*s\" is neither a time stamp nor a value; save the capture again",
                       SEGSIM_QUOTED(word));
}

static bool read_word(segsim_vcd_reader *vcd, segsim_strview word, segsim_samples *samples,
                      segsim_error *error) {
    const char first = *word.start;
    if (first == '#') {
        return read_stamp(vcd, word, samples, error);
    }
    if ((first == '0' || first == '1') && segsim_strview_size(word) > 1) {
        const value bits = {first == '0', first == '1'};
        return assign(vcd, (segsim_strview){word.start + 1, word.end}, bits, error);
    }
    return read_rare_word(vcd, word, error);
}

static bool read_block(segsim_reader *reader, segsim_samples *samples, segsim_error *error) {
    segsim_vcd_reader *vcd = (segsim_vcd_reader *)reader;
    segsim_text_stream *text = vcd->text;
    while (samples->count < samples->room) {
        const segsim_strview word = segsim_vcd_word_in_block(&text->block);
        if (word.start == word.end) {
            break;
        }
        const char first = *word.start;
        if (!read_word(vcd, word, samples, error) && !skip_analog_line(text)) {
            reader->cut_short = strchr("#$01xXzZbBrR", first) && segsim_text_ran_out(text);
            if (!reader->cut_short) {
                return segsim_text_locate(text, error);
            }
        }
    }
    reader->known_until = vcd->now.time;
    reader->share_known = text->progress;
    if (samples->count == samples->room) {
        return true;
    }
    if (!text->ended) {
        return segsim_text_next_block(text, error) || segsim_text_locate(text, error);
    }
    if (vcd->has_begun) {
        segsim_reader_offer(reader, samples, vcd->now);
    }
    reader->ended = true;
    return true;
}

static void watch(segsim_reader *reader) {
    const segsim_vcd_reader *vcd = (segsim_vcd_reader *)reader;
    for (segsim_vcd_code *code = vcd->codes; code < vcd->codes + vcd->code_slots; code++) {
        code->watched = 0;
        for (segsim_channel_set left = code->key ? reader->kept : 0; left;) {
            const unsigned index = segsim_take_channel(&left);
            if (reader->watched[index].signal->source == code->source) {
                code->watched |= segsim_channel_bit(index);
            }
        }
    }
}

static void close_vcd(segsim_reader *reader) {
    segsim_vcd_reader *vcd = (segsim_vcd_reader *)reader;
    segsim_text_close(vcd->text);
    free(vcd->codes);
    free(vcd);
}

bool segsim_open_vcd(segsim_reader **reader, segsim_text_stream *text,
                     const segsim_reader_settings *settings, segsim_error *error) {
    segsim_vcd_reader *vcd = malloc(sizeof *vcd);
    if (!vcd) {
        segsim_text_close(text);
        return SEGSIM_FAIL(error, "out of memory");
    }
    *vcd = (segsim_vcd_reader){
        .reader = {.watch = watch,
                   .read = read_block,
                   .close = close_vcd,
                   .sample_hz = settings->sample_hz},
        .text = text,
    };
    *reader = &vcd->reader;
    return segsim_vcd_read_header(vcd, error);
}
