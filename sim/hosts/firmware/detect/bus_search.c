/* Tries the pins that have moved as CLK, data and STB, and reads their recording as a bus. */
#include "sim/hosts/firmware/detect/bus_search.h"

#include "sim/base/text.h"

typedef struct candidate {
    segsim_chip_on_pins found;
    size_t score;
    double slack; /* of the average transfer */
} candidate;

typedef struct search {
    const segsim_pin_history *history;
    const segsim_chip_on_pins *known;
    size_t known_count;
    candidate best;
} search;

/* A transfer that selects a known chip is for that chip. */
static segsim_bus_summary sum_up(const search *in, const segsim_bus_wiring *bus,
                                 size_t most_transfers) {
    segsim_pin_set strobes = {0};
    for (size_t i = 0; i < in->known_count; i++) {
        const segsim_cpu_pin *pins = in->known[i].map.pins;
        if (segsim_same_cpu_pin(pins[SEGSIM_LINE_CLK], bus->map.pins[SEGSIM_LINE_CLK])) {
            segsim_pin_set_put(&strobes, pins[SEGSIM_LINE_STB], true);
        }
    }
    segsim_pin_set_put(&strobes, bus->map.pins[SEGSIM_LINE_STB], false);
    return segsim_sum_up_bus(in->history, bus, &strobes, most_transfers);
}

static bool fits_better(const candidate *a, const candidate *b) {
    return a->found.evidence != b->found.evidence ? a->found.evidence > b->found.evidence
                                                  : a->score > b->score;
}

static candidate best_chip(const search *in, const segsim_bus_summary *seen,
                           const segsim_bus_wiring *bus, bool reversed) {
    candidate best = {0};
    bool best_is_known = false;
    for (size_t i = 0; i < in->known_count + segsim_spec_count; i++) {
        const bool is_known = i < in->known_count;
        const segsim_spec *chip = is_known ? in->known[i].chip : segsim_specs[i - in->known_count];
        if (chip->bus != bus->kind || chip->acks != bus->acks) {
            continue;
        }
        const segsim_command_fit fit = segsim_fit_commands(seen, chip, reversed);
        const candidate next = {{chip, bus->map, fit.evidence, ""}, fit.score + seen->tidy, 0};
        if (fit.evidence && fits_better(&next, &best)) {
            best = next;
            best_is_known = is_known;
        } else if (fit.evidence && !fits_better(&best, &next) && !best_is_known) {
            segsim_append_item(best.found.alternatives, sizeof best.found.alternatives, chip->name);
        }
    }
    return best;
}

static candidate try_bus(const search *in, const segsim_bus_wiring *bus, size_t most_transfers) {
    const segsim_bus_summary seen = sum_up(in, bus, most_transfers);
    if (!segsim_is_nearly_all(seen.whole, seen.transfers)) {
        return (candidate){0};
    }
    const candidate right = best_chip(in, &seen, bus, false);
    const candidate reversed = best_chip(in, &seen, bus, true);
    candidate best = reversed.found.evidence > right.found.evidence ? reversed : right;
    best.slack = (double)seen.slack / (double)seen.transfers;
    return best;
}

/* A driver that starts well may go wrong later, as after its first key read. It still drives a
 * chip, and the verdict tells the fault. */
static candidate try_start_and_whole(const search *in, const segsim_bus_wiring *bus) {
    const candidate early = try_bus(in, bus, SEGSIM_FEW_TRANSFERS);
    /* There are many maps with STB, and no other device's transfers come first on the right one. */
    if (!early.found.evidence && bus->kind == SEGSIM_BUS_STROBE) {
        return early;
    }
    const candidate whole = try_bus(in, bus, SEGSIM_MANY_TRANSFERS);
    return !whole.found.evidence && early.found.evidence == SEGSIM_SURELY_A_CHIP ? early : whole;
}

