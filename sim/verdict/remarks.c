#include "sim/verdict/remarks.h"

#include <string.h>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/module/board/glyphs.h"

#define SAY(...) segsim_append(remark, SEGSIM_REMARK_SIZE, __VA_ARGS__)

static const char learn_advice[] = "`segsim learn` works out a panel's wiring.";

static bool is_dark(const segsim_reading *reading) {
    const segsim_reading dark = {0};
    return memcmp(reading, &dark, sizeof dark) == 0;
}

static void say_why_dark(const segsim_module *module, char *remark) {
    const segsim_panel_check *panel = segsim_module_panel(module);
    if (panel->chip.display_on) {
        SAY("The panel is dark: the display is on, but %s.",
            segsim_panel_holds_data(panel) ? "the bits that are set reach no LED of this board"
                                           : "the host has left the RAM blank");
    } else if (panel->display_byte_count && !panel->wanted_on) {
        SAY("The panel is dark: command %s at %s turned the display off.",
            segsim_panel_display_command(panel).text,
            segsim_format_duration(panel->display_command_time).text);
    } else if (panel->display_byte_count) {
        SAY("The panel is dark: a change of mode turned the display off after command %s at %s.",
            segsim_panel_display_command(panel).text,
            segsim_format_duration(panel->display_command_time).text);
    } else if (panel->unknown_past) {
        SAY("The panel is shown dark: the capture does not say that the display was on.");
    } else {
        SAY("The panel is dark: the host has not turned the display on%s.",
            segsim_panel_holds_data(panel) ? "" : ", or set any bit of the RAM");
    }
}

static bool shows_unwritten_ram(const segsim_module *module, size_t digit, uint8_t pattern) {
    const segsim_board *board = segsim_module_board(module);
    unsigned addresses = 0;
    for (unsigned lit = pattern; lit; lit &= lit - 1) {
        const segsim_wiring wiring = board->digits[digit].segments[__builtin_ctz(lit)];
        addresses |= 1U << segsim_wiring_address(board->chip, wiring);
    }
    return addresses & ~(unsigned)segsim_module_written_ram(module);
}

/* The first digit whose pattern is no character, from 1; or 0. It looks either at the digits that
 * show unwritten RAM, or at the others. */
static size_t first_unreadable_digit(const segsim_module *module, const segsim_reading *reading,
                                     bool unwritten) {
    for (size_t i = 0; i < SEGSIM_MAX_DIGITS; i++) {
        if (strcmp(segsim_glyph_text(reading->digits[i]), "?") == 0 &&
            shows_unwritten_ram(module, i, reading->digits[i]) == unwritten) {
            return i + 1;
        }
    }
    return 0;
}

static size_t count_odd_digits(const segsim_reading *reading) {
    size_t count = 0;
    for (size_t i = 0; i < SEGSIM_MAX_DIGITS; i++) {
        count += !segsim_glyph_is_common(reading->digits[i]);
    }
    return count;
}

static bool are_reordered(const uint8_t *wanted, const uint8_t *shown, size_t count) {
    uint8_t times_wanted[UINT8_MAX + 1] = {0};
    uint8_t times_shown[UINT8_MAX + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        times_wanted[wanted[i]]++;
        times_shown[shown[i]]++;
    }
    return memcmp(times_wanted, times_shown, sizeof times_wanted) == 0 &&
           memcmp(wanted, shown, count) != 0;
}

bool segsim_remark_on_panel(const segsim_module *module, const segsim_symptoms *symptoms,
                            char remark[SEGSIM_REMARK_SIZE]) {
    const segsim_board *board = segsim_module_board(module);
    const segsim_tally *tally = &segsim_module_traffic(module)->tally;
    const segsim_reading reading = segsim_read_panel(board, segsim_module_frame(module));
    const size_t unreadable = first_unreadable_digit(module, &reading, false);
    const size_t unwritten = first_unreadable_digit(module, &reading, true);
    *remark = '\0';
    if (!segsim_tally_has_bytes(tally)) {
        SAY("No whole byte reached the %s, so the driver could not be checked.", board->chip->name);
    } else if (is_dark(&reading) && !segsim_module_panel(module)->flicker.lit) {
        say_why_dark(module, remark);
    } else if (are_reordered(symptoms->wanted_digits, symptoms->shown_digits,
                             symptoms->digit_count)) {
        SAY("The right digits are shown in other places, so the driver and this board disagree on "
            "the order of the digits.");
    } else if (symptoms->wrong_picture) {
        SAY("Nothing in the traffic explains the wrong picture: the %s shows what it was sent. "
            "Compare the driver's font and layout with the board's wiring.",
            board->chip->name);
    } else if (unreadable) {
        SAY("Digit %zu shows no character, and nothing in the traffic explains that. segsim cannot "
            "check %s. %s",
            unreadable,
            board->is_plain ? "how the panel is wired, as this board is only a stand-in: choose "
                              "yours with --board"
                            : "whether it is meant, or whether the driver's font suits this board",
            learn_advice);
        return true;
    } else if (unwritten) {
        SAY("Digit %zu shows no character, because its RAM was never written.%s", unwritten,
            board->is_plain ? " If your panel has no such digit, choose its board with --board."
                            : "");
    } else if (board->is_plain && segsim_module_panel(module)->unknown_past &&
               count_odd_digits(&reading) > 1) {
        SAY("The digits show unusual shapes, so the panel is probably not wired as this plain "
            "board is. %s",
            learn_advice);
        return true;
    } else if (is_dark(&reading)) {
        SAY("The RAM holds data, but this board shows none of it%s.",
            board->is_plain ? ": a plain board has only SEG1 to SEG8. Choose yours with --board"
                            : " yet");
        SAY(" %s", learn_advice);
        return true;
    }
    return false;
}

void segsim_remark_on_margin(const segsim_margin *margin, const segsim_spec *chip,
                             char remark[SEGSIM_REMARK_SIZE]) {
    const segsim_package *package = &chip->package;
    *remark = '\0';
    if (!margin->measured) {
        return;
    }
    SAY("The driver gives %s %s to rise, which through %s allows up to %s on the line.",
        segsim_line_name(chip, margin->line), segsim_format_duration(margin->time).text,
        segsim_format_resistance(margin->pull_up_ohms).text,
        segsim_format_capacitance(margin->capacitance_pf).text);
    if (!package->most_module_pf) {
        return;
    }
    SAY(" Many %s modules carry capacitors of %s to %s", chip->name,
        segsim_format_capacitance(package->least_module_pf).text,
        segsim_format_capacitance(package->most_module_pf).text);
    if (margin->capacitance_pf >= package->most_module_pf) {
        SAY(", and this driver is slow enough for them.");
    } else {
        SAY(", and %s may stay dark with this driver. Try yours with --capacitance.",
            margin->capacitance_pf < package->least_module_pf ? "any of them"
                                                              : "those above its limit");
    }
}
