/* A VCD's declarations: its time scale, scopes and variables. */
#include "sim/hosts/capture/formats/vcd.h"

#include <stdlib.h>

#include "sim/base/text.h"

enum {
    SECTION_SIZE = 1024,
    MAX_DEPTH = 256,
    MAX_INDEX = 1000000000,
    FEMTOSECONDS_IN_NS = 1000000,
    SIMAVR_TICK_NS = 10,
    SIMAVR_SLACK = 3,
};

typedef struct scopes {
    char path[4 * SECTION_SIZE]; /* "top.uut." */
    size_t ends[MAX_DEPTH];
    size_t depth;
} scopes;

bool segsim_vcd_next_word(segsim_text_stream *text, const char *inside, segsim_strview *word,
                          segsim_error *error) {
    for (;;) {
        *word = segsim_vcd_word_in_block(&text->block);
        if (word->start < word->end) {
            return true;
        }
        if (text->ended) {
            return SEGSIM_FAIL(error, "the file ends %s; save the capture again", inside);
        }
        if (!segsim_text_next_block(text, error)) {
            return false;
        }
    }
}

bool segsim_vcd_read_section(segsim_text_stream *text, char *buffer, size_t size,
                             segsim_error *error) {
    segsim_strview word;
    size_t used = 0;
    while (segsim_vcd_next_word(text, "before a section's $end", &word, error)) {
        if (segsim_strview_is(word, "$end")) {
            buffer[used ? used - 1 : 0] = '\0';
            return true;
        }
        if (used < size) {
            const size_t taken = segsim_min(segsim_strview_size(word), size - used - 1);
            memcpy(buffer + used, word.start, taken);
            buffer[used + taken] = ' ';
            used += taken + 1;
        }
    }
    return false;
}

static bool read_timescale(segsim_vcd_reader *vcd, segsim_strview text, segsim_error *error) {
    segsim_strview unit = text;
    segsim_strview number = text;
    int64_t femtoseconds;
    int power;
    if (!segsim_take_decimal(&unit, 0, &femtoseconds) || !segsim_read_time_unit(unit, &power) ||
        !segsim_take_decimal(&number, power + 6, &femtoseconds) || femtoseconds <= 0) {
        return SEGSIM_FAIL(error, "\"%.*s\" is not a timescale; write one like \"1 ns\"",
                           SEGSIM_QUOTED(text));
    }
    vcd->tick_ns = (uint64_t)femtoseconds;
    vcd->tick_divisor = FEMTOSECONDS_IN_NS;
    for (; vcd->tick_divisor > 1 && vcd->tick_ns % 10 == 0; vcd->tick_divisor /= 10) {
        vcd->tick_ns /= 10;
    }
    return true;
}

static bool enter_scope(scopes *in, segsim_strview text, segsim_error *error) {
    if (in->depth == MAX_DEPTH) {
        return SEGSIM_FAIL(error, "scopes nest deeper than the limit of %d; record only the bus",
                           MAX_DEPTH);
    }
    segsim_strview_split(&text, ' ');
    in->ends[in->depth++] = strlen(in->path);
    segsim_strview_append(in->path, sizeof in->path, text);
    segsim_append(in->path, sizeof in->path, "%s", text.start < text.end ? "." : "");
    return true;
}

static bool grow_codes(segsim_vcd_reader *vcd) {
    segsim_vcd_code *old = vcd->codes;
    const size_t old_slots = vcd->code_slots;
    const size_t slots = old_slots ? 2 * old_slots : 256;
    segsim_vcd_code *larger = calloc(slots, sizeof *larger);
    if (!larger) {
        return false;
    }
    vcd->codes = larger;
    vcd->code_slots = slots;
    for (size_t i = 0; i < old_slots; i++) {
        if (old[i].key) {
            *segsim_vcd_slot(vcd, old[i].key) = old[i];
        }
    }
    free(old);
    return true;
}

static bool declare_code(segsim_vcd_reader *vcd, segsim_strview text, size_t *source,
                         segsim_error *error) {
    if (vcd->code_count == SEGSIM_MAX_SIGNALS) {
        return SEGSIM_FAIL(error, "it is past the limit of %d signals; record only the bus",
                           SEGSIM_MAX_SIGNALS);
    }
    if (2 * vcd->code_count >= vcd->code_slots && !grow_codes(vcd)) {
        return SEGSIM_FAIL(error, "out of memory");
    }
    const uint64_t key = segsim_vcd_key(text);
    segsim_vcd_code *code = segsim_vcd_slot(vcd, key);
    if (!code->key) {
        *code = (segsim_vcd_code){.key = key, .source = vcd->code_count++};
    }
    *source = code->source;
    return true;
}

static bool read_index(segsim_strview text, int *index) {
    int64_t value;
    if (!segsim_take_decimal(&text, 0, &value) || text.start != text.end || value <= -MAX_INDEX ||
        value >= MAX_INDEX) {
        return false;
    }
    *index = (int)value;
    return true;
}

typedef struct bit_range {
    int left;
    int right;
} bit_range;

/* Takes "[7:0]" off the end of a name. A single "[2]" is part of the name. */
static bit_range take_range(char *name) {
    const bit_range none = {0};
    char *open = strrchr(name, '[');
    if (!open || open == name) {
        return none;
    }
    bit_range found;
    segsim_strview rest = segsim_strview_of(open + 1);
    segsim_strview range = segsim_strview_split(&rest, ']');
    const bool is_range = read_index(segsim_strview_split(&range, ':'), &found.left) &&
                          read_index(range, &found.right);
    const char *kept = is_range ? "" : open;
    memmove(open - (open[-1] == ' '), kept, strlen(kept) + 1);
    return is_range ? found : none;
}

