/* Which traffic raises which diagnostics, and which raises none. The rules are those of
 * docs/diagnostics.md. What needs single edges is in test_limits.c. */
#include "tests/unit/support.h"

#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/base/units.h"

#define ZEROS_6 " 00 00 00 00 00 00"
#define ZEROS_14 ZEROS_6 ZEROS_6 " 00 00"
#define CLEAR_14 "C0" ZEROS_14

static void take_step(bench *on, char *step) {
    segsim_error error;
    segsim_ns duration = 0;
    segsim_keys key = 0;
    char *read = strchr(step, '?');
    if (*step == '+' || *step == '-') {
        assert_true(segsim_board_find_key(segsim_module_board(on->module), step + 1, &key, &error));
        const segsim_keys held = segsim_module_held_keys(on->module);
        segsim_module_hold_keys(on->module, *step == '+' ? held | key : held & ~key);
    } else if (strcmp(step, "cycle") == 0) {
        segsim_power_cycle(on->module);
    } else if (strchr(step, 's')) {
        assert_true(segsim_parse_duration(step, &duration, &error));
        bench_wait(on, duration);
    } else if (read) {
        *read = '\0';
        bench_read(on, step, strtoul(read + 1, NULL, 10));
    } else {
        bench_send(on, step);
    }
}

/* Steps with commas between: bytes to send, "42?5" to read five, "20ms", "+K1:KS1" and "-K1:KS1"
 * to press and release, and "cycle" for the power. */
static void perform(bench *on, const char *script) {
    char steps[512] = "";
    char *rest = NULL;
    segsim_append(steps, sizeof steps, "%s", script);
    for (char *step = strtok_r(steps, ",", &rest); step; step = strtok_r(NULL, ",", &rest)) {
        take_step(on, step + strspn(step, " "));
    }
}

typedef struct story {
    const char *chip;
    const char *script;
    const char *ids;      /* in the order found, with a count above 1 as in "setup x3" */
    const char *fragment; /* of the first one's message */
} story;

static void expect_ending(bench *on, const story *told, segsim_diagnostic_set ignored) {
    char ids[256] = "";
    const segsim_diagnostic_set foreseen = raised_at_end(on->module);
    segsim_module_finish(on->module);
    segsim_verdict verdict = {0};
    segsim_judge(&verdict, on->module, &(segsim_symptoms){0}, true);
    const segsim_diagnostics *diagnostics = &verdict.diagnostics;
    assert_int_equal(diagnostics->raised, foreseen);
    for (const segsim_diagnostic *each = diagnostics->list;
         each < diagnostics->list + diagnostics->count; each++) {
        if (!(ignored & SEGSIM_DIAG_BIT(each->id))) {
            segsim_append_item(ids, sizeof ids, segsim_diagnostic_table[each->id].name);
            if (each->count > 1) {
                segsim_append(ids, sizeof ids, " x%u", (unsigned)each->count);
            }
        }
    }
    if (strcmp(ids, told->ids) != 0) {
        fail_msg("%s: \"%s\" raised \"%s\", not \"%s\"", told->chip, told->script, ids, told->ids);
    }
    assert_contains(diagnostics->list[0].message, told->fragment ? told->fragment : "");
    segsim_module_destroy(on->module);
}

static void tell(const story *stories, size_t count, bool wire_capture) {
    for (const story *told = stories; told < stories + count; told++) {
        bench on =
            bench_configured(told->chip, (segsim_module_config){.capture.present = wire_capture});
        perform(&on, told->script);
        /* The bus master is no recording: it leaves the ACKs out. */
        expect_ending(&on, told, wire_capture ? SEGSIM_DIAG_BIT(SEGSIM_DIAG_MISSING_ACK) : 0);
    }
}

#define TELL(stories) tell(stories, SEGSIM_COUNT(stories), false)

