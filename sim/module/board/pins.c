#include "sim/module/board/pins.h"

#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"

static const segsim_pin_names *names_of(const segsim_spec *spec) {
    static const segsim_pin_names usual = {.grid = "GRID", .k = "K", .ks = "KS"};
    return spec->pin_names ? spec->pin_names : &usual;
}

static bool has_name(const segsim_spec *spec, const char *name) {
    bool found = segsim_same_name(name, spec->name);
    for (size_t i = 0; i < SEGSIM_COUNT(spec->other_names) && spec->other_names[i]; i++) {
        found |= segsim_same_name(name, spec->other_names[i]);
    }
    return found;
}

const segsim_spec *segsim_find_chip(const char *name, segsim_error *error) {
    for (size_t i = 0; i < segsim_spec_count; i++) {
        if (has_name(segsim_specs[i], name)) {
            return segsim_specs[i];
        }
    }
    char known[256] = "";
    for (size_t i = 0; i < segsim_spec_count; i++) {
        segsim_append_item(known, sizeof known, segsim_specs[i]->name);
    }
    segsim_error_set(error, "unknown chip \"%.60s\"; choose one of %s", name, known);
    return NULL;
}

const char *segsim_line_name(const segsim_spec *spec, segsim_line line) {
    switch (line) {
    case SEGSIM_LINE_CLK:
        return spec->clock_pin;
    case SEGSIM_LINE_DATA:
        return spec->data_pin;
    case SEGSIM_LINE_STB:
        return spec->bus == SEGSIM_BUS_STROBE ? "STB" : NULL;
    case SEGSIM_LINE_DOUT:
        return spec->has_dout ? "DOUT" : NULL;
    default:
        return NULL;
    }
}

int segsim_grid_on_seg_pad(const segsim_spec *spec, unsigned seg) {
    const unsigned grid = SEGSIM_FEWEST_MODE_GRIDS + (SEGSIM_MAX_SEGS - 1 - seg);
    return seg < SEGSIM_MAX_SEGS && grid >= spec->min_grids && grid < spec->max_grids ? (int)grid
                                                                                      : -1;
}

static segsim_pin numbered_pin(const char *prefix, unsigned first_bit, unsigned index) {
    segsim_pin pin = {.bit = first_bit + index};
    segsim_append(pin.name, sizeof pin.name, "%s%u", prefix, index + 1);
    return pin;
}

segsim_pin segsim_grid_pin(const segsim_spec *spec, unsigned grid) {
    return numbered_pin(names_of(spec)->grid, SEGSIM_PIN_GRID1, grid);
}

segsim_pin segsim_seg_pin(const segsim_spec *spec, unsigned seg) {
    const segsim_pin_names *names = names_of(spec);
    segsim_pin pin = numbered_pin("SEG", SEGSIM_PIN_SEG1, seg);
    if (seg < SEGSIM_COUNT(names->segs) && names->segs[seg]) {
        snprintf(pin.name, sizeof pin.name, "%s", names->segs[seg]);
    }
    return pin;
}

size_t segsim_list_pins(const segsim_spec *spec, segsim_pin pins[SEGSIM_MAX_PINS]) {
    size_t count = 0;
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        if (segsim_line_name(spec, line)) {
            pins[count] = (segsim_pin){.bit = line};
            segsim_append(pins[count++].name, sizeof pins->name, "%s",
                          segsim_line_name(spec, line));
        }
    }
    for (unsigned grid = 0; grid < spec->min_grids; grid++) {
        pins[count++] = segsim_grid_pin(spec, grid);
    }
    for (unsigned seg = 0; seg < SEGSIM_MAX_SEGS; seg++) {
        if (spec->seg_pins >> seg & 1) {
            segsim_pin *pin = &pins[count++];
            *pin = segsim_seg_pin(spec, seg);
            const int grid = segsim_grid_on_seg_pad(spec, seg);
            if (grid >= 0) {
                segsim_append(pin->name, sizeof pin->name, "_GRID%d", grid + 1);
            }
        }
    }
    for (unsigned k = spec->keys.first_k; !spec->keys.scans_on_grids && k < spec->keys.k_lines;
         k++) {
        pins[count++] = numbered_pin("K", SEGSIM_PIN_K1, k);
    }
    if (spec->has_buzzer) {
        pins[count++] = (segsim_pin){"BUZZ", SEGSIM_PIN_BUZZ};
    }
    return count;
}

/* Reads `prefix` and a number from 1 to `count`, and steps over them. */
static bool take_numbered(const char **text, const char *prefix, unsigned count, unsigned *index) {
    const char *digits = segsim_after_prefix(*text + strspn(*text, " "), prefix);
    if (!digits || *digits < '1' || *digits > '9') {
        return false;
    }
    char *end = NULL;
    const unsigned long number = strtoul(digits, &end, 10);
    if (number > count) {
        return false;
    }
    *index = (unsigned)number - 1;
    *text = end + strspn(end, " ");
    return true;
}

static bool take_k(const segsim_spec *spec, const char **text, unsigned *k) {
    return (take_numbered(text, names_of(spec)->k, spec->keys.k_lines, k) ||
            take_numbered(text, "K", spec->keys.k_lines, k) ||
            take_numbered(text, "KEY", spec->keys.k_lines, k)) &&
           *k >= spec->keys.first_k;
}

