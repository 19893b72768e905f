#include "sim/hosts/crosscheck/tm16xx/stimulus.h"

#include "sim/base/text.h"

static unsigned effect_of(const segsim_tester *tester, uint8_t command) {
    return segsim_effect_of(tester->chip, segsim_tester_registers(tester).grids, command);
}

uint8_t segsim_pick_command(segsim_tester *tester, segsim_effect effect) {
    return segsim_pick_command_where(tester, effect_of, effect);
}

/* Favours display-on, since a dark chip hides its faults. */
static uint8_t pick_any_command(segsim_tester *tester) {
    const bool lights = !segsim_tester_registers(tester).display_on && segsim_one_in(tester, 2);
    return lights ? segsim_pick_command(tester, SEGSIM_EFFECT_DISPLAY_ON)
                  : segsim_pick_byte(tester);
}

static void any_command(segsim_tester *tester, bool must_be_quick) {
    const uint8_t command = pick_any_command(tester);
    segsim_tester_open(tester);
    if (!segsim_one_in(tester, 12)) {
        tester->act_at =
            segsim_one_in(tester, 2) ? segsim_pick_phase(tester, must_be_quick) : (segsim_phase){0};
        segsim_tester_clock_byte(tester, command);
        segsim_clock_payload(tester, command,
                             segsim_one_in(tester, 3) ? 1 + segsim_pick(tester, 2) : 0);
    }
    segsim_end_transaction(tester, must_be_quick);
}

static void write_ram(segsim_tester *tester, bool must_be_quick) {
    const uint8_t command = segsim_pick_command(tester, SEGSIM_EFFECT_ADDRESS);
    segsim_tester_open(tester);
    segsim_tester_clock_byte(tester, command);
    tester->act_at = segsim_pick_phase(tester, must_be_quick);
    segsim_clock_payload(tester, command, segsim_pick_by_octave(tester, 1, SEGSIM_MAX_RAM + 2));
    segsim_end_transaction(tester, must_be_quick);
}

/* Several commands between two oscillator edges. */
static void burst(segsim_tester *tester, bool must_be_quick) {
    static const uint8_t kinds[][2] = {
        {SEGSIM_COMMAND_MODE, SEGSIM_COMMAND_DISPLAY | SEGSIM_DISPLAY_ON},
        {SEGSIM_COMMAND_DISPLAY, SEGSIM_COMMAND_DISPLAY},
        {SEGSIM_COMMAND_DATA, SEGSIM_COMMAND_DATA},
    };
    const uint8_t *pair = kinds[segsim_pick(tester, SEGSIM_COUNT(kinds))];
    segsim_begin_burst(tester, segsim_pick_phase(tester, must_be_quick));
    for (unsigned i = 0, count = 2 + segsim_pick(tester, 3); i < count; i++) {
        const unsigned valid = pair[0] == SEGSIM_COMMAND_DATA ? 0x3C : 0x3F;
        segsim_tester_command(tester, pair[i % 2] | (segsim_pick_byte(tester) & valid));
    }
}

static const segsim_weighted_action actions[] = {
    {any_command, 36, false},         {write_ram, 10, false},
    {segsim_read_keys, 8, true},      {burst, 7, false},
    {segsim_change_keys, 10, true},   {segsim_change_key_at_sample, 4, true},
    {segsim_wait_a_while, 18, false}, {segsim_toggle_lines, 5, false},
    {segsim_cycle_power, 2, false},
};

const segsim_family_stimulus segsim_tm16xx_stimulus = {
    .random = actions,
    .random_count = SEGSIM_COUNT(actions),
    .directed = segsim_tm16xx_directed,
    .directed_count = SEGSIM_TM16XX_DIRECTED_COUNT,
    .begin_episode = segsim_play_a_beep,
    .needs_slow_oscillator = segsim_follows_a_beep,
};