static bool carries_levels(segsim_strview type) {
    return !segsim_strview_after(type, "real").start && !segsim_strview_is(type, "string") &&
           !segsim_strview_is(type, "event") && !segsim_strview_is(type, "parameter");
}

static bool declare_variable(segsim_vcd_reader *vcd, const scopes *in, segsim_strview text,
                             segsim_error *error) {
    const segsim_strview type = segsim_strview_split(&text, ' ');
    const segsim_strview size = segsim_strview_split(&text, ' ');
    const segsim_strview code = segsim_strview_split(&text, ' ');
    int width;
    size_t source;
    if (!read_index(size, &width) || width < 0 || text.start == text.end) {
        return SEGSIM_FAIL(error,
                           "this $var is malformed; write one like \"$var wire 1 ! CLK $end\"");
    }
    if (!declare_code(vcd, code, &source, error)) {
        return false;
    }
    if (!carries_levels(type) || !width) {
        return true;
    }
    char name[SECTION_SIZE] = "";
    segsim_strview_append(name, sizeof name, text);
    const bit_range range = take_range(name);
    segsim_signal *signal = segsim_reader_add_signal(&vcd->reader, in->path, name, source, error);
    if (signal) {
        signal->width = (unsigned)segsim_min((uint64_t)width, SEGSIM_MAX_SIGNAL_BITS);
        signal->first_index = range.right;
        signal->index_step = range.left < range.right ? -1 : 1;
    }
    return signal;
}

static bool names_a_simulator(segsim_strview version) {
    static const char *const names[] = {"Icarus", "Verilat", "GHDL", "simavr", "segsim"};
    for (size_t i = 0; i < SEGSIM_COUNT(names); i++) {
        if (segsim_strview_after(version, names[i]).start) {
            return true;
        }
    }
    return false;
}

static void look_for_rate(segsim_reader *reader, segsim_strview comment) {
    if (!reader->sample_hz) {
        reader->sample_hz = segsim_find_sample_rate(comment);
    }
}

static bool declare(segsim_vcd_reader *vcd, scopes *in, const char *keyword, segsim_strview text,
                    segsim_error *error) {
    if (segsim_same_name(keyword, "$var")) {
        return declare_variable(vcd, in, text, error);
    }
    if (segsim_same_name(keyword, "$scope")) {
        return enter_scope(in, text, error);
    }
    if (segsim_same_name(keyword, "$timescale")) {
        return read_timescale(vcd, text, error);
    }
    if (segsim_same_name(keyword, "$upscope") && in->depth) {
        in->path[in->ends[--in->depth]] = '\0';
    } else if (segsim_same_name(keyword, "$version")) {
        vcd->reader.simulated = names_a_simulator(text);
    } else if (segsim_same_name(keyword, "$comment")) {
        look_for_rate(&vcd->reader, text);
    }
    return true;
}

static bool read_declarations(segsim_vcd_reader *vcd, segsim_error *error) {
    segsim_text_stream *text = vcd->text;
    scopes in = {0};
    char keyword[32] = "";
    while (!segsim_same_name(keyword, "$enddefinitions")) {
        char section[SECTION_SIZE];
        segsim_strview word;
        if (!segsim_vcd_next_word(text, "before $enddefinitions", &word, error)) {
            return false;
        }
        if (*word.start != '$') {
            /* Such as the "META samplerate: 1000000" that sigrok-cli puts first. */
            look_for_rate(&vcd->reader, segsim_strview_split(&text->block, '\n'));
            continue;
        }
        snprintf(keyword, sizeof keyword, "%.*s", SEGSIM_QUOTED(word));
        if (!segsim_vcd_read_section(text, section, sizeof section, error) ||
            !declare(vcd, &in, keyword, segsim_strview_of(section), error)) {
            return false;
        }
    }
    return true;
}

/* simavr 1.6 does not sign its files. It puts each further write to a port within one instruction a
 * tick later, and then returns to the true time. */
static bool is_from_simavr(const segsim_vcd_reader *vcd) {
    return vcd->tick_ns == SIMAVR_TICK_NS && vcd->tick_divisor == 1 && vcd->reader.signal_count &&
           segsim_after_prefix(vcd->reader.signals->name, "logic.");
}

bool segsim_vcd_read_header(segsim_vcd_reader *vcd, segsim_error *error) {
    if (!read_declarations(vcd, error)) {
        return segsim_text_locate(vcd->text, error);
    }
    if (!vcd->tick_ns && !vcd->reader.sample_hz) {
        vcd->reader.needs_rate = true;
        return SEGSIM_FAIL(error, "it has no $timescale; add one, or give the rate of its ticks "
                                  "with --sample-rate");
    }
    if (!vcd->tick_ns) {
        vcd->tick_ns = SEGSIM_SECOND;
        vcd->tick_divisor = vcd->reader.sample_hz;
    }
    vcd->reader.resolution = (vcd->tick_ns + vcd->tick_divisor - 1) / vcd->tick_divisor;
    if (is_from_simavr(vcd)) {
        vcd->slack = SIMAVR_SLACK;
        vcd->reader.resolution *= SIMAVR_SLACK;
        vcd->reader.simulated = true;
    }
    return true;
}
