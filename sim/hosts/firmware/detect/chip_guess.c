#include "sim/hosts/firmware/detect/chip_guess.h"

#include <math.h>

#include "sim/base/memory_shortage.h"
#include "sim/base/text.h"
#include "sim/testbench/bus_master.h"

enum {
    TRANSFERS_TO_CHECK = 256
};

/* Costs are in points. Pictures can make up for no more than this many. */
static const double reach_of_pictures = 12;

/* How many kinds of misuse the chip's own checks find, when the bytes reach it with faultless
 * timing. */
static int count_misuses(const segsim_pin_history *history, const segsim_bus_wiring *bus,
                         const segsim_spec *chip, bool reversed) {
    const segsim_diagnostic_set misuses =
        SEGSIM_DIAG_BIT(SEGSIM_DIAG_BAD_ADDRESS) | SEGSIM_DIAG_BIT(SEGSIM_DIAG_ADDRESS_OVERFLOW) |
        SEGSIM_DIAG_BIT(SEGSIM_DIAG_UNDOCUMENTED_COMMAND) |
        SEGSIM_DIAG_BIT(SEGSIM_DIAG_SHORT_WRITE) | SEGSIM_DIAG_BIT(SEGSIM_DIAG_READ_OVERRUN);
    segsim_board board;
    segsim_error ignored;
    segsim_board_plain(&board, chip);
    segsim_module *module =
        segsim_module_create(&(segsim_module_config){.board = &board}, &ignored);
    if (!module) {
        segsim_note_memory_shortage();
        return 0;
    }
    segsim_master master;
    segsim_master_start(&master, chip, SEGSIM_DEFAULT_BUS_HZ);
    segsim_bus_reader reader = segsim_bus_reader_on(history, bus);
    segsim_transfer transfer;
    for (size_t n = 0; n < TRANSFERS_TO_CHECK && segsim_read_transfer(&reader, &transfer); n++) {
        for (size_t i = 0; i < transfer.count; i++) {
            transfer.bytes[i] = segsim_byte_as_meant(transfer.bytes[i], chip, reversed);
        }
        if (transfer.is_whole) {
            const size_t sent =
                segsim_kind_of(chip, *transfer.bytes) == SEGSIM_READS_KEYS ? 1 : transfer.count;
            segsim_master_begin(&master, module, transfer.bytes, sent, transfer.count - sent);
            segsim_master_run(&master, module, SEGSIM_MAX_TIME);
        }
    }
    const int count = __builtin_popcountll(segsim_module_diagnostics(module)->raised & misuses);
    segsim_module_destroy(module);
    return count;
}

typedef struct candidate {
    bool is_possible;
    bool reversed;
    double cost;
} candidate;

static candidate weigh_commands(const segsim_chip_query *query, const segsim_bus_wiring *bus,
                                const segsim_bus_summary *seen, size_t index, bool reversed) {
    const segsim_spec *chip = segsim_specs[index];
    const segsim_command_fit fit = segsim_fit_commands(seen, chip, reversed);
    if (!fit.evidence) {
        return (candidate){0};
    }
    const struct {
        bool holds;
        double cost;
    } rules[] = {
        {true, 12.0 * (double)fit.odd_shapes},
        {true, 3.0 * count_misuses(query->history, bus, chip, reversed)},
        {reversed, 4},
        {segsim_spec_has_modes(chip) && !fit.sets_mode, 3},
        {fit.has_odd_read, 3},
        {fit.has_whole_write, -2},
        {chip->is_uncommon, 3},
        {query->hints.chips >> index & 1, -4.5},
    };
    candidate weighed = {true, reversed, 0};
    for (size_t i = 0; i < SEGSIM_COUNT(rules); i++) {
        weighed.cost += rules[i].holds ? rules[i].cost : 0;
    }
    return weighed;
}

/* Returns the least cost. */
static double weigh_chips(const segsim_chip_query *query, const segsim_bus_wiring *bus,
                          size_t most_transfers, candidate *candidates) {
    const segsim_bus_summary seen =
        segsim_sum_up_bus(query->history, bus, &(segsim_pin_set){0}, most_transfers);
    const segsim_spec *only = query->only;
    only = only && only->bus == bus->kind && only->acks == bus->acks ? only : NULL;
    double least = INFINITY;
    for (size_t i = 0; i < segsim_spec_count; i++) {
        const segsim_spec *chip = segsim_specs[i];
        candidates[i] = (candidate){0};
        if (chip->bus != bus->kind || chip->acks != bus->acks || (only && chip != only) ||
            (!only && bus->map.pins[SEGSIM_LINE_DOUT].mask && !chip->has_dout)) {
            continue;
        }
        const candidate right = weigh_commands(query, bus, &seen, i, false);
        const candidate reversed = weigh_commands(query, bus, &seen, i, true);
        const bool is_reversed =
            reversed.is_possible && (!right.is_possible || reversed.cost < right.cost);
        candidates[i] = is_reversed ? reversed : right;
        least = candidates[i].is_possible ? fmin(least, candidates[i].cost) : least;
    }
    return least;
}

static segsim_chip_guess try_chip(const segsim_chip_query *query, const segsim_bus_wiring *bus,
                                  const segsim_spec *chip, bool reversed) {
    segsim_picture_list pictures;
    segsim_list_pictures(query->history, query->end, bus, chip, reversed, &pictures);
    return (segsim_chip_guess){chip,
                               segsim_guess_board(&pictures, chip, &query->hints),
                               pictures.first_write,
                               pictures.first_light,
                               pictures.lights_digits,
                               ""};
}

segsim_chip_guess segsim_guess_chip(const segsim_chip_query *query,
                                    const segsim_chip_on_pins *found) {
    const segsim_bus_wiring bus = segsim_bus_of(found);
    candidate candidates[8 * sizeof query->hints.chips];
    double least = weigh_chips(query, &bus, SEGSIM_MANY_TRANSFERS, candidates);
    if (isinf(least)) {
        least = weigh_chips(query, &bus, SEGSIM_FEW_TRANSFERS, candidates);
    }
    segsim_chip_guess best = {0};
    double best_cost = INFINITY;
    for (size_t i = 0; i < segsim_spec_count; i++) {
        candidate *next = &candidates[i];
        next->is_possible &= next->cost < least + reach_of_pictures;
        if (!next->is_possible) {
            continue;
        }
        const segsim_chip_guess guess = try_chip(query, &bus, segsim_specs[i], next->reversed);
        next->cost -= fmax(0, fmin(2 * guess.board.legibility + 4, reach_of_pictures));
        next->cost -= guess.board.has_modules ? 0.5 : 0;
        if (next->cost < best_cost) {
            best = guess;
            best_cost = next->cost;
        }
    }
    if (!best.chip) {
        return try_chip(query, &bus, found->chip, false);
    }
    for (size_t i = 0; i < segsim_spec_count; i++) {
        if (candidates[i].is_possible && segsim_specs[i] != best.chip &&
            candidates[i].cost < best_cost + (segsim_specs[i]->is_uncommon ? 1 : 2.5)) {
            segsim_append(best.alternatives, sizeof best.alternatives, "%s--chip %s",
                          *best.alternatives ? ", " : "", segsim_specs[i]->name);
        }
    }
    return best;
}
