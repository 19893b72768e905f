#include "sim/verdict/misfit.h"

#include "sim/base/text.h"
#include "sim/verdict/unframed.h"

enum {
    EDGES_OF_A_BYTE = 12 /* fewer can come from setting the pins up */
};

static bool makes_sense(const segsim_tally *tally) {
    const bool flawless = tally->whole && tally->whole == tally->transactions;
    return flawless || segsim_tally_is_clean(tally);
}

/* About one random byte in six is a sensible command. A rerun must do far better, on several
 * commands. */
static bool is_far_better(const segsim_tally *rerun, const segsim_tally *actual) {
    if (!segsim_tally_has_bytes(actual)) {
        return makes_sense(rerun);
    }
    const bool varied = __builtin_popcount(rerun->kinds) > 1;
    return varied && segsim_tally_is_clean(rerun) && rerun->whole >= 2 * actual->whole;
}

static void try_line_orders(segsim_misfit *misfit, const segsim_module *module,
                            const segsim_tally *actual) {
    enum {
        CLK = SEGSIM_LINE_CLK,
        DATA = SEGSIM_LINE_DATA,
        STB = SEGSIM_LINE_STB
    };
    static const uint8_t orders[][3] = {
        {DATA, CLK, STB}, {STB, DATA, CLK}, {CLK, STB, DATA}, {DATA, STB, CLK}, {STB, CLK, DATA}};
    segsim_rerun_setup setup = {.chip = segsim_module_board(module)->chip,
                                .order = segsim_lines_as_wired};
    const size_t count = setup.chip->bus == SEGSIM_BUS_STROBE ? SEGSIM_COUNT(orders) : 1;
    for (size_t i = 0; i < count && !misfit->lines_exchanged; i++) {
        for (size_t line = 0; line < SEGSIM_COUNT(orders[i]); line++) {
            setup.order.source[line] = orders[i][line];
        }
        const segsim_tally tally = segsim_rerun(module, &setup);
        misfit->lines_exchanged = is_far_better(&tally, actual);
        misfit->order = setup.order;
    }
}

static void add_fitting_chip(segsim_misfit *misfit, const segsim_spec *chip) {
    misfit->first_fit = misfit->first_fit ? misfit->first_fit : chip;
    segsim_append_item(misfit->fitting_chips, sizeof misfit->fitting_chips, chip->name);
}

static void try_other_chips(segsim_misfit *misfit, const segsim_module *module,
                            const segsim_tally *actual) {
    const segsim_spec *own = segsim_module_board(module)->chip;
    segsim_spec reversed = *own;
    reversed.msb_first = !own->msb_first;
    segsim_rerun_setup setup = {.chip = &reversed, .order = segsim_lines_as_wired};
    segsim_tally tally = segsim_rerun(module, &setup);
    misfit->bits_reversed = is_far_better(&tally, actual);
    for (size_t i = 0; i < segsim_spec_count; i++) {
        setup.chip = segsim_specs[i];
        if (!segsim_speak_alike(setup.chip, own)) {
            tally = segsim_rerun(module, &setup);
            if (is_far_better(&tally, actual)) {
                add_fitting_chip(misfit, setup.chip);
            }
        }
    }
}

/* A two-wire chip has no STB, so the trace has none to play to a strobe chip. */
static void try_strobe_chips(segsim_misfit *misfit, const segsim_module *module) {
    /* On a chip with no ACK, a driver that only forgets START and STOP sends the same. */
    const bool proves_chip = segsim_module_board(module)->chip->acks ||
                             segsim_tally_has_bytes(&segsim_module_traffic(module)->tally);
    for (size_t i = 0; i < segsim_spec_count; i++) {
        const segsim_spec *chip = segsim_specs[i];
        const bool fits = chip->bus == SEGSIM_BUS_STROBE &&
                          segsim_is_unframed_traffic(segsim_module_trace(module), chip);
        misfit->lacks_strobe |= fits;
        if (fits && proves_chip) {
            add_fitting_chip(misfit, chip);
        }
    }
}