static candidate try_framings(const search *in, const segsim_pin_map *map) {
    if (map->pins[SEGSIM_LINE_STB].mask) {
        return try_start_and_whole(in, &(segsim_bus_wiring){*map, SEGSIM_BUS_STROBE, false});
    }
    const candidate with_acks =
        try_start_and_whole(in, &(segsim_bus_wiring){*map, SEGSIM_BUS_TWO_WIRE, true});
    const candidate without =
        try_start_and_whole(in, &(segsim_bus_wiring){*map, SEGSIM_BUS_TWO_WIRE, false});
    return fits_better(&without, &with_acks) ? without : with_acks;
}

/* The line of a known chip that is on this pin, or SEGSIM_LINE_COUNT. */
static segsim_line known_job(const search *in, segsim_cpu_pin pin) {
    segsim_line line = SEGSIM_LINE_COUNT;
    for (size_t i = 0; i < in->known_count && line == SEGSIM_LINE_COUNT; i++) {
        line = segsim_line_on_pin(&in->known[i].map, pin);
    }
    return line;
}

/* An LED that is lit around each transfer frames it as STB does, but less tightly. So the least
 * slack wins. */
static void try_map(search *in, const segsim_pin_map *map) {
    bool has_new_pin = false;
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        has_new_pin |= map->pins[line].mask && known_job(in, map->pins[line]) == SEGSIM_LINE_COUNT;
    }
    if (!has_new_pin) {
        return;
    }
    const candidate next = try_framings(in, map);
    const segsim_chip_evidence best = in->best.found.evidence;
    if (next.found.evidence > best ||
        (best && next.found.evidence == best && next.slack < in->best.slack)) {
        in->best = next;
    }
}

/* Puts the line on the next pin from `*number` on that has no other job, and has moved enough. One
 * pulse of STB is a whole transfer. */
static bool next_pin(const search *in, segsim_pin_map *map, segsim_line line, unsigned *number) {
    const segsim_pin_set *active =
        line == SEGSIM_LINE_STB ? &in->history->moved : &in->history->toggled;
    map->pins[line] = (segsim_cpu_pin){0};
    while (*number < SEGSIM_CPU_PINS) {
        const segsim_cpu_pin pin = segsim_cpu_pin_at((*number)++);
        const segsim_line job = known_job(in, pin);
        if (segsim_pin_set_has(active, pin) && (job == line || job == SEGSIM_LINE_COUNT) &&
            segsim_line_on_pin(map, pin) == SEGSIM_LINE_COUNT) {
            map->pins[line] = pin;
            return true;
        }
    }
    return false;
}

static void try_data_pins(search *in, segsim_pin_map *map) {
    for (unsigned data = 0; next_pin(in, map, SEGSIM_LINE_DATA, &data);) {
        try_map(in, map);
    }
}

segsim_chip_on_pins segsim_find_chip_on_pins(const segsim_pin_history *history,
                                             const segsim_chip_on_pins *known, size_t known_count) {
    search in = {.history = history, .known = known, .known_count = known_count};
    segsim_pin_map map = {0};
    for (unsigned clock = 0; next_pin(&in, &map, SEGSIM_LINE_CLK, &clock);) {
        try_data_pins(&in, &map);
        for (unsigned select = 0; next_pin(&in, &map, SEGSIM_LINE_STB, &select);) {
            /* CLK and STB alone show whether the bytes are whole, which rules out most pairs. */
            const segsim_bus_summary seen = sum_up(
                &in, &(segsim_bus_wiring){map, SEGSIM_BUS_STROBE, false}, SEGSIM_FEW_TRANSFERS);
            if (segsim_is_nearly_all(seen.whole, seen.transfers)) {
                try_data_pins(&in, &map);
            }
        }
    }
    return in.best.found;
}

segsim_chip_on_pins segsim_chip_on_map(const segsim_pin_history *history,
                                       const segsim_pin_map *map) {
    return try_framings(&(search){.history = history}, map).found;
}

