#include "sim/verdict/verdict.h"

#include <string.h>

#include "sim/base/units.h"
#include "sim/verdict/causes.h"
#include "sim/verdict/foreign.h"
#include "sim/verdict/other_board.h"

/* A wrong beep changes neither picture nor keys, but it is not harmless. */
static const segsim_diagnostic_set about_sound =
    SEGSIM_DIAG_BIT(SEGSIM_DIAG_BUZZER_NOT_CLEARED) | SEGSIM_DIAG_BIT(SEGSIM_DIAG_BUZZER_CUT);

/* If one of these explains the traffic, it is not also tested for I2C. */
static const segsim_diagnostic_set misfits =
    SEGSIM_DIAG_BIT(SEGSIM_DIAG_SWAPPED_LINES) | SEGSIM_DIAG_BIT(SEGSIM_DIAG_WRONG_CHIP);

/* These are faults only if the host saw a symptom, such as a failed expectation. */
static void add_diagnostics_from_symptoms(const segsim_module *module,
                                          const segsim_symptoms *symptoms,
                                          segsim_diagnostics *diagnostics) {
    const segsim_panel_check *panel = segsim_module_panel(module);
    if (symptoms->moves_other_pins &&
        !segsim_tally_has_bytes(&segsim_module_traffic(module)->tally) &&
        !segsim_diagnostics_count(diagnostics, SEGSIM_DIAG_NO_TRANSACTION)) {
        SEGSIM_RAISE(
            diagnostics, SEGSIM_DIAG_NO_TRANSACTION, segsim_now(module),
            "No byte reaches the %s: the firmware sends on other pins than the mapped ones.",
            panel->board->chip->name);
    }
    if (symptoms->wrong_picture && panel->protocol->replacements &&
        !segsim_diagnostics_count(diagnostics, SEGSIM_DIAG_FIXED_ADDRESS_BURST)) {
        segsim_protocol_raise_burst(panel->protocol, diagnostics);
    }
    if (symptoms->was_off && !panel->chip.display_on && panel->display_byte_count &&
        segsim_panel_holds_data(panel) &&
        !segsim_diagnostics_count(diagnostics, SEGSIM_DIAG_DISPLAY_LEFT_OFF)) {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_DISPLAY_LEFT_OFF, panel->display_command_time,
                     "The RAM holds data, but command %s turned the display off and it stayed off.",
                     segsim_panel_display_command(panel).text);
    }
}

static void add_final_diagnostics(segsim_verdict *verdict, const segsim_module *module,
                                  const segsim_symptoms *symptoms) {
    segsim_diagnostics *diagnostics = &verdict->diagnostics;
    const segsim_misfit *misfit = &verdict->misfit;
    segsim_module_final_diagnostics(module, diagnostics);
    segsim_find_misfit(&verdict->misfit, module, diagnostics);
    if (!(diagnostics->raised & misfits) && !misfit->bits_reversed && !misfit->wires_change_bytes &&
        !misfit->speed_changes_bytes && (misfit->makes_sense || !misfit->releases_early)) {
        segsim_find_i2c_traffic(module, diagnostics);
    }
    add_diagnostics_from_symptoms(module, symptoms, diagnostics);
    segsim_diagnostic *left_off = segsim_diagnostics_get(diagnostics, SEGSIM_DIAG_DISPLAY_LEFT_OFF);
    if (left_off) {
        left_off->cure = segsim_family_of(segsim_module_board(module)->chip)->display_on_advice;
    }
    if (misfit->makes_sense) {
        segsim_find_other_board(module, symptoms, diagnostics);
    }
}

static unsigned find_trouble(const segsim_module *module, const segsim_symptoms *symptoms,
                             bool at_end) {
    const segsim_tally *tally = &segsim_module_traffic(module)->tally;
    const segsim_panel_check *panel = segsim_module_panel(module);
    const bool garbled = tally->sensible < tally->transactions || !segsim_tally_has_bytes(tally) ||
                         2 * tally->whole < tally->transactions;
    /* A host that only reads keys, or only clears the panel, is dark by choice. */
    const bool dark = at_end && !symptoms->checked && !panel->flicker.ever_lit &&
                      (garbled || (segsim_panel_holds_data(panel) && !panel->unknown_past));
    unsigned trouble = symptoms->wrong_picture || dark ? SEGSIM_TROUBLE_PICTURE : 0;
    trouble |= symptoms->wrong_keys ? SEGSIM_TROUBLE_KEYS : 0;
    return trouble | ((trouble && garbled) || symptoms->wrong_ack ? SEGSIM_TROUBLE_TRAFFIC : 0);
}