static bool fits_with_last_bits_held(const segsim_module *module, segsim_rerun_setup setup) {
    if (!setup.chip->acks ||
        segsim_first_early_release(segsim_module_trace(module)) == SEGSIM_NEVER) {
        return false;
    }
    setup.holds_last_bit = true;
    const segsim_tally tally = segsim_rerun(module, &setup);
    return makes_sense(&tally);
}

static void run_again(segsim_misfit *misfit, const segsim_module *module, bool doubts_timing) {
    const segsim_spec *chip = segsim_module_board(module)->chip;
    segsim_rerun_setup setup = {.chip = chip, .order = segsim_lines_as_wired};
    const segsim_tally ideal = segsim_rerun(module, &setup);
    *misfit = (segsim_misfit){
        .trace_count = segsim_module_trace(module)->count,
        .makes_sense = makes_sense(&ideal),
    };
    misfit->releases_early = fits_with_last_bits_held(module, setup);
    if (doubts_timing) {
        /* Slow wires that only hide an early release change no byte that the host meant. */
        setup.holds_last_bit = misfit->releases_early;
        const uint64_t meant =
            misfit->releases_early ? segsim_rerun(module, &setup).fingerprint : ideal.fingerprint;
        setup.real_speed = true;
        const uint64_t at_speed = segsim_rerun(module, &setup).fingerprint;
        setup.real_wires = true;
        misfit->speed_changes_bytes = at_speed != meant;
        misfit->wires_change_bytes = segsim_rerun(module, &setup).fingerprint != at_speed;
    }
    if (misfit->makes_sense || misfit->releases_early) {
        return;
    }
    try_line_orders(misfit, module, &ideal);
    if (misfit->lines_exchanged) {
        return;
    }
    try_other_chips(misfit, module, &ideal);
    const bool finds_commands = 2 * ideal.sensible > ideal.transactions;
    if (chip->bus == SEGSIM_BUS_TWO_WIRE && !finds_commands && !*misfit->fitting_chips &&
        !misfit->bits_reversed) {
        try_strobe_chips(misfit, module);
    }
}

/* Every misfit needs traffic, so there is an event after the power-on state. */
static segsim_ns first_edge(const segsim_module *module) {
    return segsim_module_trace(module)->events[1].time;
}

static void raise_swapped_lines(const segsim_misfit *misfit, const segsim_module *module,
                                segsim_diagnostics *diagnostics) {
    const segsim_spec *chip = segsim_module_board(module)->chip;
    const char *names[SEGSIM_LINE_COUNT] = {NULL};
    char arrivals[128] = "";
    size_t moved = 0;
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        if (misfit->order.source[line] != line) {
            names[moved++] = segsim_line_name(chip, line);
            segsim_append(arrivals, sizeof arrivals, "%s%s is on %s", *arrivals ? ", " : "",
                          segsim_line_name(chip, line),
                          segsim_line_name(chip, misfit->order.source[line]));
        }
    }
    const segsim_ns time = first_edge(module);
    if (moved == 2) {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_SWAPPED_LINES, time,
                     "%s and %s are swapped: played again with the two exchanged, the traffic "
                     "makes sense to the %s.",
                     names[0], names[1], chip->name);
    } else {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_SWAPPED_LINES, time,
                     "All three lines are swapped: the traffic makes sense to the %s if %s.",
                     chip->name, arrivals);
    }
}

static void raise_bit_order(const segsim_misfit *misfit, const segsim_module *module,
                            segsim_diagnostics *diagnostics) {
    const segsim_spec *chip = segsim_module_board(module)->chip;
    if (!segsim_diagnostics_count(diagnostics, SEGSIM_DIAG_BIT_ORDER)) {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_BIT_ORDER,
                     segsim_module_traffic(module)->first_senseless,
                     "The traffic makes sense only with its bits reversed. The %s takes the %s "
                     "significant bit first.",
                     chip->name, chip->msb_first ? "most" : "least");
    }
    segsim_diagnostic *diagnostic = segsim_diagnostics_get(diagnostics, SEGSIM_DIAG_BIT_ORDER);
    if (*misfit->fitting_chips) {
        segsim_append(diagnostic->message, sizeof diagnostic->message, " As it is, it fits: %s.",
                      misfit->fitting_chips);
    }
}