/* Each word has a register from 0 to 15 in its first byte, MSB first. Setting up takes several. */
static bool has_max7219_words(const segsim_bus_summary *seen) {
    size_t words = 0;
    for (size_t i = 0; i < seen->shape_count; i++) {
        if (seen->shapes[i].bytes % 2 == 0 && segsim_reversed(seen->shapes[i].first) < 16) {
            words += seen->shapes[i].count;
        }
    }
    return seen->shape_count >= 4 && segsim_is_nearly_all(words, seen->transfers);
}

bool segsim_finds_max7219(const segsim_pin_history *history) {
    const search in = {.history = history};
    segsim_bus_wiring bus = {.kind = SEGSIM_BUS_STROBE};
    for (unsigned clock = 0; next_pin(&in, &bus.map, SEGSIM_LINE_CLK, &clock);) {
        for (unsigned select = 0; next_pin(&in, &bus.map, SEGSIM_LINE_STB, &select);) {
            segsim_bus_summary seen = sum_up(&in, &bus, SEGSIM_FEW_TRANSFERS);
            for (unsigned data = 0; segsim_is_nearly_all(seen.whole, seen.transfers) &&
                                    next_pin(&in, &bus.map, SEGSIM_LINE_DATA, &data);) {
                seen = sum_up(&in, &bus, SEGSIM_FEW_TRANSFERS);
                if (has_max7219_words(&seen)) {
                    return true;
                }
            }
            bus.map.pins[SEGSIM_LINE_DATA] = (segsim_cpu_pin){0};
        }
    }
    return false;
}

static bool read_addresses(const segsim_pin_history *history, const segsim_pin_map *map,
                           segsim_i2c_bus *found) {
    const segsim_bus_summary seen =
        segsim_sum_up_bus(history, &(segsim_bus_wiring){*map, SEGSIM_BUS_TWO_WIRE, true},
                          &(segsim_pin_set){0}, SEGSIM_MANY_TRANSFERS);
    *found = (segsim_i2c_bus){map->pins[SEGSIM_LINE_CLK], map->pins[SEGSIM_LINE_DATA], 0, {0}};
    for (size_t i = 0; i < seen.shape_count; i++) {
        const unsigned address = segsim_reversed(seen.shapes[i].first) >> 1U;
        if (address >= SEGSIM_FIRST_I2C_ADDRESS && address <= SEGSIM_LAST_I2C_ADDRESS) {
            found->address_count += !found->addresses[address];
            found->addresses[address] = true;
        }
    }
    /* One transfer alone is often all there is, so it must not stand beside a broken one. */
    return found->address_count && 8 * (seen.transfers - seen.whole) <= seen.whole;
}

bool segsim_find_i2c_bus(const segsim_pin_history *history, const segsim_pin_set *taken,
                         segsim_i2c_bus *found) {
    const search in = {.history = history};
    segsim_pin_map map = {0};
    for (unsigned clock = 0; next_pin(&in, &map, SEGSIM_LINE_CLK, &clock);) {
        for (unsigned data = 0; next_pin(&in, &map, SEGSIM_LINE_DATA, &data);) {
            if (!segsim_pin_set_has(taken, map.pins[SEGSIM_LINE_CLK]) &&
                !segsim_pin_set_has(taken, map.pins[SEGSIM_LINE_DATA]) &&
                read_addresses(history, &map, found)) {
                return true;
            }
        }
    }
    return false;
}

void segsim_append_i2c_addresses(char *buffer, size_t size, const segsim_i2c_bus *bus) {
    const size_t most_listed = 8;
    const char *before = bus->address_count > 1 ? "addresses " : "address ";
    if (bus->address_count > most_listed) {
        segsim_append(buffer, size, "many addresses");
        return;
    }
    for (size_t address = 0; address < SEGSIM_COUNT(bus->addresses); address++) {
        if (bus->addresses[address]) {
            segsim_append(buffer, size, "%s%02zX", before, address);
            before = ", ";
        }
    }
}