static bool take_ks(const segsim_spec *spec, const char **text, unsigned *ks) {
    return take_numbered(text, "KS", spec->keys.ks_lines, ks) ||
           take_numbered(text, spec->keys.scans_on_grids ? names_of(spec)->ks : "SEG",
                         spec->keys.ks_lines, ks);
}

/* What may follow "SEGn": nothing, or the pad's other name. */
static bool names_same_pad(const segsim_spec *spec, unsigned seg, const char *rest) {
    if (*rest != '_' && *rest != '/') {
        return !*rest;
    }
    rest++;
    unsigned other = 0;
    if (take_numbered(&rest, "GRID", spec->max_grids, &other)) {
        return !*rest && (int)other == segsim_grid_on_seg_pad(spec, seg);
    }
    return take_ks(spec, &rest, &other) && !*rest && other == seg;
}

static int numbered_bit(const segsim_spec *spec, const char *name) {
    unsigned index = 0;
    if (take_numbered(&name, "SEG", SEGSIM_MAX_SEGS, &index)) {
        const bool exists = (spec->seg_pins >> index & 1) && names_same_pad(spec, index, name);
        return exists ? SEGSIM_PIN_SEG1 + (int)index : -1;
    }
    int first = -1;
    const bool on_grids = spec->keys.scans_on_grids;
    if (take_numbered(&name, "GRID", spec->max_grids, &index) ||
        take_numbered(&name, names_of(spec)->grid, spec->max_grids, &index)) {
        first = SEGSIM_PIN_GRID1;
    } else if (take_ks(spec, &name, &index)) {
        first = on_grids ? SEGSIM_PIN_GRID1 : SEGSIM_PIN_SEG1;
    } else if (take_k(spec, &name, &index)) {
        first = on_grids ? SEGSIM_PIN_SEG1 : SEGSIM_PIN_K1;
    }
    return first < 0 || *name ? -1 : first + (int)index;
}

static int named_bit(const segsim_spec *spec, const char *name) {
    static const segsim_pin named[] = {
        {"CLK", SEGSIM_LINE_CLK},   {"SCLK", SEGSIM_LINE_CLK}, {"DIO", SEGSIM_LINE_DATA},
        {"DI/O", SEGSIM_LINE_DATA}, {"DIN", SEGSIM_LINE_DATA}, {"STB", SEGSIM_LINE_STB},
        {"DOUT", SEGSIM_LINE_DOUT}, {"BUZZ", SEGSIM_PIN_BUZZ}, {"BZ", SEGSIM_PIN_BUZZ},
        {"DAT", SEGSIM_LINE_DATA},  {"SDA", SEGSIM_LINE_DATA}, {"SCL", SEGSIM_LINE_CLK},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(named); i++) {
        const unsigned bit = named[i].bit;
        const bool exists =
            bit == SEGSIM_PIN_BUZZ ? spec->has_buzzer : segsim_line_name(spec, bit) != NULL;
        if (exists && segsim_same_name(name, named[i].name)) {
            return (int)bit;
        }
    }
    for (unsigned seg = 0; seg < SEGSIM_COUNT(names_of(spec)->segs); seg++) {
        if (names_of(spec)->segs[seg] && segsim_same_name(name, names_of(spec)->segs[seg])) {
            return SEGSIM_PIN_SEG1 + (int)seg;
        }
    }
    return -1;
}

bool segsim_find_pin(const segsim_spec *spec, const char *name, unsigned *bit,
                     segsim_error *error) {
    int found = numbered_bit(spec, name);
    if (found < 0) {
        found = named_bit(spec, name);
    }
    if (found >= 0) {
        *bit = (unsigned)found;
        return true;
    }
    segsim_pin pins[SEGSIM_MAX_PINS];
    const size_t count = segsim_list_pins(spec, pins);
    char known[512] = "";
    for (size_t i = 0; i < count; i++) {
        segsim_append_item(known, sizeof known, pins[i].name);
    }
    return SEGSIM_FAIL(error, "the %s has no pin \"%.60s\"; it has %s", spec->name, name, known);
}

bool segsim_find_key_position(const segsim_spec *spec, const char *text, segsim_keys *key,
                              segsim_error *error) {
    if (!segsim_spec_has_keys(spec)) {
        return SEGSIM_FAIL(error, "the %s has no keys; remove \"%.60s\"", spec->name, text);
    }
    unsigned k = 0;
    unsigned ks = 0;
    const char *rest = text;
    const bool k_first = take_k(spec, &rest, &k);
    if ((k_first || take_ks(spec, &rest, &ks)) && *rest++ == ':' &&
        (k_first ? take_ks(spec, &rest, &ks) : take_k(spec, &rest, &k)) && !*rest) {
        *key = segsim_spec_key(spec, k, ks);
        return true;
    }
    const segsim_pin_names *names = names_of(spec);
    return SEGSIM_FAIL(error,
                       "the %s has no key at \"%.60s\"; its keys run from %s%u:%s1 to %s%u:%s%u",
                       spec->name, text, names->k, spec->keys.first_k + 1U, names->ks, names->k,
                       spec->keys.k_lines, names->ks, spec->keys.ks_lines);
}

void segsim_append_key_position(const segsim_spec *spec, char *buffer, size_t size,
                                segsim_keys key) {
    const unsigned bit = (unsigned)__builtin_ctz(key);
    const unsigned stride = segsim_spec_key_stride(spec);
    segsim_append(buffer, size, "%s%u:%s%u", names_of(spec)->k, bit % stride + 1,
                  names_of(spec)->ks, bit / stride + 1);
}