static const char *describe_framing(const segsim_spec *fit, const segsim_spec *own) {
    if (fit->bus != own->bus) {
        return fit->bus == SEGSIM_BUS_STROBE
                   ? "Its bytes have no START or STOP, as for a chip with an STB line"
                   : "It frames its bytes with START and STOP, and not with STB";
    }
    if (fit->family != own->family) {
        return "Its commands are those of another family";
    }
    if (fit->acks == own->acks) {
        return fit->msb_first ? "It sends the most significant bit first"
                              : "It sends the least significant bit first";
    }
    return fit->acks ? "It gives each byte a ninth clock, for an ACK"
                     : "It gives each byte eight clocks, and none for an ACK";
}

static void raise_wrong_chip(const segsim_misfit *misfit, const segsim_module *module,
                             segsim_diagnostics *diagnostics) {
    const segsim_spec *own = segsim_module_board(module)->chip;
    const segsim_spec *fit = misfit->first_fit;
    SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_WRONG_CHIP, first_edge(module),
                 "The traffic makes no sense to the %s. %s. It fits: %s.", own->name,
                 describe_framing(fit, own), misfit->fitting_chips);
}

/* Rewords `partial-byte`. With `is_hidden`, the line rose too slowly for the chip to see a STOP. */
static void raise_early_release(const segsim_module *module, bool is_hidden,
                                segsim_diagnostics *diagnostics) {
    const segsim_spec *chip = segsim_module_board(module)->chip;
    const segsim_ns time = segsim_first_early_release(segsim_module_trace(module));
    if (!segsim_diagnostics_count(diagnostics, SEGSIM_DIAG_PARTIAL_BYTE)) {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_PARTIAL_BYTE, time, "%s", "");
    }
    segsim_diagnostic *cut = segsim_diagnostics_get(diagnostics, SEGSIM_DIAG_PARTIAL_BYTE);
    cut->time = time;
    cut->cure = "Pull the clock low first, and then release the data line for the ACK.";
    snprintf(cut->message, sizeof cut->message,
             "The host releases %s before the eighth clock falls. After a 0 bit that is a STOP, "
             "so the %s %s.",
             chip->data_pin, chip->name,
             is_hidden ? "would lose the byte if the line rose faster than it does here"
                       : "loses that byte and the rest of the transaction");
    segsim_diagnostic *slow = segsim_diagnostics_get(diagnostics, SEGSIM_DIAG_SLOW_EDGE);
    if (slow && is_hidden) {
        slow->cure = "First release the data line only after the eighth clock has fallen. Until "
                     "then, a faster line loses bytes.";
    }
}

/* Setting up the pins can move the data line, but only before the clock gets going. */
static bool is_data_stuck(const segsim_trace *trace) {
    size_t clock_edges = 0;
    for (size_t i = 1; i < trace->count; i++) {
        const unsigned changed = trace->events[i - 1].low ^ trace->events[i].low;
        clock_edges += (changed & SEGSIM_BUS_CLK) != 0;
        if ((changed & SEGSIM_BUS_DATA) && clock_edges > 2) {
            return false;
        }
    }
    return clock_edges >= EDGES_OF_A_BYTE;
}

static void check_stuck_data(const segsim_module *module, segsim_diagnostics *diagnostics) {
    const segsim_trace *trace = segsim_module_trace(module);
    const segsim_spec *chip = segsim_module_board(module)->chip;
    if (segsim_module_traffic(module)->tally.whole || !is_data_stuck(trace)) {
        return;
    }
    const bool low = trace->events[trace->count - 1].low & SEGSIM_BUS_DATA;
    if (!segsim_diagnostics_count(diagnostics, SEGSIM_DIAG_UNDRIVEN_DATA)) {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_UNDRIVEN_DATA, first_edge(module),
                     "%s runs, but %s stays %s, so the %s gets no command.", chip->clock_pin,
                     chip->data_pin, low ? "low" : "high", chip->name);
    }
}

