/* The bytes that segsim sends as a host, against the datasheets' commands. */
#include "tests/unit/script.h"

#include "models/tm1650/tm1650.h"
#include "models/tm16xx/tm16xx.h"
#include "sim/base/text.h"

enum {
    EVERYTHING =
        SEGSIM_SEND_MODE | SEGSIM_SEND_RAM | SEGSIM_SEND_DISPLAY | SEGSIM_SEND_OWN_REGISTERS
};

static void assert_messages(const segsim_messages *messages, const char *script) {
    char text[200] = "";
    for (size_t i = 0; i < messages->count; i++) {
        char hex[80] = "";
        segsim_format_hex(hex, sizeof hex, messages->list[i].bytes, messages->list[i].count);
        segsim_append(text, sizeof text, "%s;", hex);
    }
    assert_string_equal(text, script);
}

TEST(each_part_of_a_state) {
    static const struct {
        const char *chip;
        segsim_registers state;
        unsigned parts;
        const char *script;
    } cases[] = {
        {"sm1612", {.grids = 4}, SEGSIM_SEND_MODE, "00;"},
        {"sm1612", {.grids = 7}, SEGSIM_SEND_MODE | SEGSIM_SEND_OWN_REGISTERS, "03;"},
        {"sm1612", {.own[SEGSIM_TM16XX_FIXED_ADDRESS] = 1}, SEGSIM_SEND_OWN_REGISTERS, "44;"},
        {"sm1612", {.own[SEGSIM_TM16XX_FIXED_ADDRESS] = 1}, SEGSIM_SEND_DISPLAY, "80;"},
        {"sm1612",
         {.own[SEGSIM_TM16XX_FIXED_ADDRESS] = 1, .buzzer_limit = 9, .buzzer_timer = 8},
         SEGSIM_SEND_OWN_REGISTERS,
         "64;"},
        {"sm1612",
         {.own[SEGSIM_TM16XX_FIXED_ADDRESS] = 1, .buzzer_limit = 9, .buzzer_timer = 9},
         SEGSIM_SEND_OWN_REGISTERS,
         "44;"},
        {"tm1637",
         {.ram = {1, 2, 3, 4, 5, 6}, .grids = 6, .display_on = true, .brightness = 2},
         EVERYTHING,
         "40;C0 01 02 03 04 05 06;8A;"},
        {"tm1650", {.ram = {1, 2, 3, 4}}, SEGSIM_SEND_RAM, "68 01;6A 02;6C 03;6E 04;"},
        {"tm1650", {.brightness = 0}, SEGSIM_SEND_DISPLAY, "48 10;"},
        {"tm1650", {.brightness = 7, .display_on = true}, SEGSIM_SEND_DISPLAY, "48 01;"},
        {"tm1650",
         {.brightness = 6, .own[SEGSIM_TM1650_OWN_ON] = 1},
         SEGSIM_SEND_DISPLAY,
         "48 71;"},
        {"tm1650",
         {.brightness = 7, .own[SEGSIM_TM1650_OWN_STANDBY] = 1},
         SEGSIM_SEND_DISPLAY,
         "48 04;"},
        {"tm1650",
         {.brightness = 7, .own[SEGSIM_TM1650_OWN_SEVEN_SEGMENT] = 1},
         SEGSIM_SEND_DISPLAY,
         "48 08;"},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        const segsim_messages messages =
            segsim_encode(chip_named(cases[i].chip), &cases[i].state, cases[i].parts);
        assert_messages(&messages, cases[i].script);
    }
}

static void assert_one_byte(const char *chip, segsim_registers registers, const char *script) {
    segsim_messages messages = {0};
    registers.ram[3] = 0x5B;
    segsim_family_of(chip_named(chip))->encode_byte(&registers, 3, &messages);
    assert_messages(&messages, script);
}

TEST(one_byte_leaves_the_addressing_and_the_beep_as_they_are) {
    assert_one_byte("sm1612", (segsim_registers){0}, "40;C3 5B;");
    assert_one_byte("sm1612", (segsim_registers){.buzzer_limit = 1}, "60;C3 5B;");
    assert_one_byte("sm1612", (segsim_registers){.own[SEGSIM_TM16XX_FIXED_ADDRESS] = 1},
                    "44;C3 5B;");
    assert_one_byte("tm1650", (segsim_registers){0}, "6E 5B;");
}

static void assert_end_of_read(const char *chip, segsim_beep_length beep, const char *script) {
    segsim_messages messages = {0};
    segsim_family_of(chip_named(chip))->encode_end_of_read(chip_named(chip), beep, &messages);
    assert_messages(&messages, script);
}

TEST(a_read_ends_with_a_write_command_and_any_beep) {
    assert_end_of_read("tm1637", SEGSIM_NO_BEEP, "40;");
    assert_end_of_read("sm1612", SEGSIM_NO_BEEP, "60;");
    assert_end_of_read("sm1612", SEGSIM_SHORT_BEEP, "40;50;");
    assert_end_of_read("sm1612", SEGSIM_LONG_BEEP, "40;70;");
    assert_int_equal(segsim_family_of(chip_named("sm1612"))->read_command, 0x42);
    assert_int_equal(segsim_family_of(chip_named("tm1650"))->read_command, 0x4F);
}

