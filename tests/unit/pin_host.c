#include "tests/unit/pin_host.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"

void step(bench *on, segsim_line line, segsim_drive drive, segsim_ns then_wait) {
    segsim_drive_line(on->module, line, drive);
    bench_wait(on, then_wait);
}

void clock_bit(host *by, segsim_drive data, clock_shape shape) {
    step(&by->on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, shape.low - shape.setup);
    step(&by->on, SEGSIM_LINE_DATA, data, shape.setup);
    step(&by->on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH, shape.high);
}

segsim_drive bit_of(const host *by, unsigned byte, unsigned clock) {
    const unsigned bit = byte >> (by->spec->msb_first ? 7 - clock : clock) & 1;
    return bit ? SEGSIM_DRIVE_RELEASED : SEGSIM_DRIVE_LOW;
}

unsigned write_of(const host *by) {
    return by->spec->family == SEGSIM_FAMILY_TM1650 ? 0x48 : WRITE;
}

segsim_line frame_line(const host *by) {
    return by->spec->bus == SEGSIM_BUS_STROBE ? SEGSIM_LINE_STB : SEGSIM_LINE_DATA;
}

void end_transaction(host *by, segsim_ns hold, segsim_ns to_strobe, segsim_ns gap) {
    if (by->spec->bus == SEGSIM_BUS_TWO_WIRE) {
        clock_bit(by, SEGSIM_DRIVE_LOW, (clock_shape){EASY, EASY / 2, 0});
    }
    bench_wait(&by->on, hold);
    step(&by->on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_RELEASED, to_strobe - hold);
    step(&by->on, SEGSIM_LINE_STB, SEGSIM_DRIVE_HIGH, gap);
}

static unsigned index_in(const char *letters, char letter) {
    const size_t index = strcspn(letters, (const char[]){letter, '\0'});
    assert_true(letters[index]);
    return (unsigned)index;
}

static void clock_word(const bench *on, const char *word) {
    host by = {.on = *on, .spec = segsim_module_board(on->module)->chip};
    char *end = NULL;
    const unsigned byte = (unsigned)strtoul(word + 1, &end, 16);
    const unsigned long count = *end == '/' ? strtoul(end + 1, NULL, 10) : 8;
    for (unsigned clock = 0; clock < count; clock++) {
        const segsim_drive bit = clock < 8 ? bit_of(&by, byte, clock) : SEGSIM_DRIVE_RELEASED;
        const bool pushes = *word == '=' && clock < 8 && bit == SEGSIM_DRIVE_RELEASED;
        clock_bit(&by, pushes ? SEGSIM_DRIVE_HIGH : bit, easy_clock);
    }
}

void move_pins(bench *on, const char *script) {
    for (const char *word = script + strspn(script, " "); *word; word += strspn(word, " ")) {
        if (isdigit((unsigned char)*word)) {
            bench_wait(on, strtoull(word, NULL, 10));
        } else if (*word == '=' || *word == '~') {
            clock_word(on, word);
        } else if (*word == '?') {
            segsim_read_line(on->module, index_in("CDS", word[1]));
        } else {
            segsim_drive_line(on->module, index_in("CDS", word[0]), index_in("z01", word[1]));
        }
        word += strcspn(word, " ");
    }
}

segsim_diagnostics *after_pins(const char *chip, segsim_module_config config, const char *script) {
    static segsim_diagnostics found;
    bench on = bench_configured(chip, config);
    move_pins(&on, script);
    segsim_module_final_diagnostics(on.module, &found);
    segsim_module_destroy(on.module);
    return &found;
}

void assert_ids(const segsim_diagnostics *diagnostics, const char *ids) {
    char found[256] = "";
    for (size_t i = 0; i < diagnostics->count; i++) {
        const segsim_diagnostic *each = &diagnostics->list[i];
        segsim_append_item(found, sizeof found, segsim_diagnostic_table[each->id].name);
        if (each->count > 1) {
            segsim_append(found, sizeof found, " x%u", (unsigned)each->count);
        }
    }
    assert_string_equal(found, ids);
}

segsim_diagnostic_set set_of(const char *id) {
    segsim_diagnostic_id check = 0;
    segsim_error error;
    assert_true(segsim_find_diagnostic(id, &check, &error));
    return SEGSIM_DIAG_BIT(check);
}

segsim_diagnostic_set raised(const bench *on) {
    return segsim_module_diagnostics(on->module)->raised;
}