TEST(addresses_and_lengths) {
    static const story stories[] = {
        {"sm1612", "CD 00", "", NULL},
        {"sm1612", "CE 00 00, CF", "bad-address x2", "address 0E, but the sm1612's RAM ends at 0D"},
        {"tm1637", "C6 00", "bad-address", "ends at 05"},
        {"tm1638", "CF 00 00", "", NULL},
        {"tm1640", "CF 00 00", "address-overflow", "Data byte 2 "},
        {"sm1623b", CLEAR_14 " 00 00, CD 00 00", "address-overflow x2", "Data byte 15 "},
        {"tm1628", "44, CD 00 00 00", "", NULL},
        {"sm1617", "40, C0" ZEROS_6 ", 44, C3 00", "", NULL},
        {"sm1617", "C0 00 00 00 00 00", "short-write", "5 data bytes"},
        {"tm1637", "C0 00", "", NULL},
        {"tm1637", "44, C0 01 00 02 00, C1 01 00 02 00", "fixed-address-burst x2", NULL},
        {"sm1612", "03 40 C0, 80 00", "extra-byte x2", "Byte 40 followed command 03"},
        {"aip1612", "C4, 40 00 00", "unaddressed-data", "address 04"},
        {"tm1638", "42?4, C0 00 00, C0 00, 40, C0 00", "write-in-read-mode x2", NULL},
        {"tm1638", "42?4, C0, 80, 44, C0 00", "", NULL},
        {"sm1612", "42?7", "read-overrun", "byte 6, but the sm1612 has only 5 key bytes"},
        {"tm1638", "42?5", "read-overrun", "only 4"},
        {"tm1637", "42?2", "read-overrun", "only 1 key byte."},
    };
    TELL(stories);
}

TEST(the_tm1650_has_faults_of_its_own) {
    static const story stories[] = {
        {"tm1650", "68 06 5B 4F", "extra-byte, display-left-off", "Byte 5B was the third"},
        {"tm1650", "50 01 02", "undocumented-command", "Command 50"},
        {"tm1650", "48 01, 50", "undocumented-command", "Command 50"},
        {"tm1650", "48 82", "undocumented-command", "Control byte 82"},
        {"tm1650", "68 06, 48 05", "display-left-off", "command 48 05 leaves it off"},
        {"tm1650", "68 86, 6A 00, 6C 00, 6E 00, 48 09", "hidden-ram", "DIG1 has its point set"},
        {"tm1650", "4F?2", "read-overrun", "only 1 key byte"},
        {"tm1650", "40, C0 06 5B, 8F", "wrong-chip, undocumented-command x3", "sm1612"},
    };
    TELL(stories);
}

/* Every first byte that a chip's datasheet has, as ranges. */
static bool is_documented(const char *ranges, unsigned command) {
    for (char *end = NULL; *ranges; ranges = end) {
        const unsigned long first = strtoul(ranges, &end, 16);
        const unsigned long last = *end == '-' ? strtoul(end + 1, &end, 16) : first;
        if (first <= command && command <= last) {
            return true;
        }
    }
    return false;
}

TEST(all_256_commands_on_every_chip) {
#define COMMON "80-8F C0-CF 40 "
#define BUZZER COMMON "00-03 42 44 46 50 52 54 56 60 62 64 66 70 72 74 76"
    static const char *const documented[][2] = {
        {"sm1612", BUZZER},
        {"aip1612", BUZZER},
        {"sm1617", COMMON "42 44 46"},
        {"sm1623b", COMMON "00-03 42"},
        {"tm1637", COMMON "42 44 46"},
        {"tm1628", COMMON "00-03 42 44 46"},
        {"tm1668", COMMON "00-03 42 44 46"},
        {"tm1638", COMMON "42 44 46"},
        {"tm1640", COMMON "44"},
        {"tm1650", "48 49 4B 4D 4F 68 6A 6C 6E"},
        {"tm1651", COMMON "42 44 46"},
        {"fd628", COMMON "00-03 42"},
        {"pt6964", COMMON "00-03 42 44 46"},
        {"pt6961", COMMON "02-03 42 44 46"},
        {"tm1620", COMMON "00-02 44"},
        {"tm1618", COMMON "00-03 42 44 46"},
    };
    assert_int_equal(SEGSIM_COUNT(documented), segsim_spec_count);
    for (size_t i = 0; i < SEGSIM_COUNT(documented); i++) {
        bench on = bench_of(documented[i][0]);
        const segsim_diagnostics *found = segsim_module_diagnostics(on.module);
        for (unsigned command = 0; command < 256; command++) {
            const uint64_t before =
                segsim_diagnostics_count(found, SEGSIM_DIAG_UNDOCUMENTED_COMMAND);
            char hex[4] = "";
            segsim_append(hex, sizeof hex, "%02X", command);
            bench_send(&on, hex);
            const bool raised =
                segsim_diagnostics_count(found, SEGSIM_DIAG_UNDOCUMENTED_COMMAND) > before;
            if (raised == is_documented(documented[i][1], command)) {
                fail_msg("%s misjudges command %s", documented[i][0], hex);
            }
        }
        segsim_module_destroy(on.module);
    }
}