TEST(the_pulse_of_each_brightness) {
    static const unsigned sixteenths[] = {1, 2, 4, 10, 11, 12, 13, 14};
    for (unsigned level = 0; level <= SEGSIM_BRIGHTEST; level++) {
        assert_int_equal(segsim_family_of(chip_named("sm1612"))->pulse_64ths[level],
                         4 * sixteenths[level]);
        assert_int_equal(segsim_family_of(chip_named("tm1650"))->pulse_64ths[level],
                         7 * (level + 1));
    }
}

TEST(a_tm1650_shows_its_own_registers_and_idles_its_point) {
    const segsim_family *family = segsim_family_of(chip_named("tm1650"));
    char shown[100] = "";
    for (unsigned i = 0; i < SEGSIM_OWN_REGISTERS; i++) {
        if (family->shown_registers >> i & 1) {
            segsim_append_item(shown, sizeof shown, family->own_registers[i]);
        }
    }
    assert_string_equal(shown, "standby, seven_segment, key_interrupt, key_code");
    assert_int_equal(family->idle_segs(&(segsim_registers){0}), 0);
    assert_int_equal(
        family->idle_segs(&(segsim_registers){.own[SEGSIM_TM1650_OWN_SEVEN_SEGMENT] = 1}), 0x80);
}

/* A held key's code is 01xxx1xx, and any code under 40 means no key. */
TEST(every_byte_as_a_tm1650_key_code_and_as_a_control_byte) {
    const segsim_spec *chip = chip_named("tm1650");
    for (unsigned value = 0; value <= UINT8_MAX; value++) {
        const uint8_t byte = (uint8_t)value;
        segsim_keys keys = 0;
        char script[16] = "";
        assert_int_equal(segsim_family_of(chip)->decode_keys(chip, &byte, 1, &keys),
                         byte < 0x40 || (byte < 0x80 && (byte & 4)));
        bench on = bench_of("tm1650");
        segsim_append(script, sizeof script, "48 %02X;", value);
        play(&on, script);
        assert_int_equal(segsim_diagnostics_count(segsim_module_diagnostics(on.module),
                                                  SEGSIM_DIAG_UNDOCUMENTED_COMMAND),
                         (byte & 0x82) != 0);
        segsim_module_destroy(on.module);
    }
}

TEST(a_tm1650_sends_the_code_of_a_held_key_or_2e) {
    const segsim_spec *chip = chip_named("tm1650");
    uint8_t code = 0;
    segsim_family_of(chip)->encode_keys(chip, segsim_spec_key(chip, 2, 1), &code);
    assert_int_equal(code, 0x55);
    segsim_family_of(chip)->encode_keys(chip, 0, &code);
    assert_int_equal(code, 0x2E);
}

TEST(a_tm1650_expects_two_bytes_at_most) {
    const segsim_spec *chip = chip_named("tm1650");
    assert_true(segsim_family_of(chip)->is_sensible(chip, 0x68, 2));
    assert_false(segsim_family_of(chip)->is_sensible(chip, 0x68, 3));
}

TEST(a_short_read_has_no_keys_from_the_bytes_of_an_earlier_one) {
    const segsim_transaction read = {.chip_count = 1, .chip = {0x01, 0x01}};
    segsim_keys keys = 0;
    assert_true(segsim_transaction_keys(&read, chip_named("tm1628"), &keys));
    assert_int_equal(keys, segsim_key_at(0, 0));
}

TEST(the_verilogs_ports_become_a_familys_own_registers) {
    const segsim_rtl_registers ports = {.display_on = true, .standby = true, .fixed_address = true};
    segsim_registers registers = {.display_on = true};
    segsim_family_of(chip_named("tm1650"))->take_rtl_registers(&ports, &registers);
    assert_false(registers.display_on);
    assert_true(registers.own[SEGSIM_TM1650_OWN_ON] && registers.own[SEGSIM_TM1650_OWN_STANDBY]);
    registers = (segsim_registers){0};
    segsim_family_of(chip_named("sm1612"))->take_rtl_registers(&ports, &registers);
    assert_true(registers.own[SEGSIM_TM16XX_FIXED_ADDRESS]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_part_of_a_state),
        cmocka_unit_test(one_byte_leaves_the_addressing_and_the_beep_as_they_are),
        cmocka_unit_test(a_read_ends_with_a_write_command_and_any_beep),
        cmocka_unit_test(the_pulse_of_each_brightness),
        cmocka_unit_test(a_tm1650_shows_its_own_registers_and_idles_its_point),
        cmocka_unit_test(every_byte_as_a_tm1650_key_code_and_as_a_control_byte),
        cmocka_unit_test(a_tm1650_sends_the_code_of_a_held_key_or_2e),
        cmocka_unit_test(a_tm1650_expects_two_bytes_at_most),
        cmocka_unit_test(a_short_read_has_no_keys_from_the_bytes_of_an_earlier_one),
        cmocka_unit_test(the_verilogs_ports_become_a_familys_own_registers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