static void check_no_transaction(const segsim_misfit *misfit, const segsim_module *module,
                                 segsim_diagnostics *diagnostics) {
    const segsim_trace *trace = segsim_module_trace(module);
    const segsim_spec *chip = segsim_module_board(module)->chip;
    const bool strobed = chip->bus == SEGSIM_BUS_STROBE;
    const size_t clock_edges = segsim_trace_edges(trace, SEGSIM_LINE_CLK);
    const size_t data_edges = segsim_trace_edges(trace, SEGSIM_LINE_DATA);
    const size_t strobe_edges = segsim_trace_edges(trace, SEGSIM_LINE_STB);
    if (clock_edges + data_edges + strobe_edges < EDGES_OF_A_BYTE) {
        return;
    }
    const char *reason =
        strobed ? "STB is never low for eight clocks"
                : "no START (data falling while the clock is high) has eight clocks after it";
    if (clock_edges <= 2) {
        reason = "the clock does not run";
    } else if (misfit->lacks_strobe) {
        reason = "its commands have no START before them, as if for a chip with an STB line";
    } else if (strobed && strobe_edges <= 1) {
        reason = "STB never falls to open a transaction";
    }
    SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_NO_TRANSACTION, first_edge(module),
                 "The lines move, but no whole byte reaches the %s: %s.", chip->name, reason);
}

void segsim_find_misfit(segsim_misfit *misfit, const segsim_module *module,
                        segsim_diagnostics *diagnostics) {
    const segsim_tally *tally = &segsim_module_traffic(module)->tally;
    const bool doubts_timing = diagnostics->raised & (SEGSIM_DIAG_BIT(SEGSIM_DIAG_SLOW_EDGE) |
                                                      SEGSIM_DIAG_BIT(SEGSIM_DIAG_FLOATING_LINE) |
                                                      SEGSIM_DIAG_BIT(SEGSIM_DIAG_CLOCK_PULSE));
    if (!doubts_timing && makes_sense(tally)) {
        *misfit = (segsim_misfit){.makes_sense = true};
        return;
    }
    if (misfit->trace_count != segsim_module_trace(module)->count) {
        run_again(misfit, module, doubts_timing);
    }
    /* Where transactions open and only lack bits, `partial-byte` says more. */
    const bool cuts_bytes =
        segsim_diagnostics_harm(diagnostics, SEGSIM_DIAG_PARTIAL_BYTE) == SEGSIM_HARM_CERTAIN;
    if (misfit->wires_change_bytes) {
        segsim_diagnostics_blame(diagnostics, SEGSIM_DIAG_SLOW_EDGE, SEGSIM_HARM_CERTAIN);
        segsim_diagnostics_blame(diagnostics, SEGSIM_DIAG_FLOATING_LINE, SEGSIM_HARM_CERTAIN);
    }
    if (misfit->speed_changes_bytes) {
        segsim_diagnostics_blame(diagnostics, SEGSIM_DIAG_CLOCK_PULSE, SEGSIM_HARM_CERTAIN);
    }
    if (misfit->releases_early) {
        misfit->makes_sense = !cuts_bytes;
        raise_early_release(module, !cuts_bytes, diagnostics);
    } else if (misfit->lines_exchanged) {
        raise_swapped_lines(misfit, module, diagnostics);
    } else if (misfit->bits_reversed) {
        raise_bit_order(misfit, module, diagnostics);
    } else if (*misfit->fitting_chips) {
        raise_wrong_chip(misfit, module, diagnostics);
    } else if (!misfit->makes_sense && !cuts_bytes) {
        check_stuck_data(module, diagnostics);
    }
    if (!segsim_tally_has_bytes(tally) && !misfit->makes_sense && !cuts_bytes) {
        check_no_transaction(misfit, module, diagnostics);
    }
}