TEST(bit_order_is_a_habit_and_not_a_slip) {
    static const story stories[] = {
        /* 40, C0 06 and 8F, each from its other end. */
        {"sm1612", "02, 03 60, F1", "bit-order, extra-byte, undocumented-command", NULL},
        {"tm1638", "02, 03 60, F1", "bit-order x2, undocumented-command x3, extra-byte", NULL},
        {"tm1628", "03 60, F1", "bit-order, extra-byte, undocumented-command", NULL},
        {"sm1612", "41, 41, 41", "undocumented-command x3", "sm1612's datasheet: it has bit 0 set"},
        {"sm1612", "80, C0 00, C1 00, 41, 43", "undocumented-command x2", NULL},
        {"sm1612", "FF, BB, 41, 43", "undocumented-command x4, bad-address", NULL},
    };
    TELL(stories);
}

TEST(the_display_at_the_end_and_on_the_way) {
    static const story stories[] = {
        {"sm1612", "C0 06", "display-left-off", "never turned on"},
        {"sm1612", "C0 06, 87", "display-left-off", "never turned on"},
        {"sm1612", "20ms, " CLEAR_14, "", NULL},
        {"sm1612", CLEAR_14 ", C0 06, 8F, 00", "display-left-off", "the mode change at"},
        {"sm1612", CLEAR_14 ", C0 06, 8F, 03", "", NULL},
        {"sm1612", CLEAR_14 ", C0 06, 8F, 00, 8F", "", NULL},
        {"sm1612", CLEAR_14 ", C0 06, 8F, 80", "", NULL},
        {"sm1612", CLEAR_14 ", C0 06, 8F, 80, 00", "", NULL},
        {"sm1612", CLEAR_14 ", C0 06, 8F, 00, 80", "", NULL},
        {"sm1612", CLEAR_14 ", 8F, cycle, C0 06", "display-left-off", NULL},

        {"sm1623b", "00, " CLEAR_14 ", C7 01, 8F, 20ms", "", NULL},
        {"sm1623b", "00, " CLEAR_14 ", C8 01, 8F, 8F, 1s", "hidden-ram", "01 for GRID5, but"},
        {"sm1623b", "00, " CLEAR_14 ", CC 01, 03, 8F, 20ms", "", NULL},

        {"tm1637", "C0 00 00 00 00, 8F, 1s", "unwritten-ram", "GRID5 shows address 04"},
        {"tm1628", "00, C0" ZEROS_6 " 00, 8F, 1s", "", NULL}, /* no LED on SEG9 and above */
        {"tm1637", "C0" ZEROS_6 ", 8F, 1s, cycle, 8F, 1s", "unwritten-ram", "never written"},
    };
    TELL(stories);
}

