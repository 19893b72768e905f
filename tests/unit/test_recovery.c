/* Lost bytes are the cause of a wrong panel only until later traffic makes up for them. */
#include "tests/unit/script.h"

#include <string.h>

#include "sim/base/text.h"
#include "tests/unit/pin_host.h"

#define SIX "C0 06 06 06 06 06 06;"
#define FOURTEEN "C0 06 00 06 00 06 00 06 00 06 00 06 00 06 00;"

static const segsim_harm lasting = SEGSIM_HARM_CERTAIN;
static const segsim_harm seen = SEGSIM_HARM_POSSIBLE; /* the panel was lit before the loss */
static const segsim_harm unseen = SEGSIM_HARM_UNLIKELY;

/* Besides its usual steps, a script has "!" for a transaction that is cut inside its command, and
 * "^" for a write that is cut inside its data. */
static void play_with_cuts(bench *on, const char *script) {
    const bool strobe = on->master.spec->bus == SEGSIM_BUS_STROBE;
    for (;; script++) {
        char steps[256] = "";
        const size_t length = strcspn(script, "!^");
        segsim_append(steps, sizeof steps, "%.*s", (int)length, script);
        play(on, steps);
        script += length;
        if (!*script) {
            return;
        }
        move_pins(on, strobe ? "5000 S0 5000" : "5000 D0 5000");
        if (*script == '^') {
            move_pins(on, strobe ? "~C0" : "~C0/9");
        }
        move_pins(on, strobe ? "~00/5 S1 5000" : "~00/6 Dz 5000");
    }
}

static segsim_harm harm_of(segsim_diagnostic_id id, const char *chip, segsim_ram_fill fill,
                           const char *script) {
    bench on = bench_configured(chip, (segsim_module_config){.ram_fill = fill});
    play_with_cuts(&on, script);
    play(&on, "w20;");
    return assert_says(judge_and_end(&on, NULL), id, "")->harm;
}

static segsim_harm harm_of_cut(const char *chip, const char *script) {
    return harm_of(SEGSIM_DIAG_PARTIAL_BYTE, chip, SEGSIM_RAM_ZERO, script);
}

TEST(lost_data_is_made_good_once_every_address_is_written_again) {
    assert_int_equal(harm_of_cut("tm1637", SIX "8F;^"), lasting);
    assert_int_equal(harm_of_cut("tm1637", SIX "8F;^C0 06 06 06 06 06;"), lasting);
    assert_int_equal(harm_of_cut("tm1637", SIX "8F;^C0 06 06 06;C3 06 06 06;40;"), seen);
    assert_int_equal(harm_of_cut("tm1637", SIX "8F;^C0 06;C1 06;"), lasting);
    assert_int_equal(harm_of_cut("tm1637", "^8F;"), lasting);
    assert_int_equal(harm_of_cut("tm1637", "03;^C0 06;8F;"), unseen);
    assert_int_equal(harm_of_cut("tm1637", "^C0 06;8F;"), unseen);
}

TEST(a_loss_lasts_while_the_ram_of_power_on_is_lit) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_PARTIAL_BYTE;
    assert_int_equal(harm_of(id, "tm1637", SEGSIM_RAM_ONES, "^C0 06;8F;"), lasting);
    assert_int_equal(harm_of(id, "tm1637", SEGSIM_RAM_ONES, "^" SIX "8F;"), unseen);
}

TEST(a_lost_command_may_have_been_the_display_command) {
    assert_int_equal(harm_of_cut("tm1637", "!" SIX), lasting);
    assert_int_equal(harm_of_cut("tm1637", "!" SIX "80;40;"), unseen);
    assert_int_equal(harm_of_cut("tm1637", "8F;!" SIX), unseen);
    assert_int_equal(harm_of_cut("tm1637", SIX "8F;!" SIX), lasting);
    assert_int_equal(harm_of_cut("tm1637", SIX "8F;!" SIX "^" SIX SIX), lasting);
    assert_int_equal(harm_of_cut("tm1637", SIX "8F;!8F;" SIX), seen);
}

TEST(a_lost_command_may_have_been_the_mode_or_the_addressing) {
    assert_int_equal(harm_of_cut("tm1628", "00;!" FOURTEEN "8F;"), lasting);
    assert_int_equal(harm_of_cut("tm1637", "44;!C0 06 5B 4F;8F;"), lasting);
}

TEST(under_a_strobe_a_cut_command_takes_no_data_with_it) {
    assert_int_equal(harm_of_cut("tm1628", FOURTEEN "8F;!8F;"), seen);
    assert_int_equal(harm_of_cut("tm1628", FOURTEEN "8F;^8F;"), lasting);
    assert_int_equal(harm_of_cut("tm1637", SIX "8F;!8F;"), lasting);
}

TEST(losses_have_ended_only_after_a_longer_gap_than_any_between_them) {
    assert_int_equal(harm_of_cut("tm1628", "!8F;8F;!8F;8F;"), lasting);
    assert_int_equal(harm_of_cut("tm1628", "!8F;8F;!8F;!8F;8F;"), lasting);
    assert_int_equal(harm_of_cut("tm1628", "!8F;8F;!8F;8F;8F;"), unseen);
    assert_int_equal(harm_of_cut("tm1628", "!8F;8F;!"), lasting);
    assert_int_equal(harm_of_cut("tm1628", "!" FOURTEEN "8F;^" FOURTEEN FOURTEEN), lasting);
}

TEST(commands_that_run_together_are_losses_too) {
    const segsim_diagnostic_id ids[] = {SEGSIM_DIAG_EXTRA_BYTE, SEGSIM_DIAG_UNADDRESSED_DATA};
    const char *const alone[] = {"03 8F;", "40 C0;"};
    const char *const made_good[] = {"03 8F;" FOURTEEN "8F;", "40 C0;" FOURTEEN "8F;"};
    for (size_t i = 0; i < SEGSIM_COUNT(ids); i++) {
        assert_int_equal(harm_of(ids[i], "tm1628", SEGSIM_RAM_ZERO, alone[i]), lasting);
        assert_int_equal(harm_of(ids[i], "tm1628", SEGSIM_RAM_ZERO, made_good[i]), unseen);
    }
}

TEST(making_good_changes_no_other_harm) {
    assert_int_equal(
        harm_of(SEGSIM_DIAG_EXTRA_BYTE, "tm1637", SEGSIM_RAM_ZERO, SIX "8F;8F 00;" SIX),
        SEGSIM_HARM_UNLIKELY);
    assert_int_equal(
        harm_of(SEGSIM_DIAG_UNDOCUMENTED_COMMAND, "tm1637", SEGSIM_RAM_ZERO, "!" SIX "97;"),
        SEGSIM_HARM_CERTAIN);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lost_data_is_made_good_once_every_address_is_written_again),
        cmocka_unit_test(a_loss_lasts_while_the_ram_of_power_on_is_lit),
        cmocka_unit_test(a_lost_command_may_have_been_the_display_command),
        cmocka_unit_test(a_lost_command_may_have_been_the_mode_or_the_addressing),
        cmocka_unit_test(under_a_strobe_a_cut_command_takes_no_data_with_it),
        cmocka_unit_test(losses_have_ended_only_after_a_longer_gap_than_any_between_them),
        cmocka_unit_test(commands_that_run_together_are_losses_too),
        cmocka_unit_test(making_good_changes_no_other_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