/* Moves the diagnostics of a set to the front, and keeps the order otherwise. */
static void move_to_front(segsim_diagnostics *diagnostics, segsim_diagnostic_set set) {
    segsim_diagnostic *list = diagnostics->list;
    size_t front = 0;
    for (size_t i = 0; i < diagnostics->count; i++) {
        if (set & SEGSIM_DIAG_BIT(list[i].id)) {
            const segsim_diagnostic moved = list[i];
            memmove(&list[front + 1], &list[front], (i - front) * sizeof *list);
            list[front++] = moved;
        }
    }
    for (size_t i = 0; i < diagnostics->count; i++) {
        diagnostics->index[list[i].id] = (uint8_t)i;
    }
}

static void rank_diagnostics(segsim_verdict *verdict, unsigned trouble) {
    segsim_diagnostics *diagnostics = &verdict->diagnostics;
    const segsim_explanation explanation = segsim_explain(diagnostics, trouble);
    verdict->has_cause = explanation.cause != SEGSIM_DIAG_COUNT;
    verdict->cause_is_certain = explanation.certain;
    verdict->followers = explanation.followers;
    verdict->harmless = 0;
    for (size_t i = 0; i < diagnostics->count; i++) {
        if (diagnostics->list[i].harm <= SEGSIM_HARM_UNLIKELY) {
            verdict->harmless |= SEGSIM_DIAG_BIT(diagnostics->list[i].id);
        }
    }
    verdict->harmless &=
        ~(explanation.followers | (explanation.certain ? 0 : explanation.suspects));
    if (verdict->has_cause) {
        move_to_front(diagnostics, explanation.followers);
        move_to_front(diagnostics, SEGSIM_DIAG_BIT(explanation.cause));
    }
}

void segsim_judge(segsim_verdict *verdict, const segsim_module *module,
                  const segsim_symptoms *symptoms, bool at_end) {
    if (at_end) {
        add_final_diagnostics(verdict, module, symptoms);
    } else {
        verdict->diagnostics = *segsim_module_diagnostics(module);
    }
    segsim_module_excuse_losses(module, &verdict->diagnostics);
    rank_diagnostics(verdict, find_trouble(module, symptoms, at_end));
    verdict->explains_symptom =
        verdict->has_cause && (symptoms->wrong_picture || symptoms->wrong_keys);
    /* An early release would be measured as a rise that the driver needs. */
    verdict->margin =
        verdict->misfit.releases_early ? (segsim_margin){0} : segsim_module_margin(module);
    verdict->doubts_board = segsim_remark_on_panel(module, symptoms, verdict->remark);
    verdict->all_clear = !verdict->diagnostics.count && !*verdict->remark &&
                         !symptoms->wrong_keys && !symptoms->wrong_picture &&
                         !segsim_module_mismatch(module, NULL);
    if (verdict->has_cause || (symptoms->checked && !symptoms->wrong_picture)) {
        *verdict->remark = '\0';
        verdict->doubts_board = false;
    }
}

const char *segsim_verdict_cause(const segsim_verdict *verdict) {
    return verdict->has_cause ? segsim_diagnostic_table[verdict->diagnostics.list[0].id].name
                              : NULL;
}

segsim_standing segsim_verdict_standing(const segsim_verdict *verdict, segsim_diagnostic_id id) {
    const segsim_diagnostic_set bit = SEGSIM_DIAG_BIT(id);
    if (verdict->has_cause && id == verdict->diagnostics.list[0].id) {
        return SEGSIM_STANDING_CAUSE;
    }
    if (verdict->followers & bit) {
        return SEGSIM_STANDING_FOLLOWER;
    }
    if (segsim_diagnostic_table[id].level == SEGSIM_LEVEL_ERROR) {
        return SEGSIM_STANDING_LIMIT;
    }
    return (verdict->harmless & ~about_sound & bit) ? SEGSIM_STANDING_HABIT : SEGSIM_STANDING_FAULT;
}