TEST(the_buzzer_rules) {
    static const story stories[] = {
        {"sm1612", "40, 70, 0.6s, 62?5, 60, 0.6s, 62?5, 40, 50, 0.3s, 40", "", NULL},
        {"sm1612", "70, 0.4s, 72?5, 0.4s, 70, 0.4s, 72?5, 70, 40", "", NULL},
        {"aip1612", "70, 1.1s, 72?5", "", NULL},
        {"sm1612", "70, 1.1s, 70", "buzzer-not-cleared", "holds 1 s"},
        {"sm1612", "50, 0.3s, 62?5, 70", "buzzer-not-cleared", "holds 250 ms"},
        {"sm1612", "70, 0.1s, 50", "buzzer-not-cleared", NULL},
        {"sm1612", "70, 0.1s, 70, 1s, 40, 50, 0.3s, 50", "buzzer-not-cleared", NULL},
        {"sm1612", "50, 0.3s, cycle, 50", "", NULL},
        {"sm1612", "50, 0.1s, 42?5, 40", "buzzer-cut", "Command 42 has buzzer bits 00, and ended"},
        {"tm1637", "50, 50", "undocumented-command x2", NULL},
        {"sm1612", "50, 0.1s, 41", "undocumented-command", NULL},
    };
    TELL(stories);
}

TEST(keys_that_no_read_returned) {
    static const story stories[] = {
        {"sm1612", "+K2:KS9, 20ms, 42?5, -K2:KS9, 1s", "", NULL},
        {"sm1612", "+K2:KS9, 20ms, -K2:KS9, 42?5, 1s", "", NULL},
        {"sm1612", "+K2:KS9, 1s", "", NULL},
        {"sm1612", "+K2:KS9, 20ms, 42?4, -K2:KS9, 1s", "missed-key", "K2:KS9"},
        {"sm1612", "+K1:KS1, 20ms, -K1:KS1, 1s, +K1:KS1, 20ms, -K1:KS1", "missed-key x2", NULL},
        {"tm1638", "+K3:KS1, 10us, -K3:KS1, 20ms, 42?4", "missed-key", NULL},
        {"sm1617", "+K1:KS4, +K2:KS4, 20ms, 42?1, -K1:KS4, -K2:KS4", "", NULL},
        {"sm1617", "+K1:KS1, +K1:KS2, 20ms, 42?1, -K1:KS1, -K1:KS2", "missed-key", "K1:KS1"},
    };
    TELL(stories);
}

TEST(a_wire_capture_is_not_blamed_for_its_past) {
    static const story stories[] = {
        {"tm1668", "C0 06", "", NULL},
        {"tm1668", "8F, 1s", "", NULL},
        {"tm1668", "C0 06, 00", "", NULL},
        {"tm1668", "C0 06, 03, 00", "display-left-off", NULL},
        {"tm1668", "CD 00 00", "", NULL},
        {"tm1668", "40, CD 00 00", "address-overflow", NULL},
        {"sm1617", "C0 06", "", NULL},
        {"sm1617", "40, C0 06", "short-write", NULL},
        {"sm1612", "72?5, 0.1s, 40", "", NULL},
        {"sm1612", "40, 70, 0.1s, 40", "buzzer-cut", NULL},
    };
    tell(stories, SEGSIM_COUNT(stories), true);
}

TEST(only_keys_without_diodes_on_one_k_line_short) {
    static const story stories[] = {
        {"tm1638", "+K1:KS2, +K2:KS5, +K3:KS2", "", NULL},
        {"tm1638", "+K1:KS2, +K1:KS5, 1s", "key-short", "join SEG2 to SEG5"},
    };
    segsim_board board;
    segsim_board_plain(&board, chip_named("tm1638"));
    board.key_diodes = false;
    for (size_t i = 0; i < SEGSIM_COUNT(stories); i++) {
        bench on = bench_configured("tm1638", (segsim_module_config){.board = &board});
        perform(&on, stories[i].script);
        expect_ending(&on, &stories[i], 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(addresses_and_lengths),
        cmocka_unit_test(the_tm1650_has_faults_of_its_own),
        cmocka_unit_test(all_256_commands_on_every_chip),
        cmocka_unit_test(bit_order_is_a_habit_and_not_a_slip),
        cmocka_unit_test(the_display_at_the_end_and_on_the_way),
        cmocka_unit_test(the_buzzer_rules),
        cmocka_unit_test(keys_that_no_read_returned),
        cmocka_unit_test(a_wire_capture_is_not_blamed_for_its_past),
        cmocka_unit_test(only_keys_without_diodes_on_one_k_line_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
