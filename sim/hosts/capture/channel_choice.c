#include "sim/hosts/capture/channel_choice.h"

#include <ctype.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/questions.h"

enum {
    CONVINCING = 8, /* sensible transactions */
    MOST_DROPPED = 8,
};

/* Puts the module's --module flag, if it has one, before the error. Always false. */
static bool locate_module(const segsim_capture_module *module, segsim_error *error) {
    return module->flag_value && SEGSIM_FAIL_AT(error, "--module %.200s", module->flag_value);
}

static bool user_chose_nothing(const segsim_capture_plan *plan) {
    return plan->module_count == 1 && !plan->modules->chip && !plan->modules->map_text;
}

static bool has_clock_and_data(const segsim_channel_map *map) {
    return map->of[SEGSIM_LINE_CLK] && map->of[SEGSIM_LINE_DATA];
}

static bool is_complete(const segsim_channel_map *map, const segsim_spec *chip) {
    return has_clock_and_data(map) &&
           (map->of[SEGSIM_LINE_STB] || (chip && chip->bus == SEGSIM_BUS_TWO_WIRE));
}

/* Whether one circuit could have a chip on each: no channel has two jobs, and the two do not hear
 * each other's commands. */
static bool can_coexist(const segsim_channel_map *a, const segsim_channel_map *b) {
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        if (a->of[line] & segsim_channel_map_channels(b) & ~b->of[line]) {
            return false;
        }
    }
    const segsim_channel_set strobes = a->of[SEGSIM_LINE_STB] | b->of[SEGSIM_LINE_STB];
    return a->of[SEGSIM_LINE_CLK] != b->of[SEGSIM_LINE_CLK] ||
           a->of[SEGSIM_LINE_DATA] != b->of[SEGSIM_LINE_DATA] || __builtin_popcountll(strobes) == 2;
}

static bool is_same_bus(const segsim_channel_map *a, const segsim_channel_map *b) {
    return memcmp(a->of, b->of, SEGSIM_LINE_DOUT * sizeof *a->of) == 0;
}

/* The bus that is played goes first. */
static void add_found_chip(segsim_capture_plan *plan, const segsim_channel_map *map) {
    for (size_t i = 0; i < plan->found_count; i++) {
        if (!can_coexist(&plan->found[i].map, map)) {
            return;
        }
    }
    const segsim_fit fit = segsim_fit_bus(&plan->buffered.samples, map, plan->options->host_drive);
    if (fit.best && plan->found_count < SEGSIM_MAX_MODULES) {
        const size_t place = is_same_bus(map, plan->maps) ? 0 : plan->found_count;
        plan->found[plan->found_count++] = plan->found[place];
        plan->found[place] = (segsim_found_chip){fit.best, *map};
    }
}

/* A chip's scan, as in segsim's own VCD, can frame transfers just as STB does. */
static segsim_channel_set all_but_led_outputs(const segsim_reader *reader) {
    segsim_channel_set others = 0;
    for (segsim_channel_set left = reader->kept; left;) {
        const unsigned channel = segsim_take_channel(&left);
        const segsim_signal *signal = reader->watched[channel].signal;
        const char *name = signal->name + signal->leaf;
        const char *seg = segsim_after_prefix(name, "SEG");
        const char *number = seg ? seg : segsim_after_prefix(name, "GRID");
        others |= number && isdigit((unsigned char)*number) ? 0 : segsim_channel_bit(channel);
    }
    return others;
}

/* Lists the chips that have traffic, unless there is only the bus that is played. The lines' names
 * play no part in this. */
static bool find_all_chips(segsim_capture_plan *plan, segsim_error *error) {
    segsim_bus_query query = {.host_drive = plan->options->host_drive};
    query.allowed.of[SEGSIM_LINE_STB] = all_but_led_outputs(plan->buffered.reader);
    segsim_bus_candidates found;
    if (!segsim_find_buses(&plan->buffered, &query, &found, error)) {
        return false;
    }
    const bool is_alone = found.count == 1 && is_same_bus(&found.list->map, plan->maps);
    for (size_t i = 0; !is_alone && i < found.count; i++) {
        segsim_channel_map map = found.list[i].map;
        map.of[SEGSIM_LINE_DOUT] = segsim_find_dout(&plan->buffered, &query, &found.list[i]);
        add_found_chip(plan, &map);
    }
    return true;
}

bool segsim_refuse_traffic(segsim_capture_plan *plan, const char *channels, segsim_error *error) {
    if (!plan->found_count && has_clock_and_data(plan->maps) && !find_all_chips(plan, error)) {
        return false;
    }
    const segsim_found_chip *found = plan->found;
    if (plan->found_count && !is_same_bus(&found->map, plan->maps)) {
        segsim_ask_which_found_chip(plan);
        return SEGSIM_FAIL(error,
                           "no chip fits the traffic on %s, but the %s fits with %s; add that, or "
                           "if lines may be swapped on the board, name the chip with --chip",
                           channels, found->chip->name,
                           segsim_channel_map_flag(plan->buffered.reader, NULL, &found->map).text);
    }
    segsim_ask_for_chip(plan, 0, NULL);
    const segsim_other_traffic other = *plan->other_traffic.text
                                           ? plan->other_traffic
                                           : segsim_describe_other_traffic(&plan->buffered);
    return SEGSIM_FAIL(error,
                       "no chip fits the traffic on %s: %s; if it is meant for one, name the chip "
                       "with --chip and the channels with --map to see what is wrong",
                       channels, other.text);
}

static bool is_taken(const segsim_capture_plan *plan, const segsim_channel_map *map) {
    for (size_t i = 0; i < plan->module_count; i++) {
        if (is_complete(&plan->maps[i], plan->modules[i].chip) &&
            is_same_bus(map, &plan->maps[i])) {
            return true;
        }
    }
    return false;
}

/* Leaves out the buses that a module is on already. If the user named no chip, it also leaves out
 * those that no chip fits. */
static bool find_free_buses(const segsim_capture_plan *plan, const segsim_bus_query *query,
                            segsim_bus_candidates *found, segsim_error *error) {
    if (!segsim_find_buses(&plan->buffered, query, found, error)) {
        return false;
    }
    size_t kept = 0;
    for (size_t i = 0; i < found->count; i++) {
        const segsim_channel_map *map = &found->list[i].map;
        if (!is_taken(plan, map) &&
            (query->chip || segsim_bus_has_chip(&plan->buffered.samples, map, query->host_drive))) {
            found->list[kept++] = found->list[i];
        }
    }
    found->count = kept;
    return true;
}

/* A busy channel, such as a system clock, can fill the prefix before the bus has said enough. This
 * gives that channel, or none. With several modules it could be another's clock. */
static segsim_channel_set channel_to_drop(const segsim_capture_plan *plan,
                                          const segsim_bus_candidates *found) {
    const segsim_bus_candidate *best = found->count ? found->list : NULL;
    if (plan->buffered.reader->ended || plan->module_count > 1 ||
        (best && best->trial.tally.sensible >= CONVINCING)) {
        return 0;
    }
    const bool is_bus = best && segsim_tally_is_clean(&best->trial.tally);
    return found->busiest & ~segsim_channel_map_channels(plan->maps) &
           ~(is_bus ? segsim_channel_map_channels(&best->map) : 0);
}

static bool search(segsim_capture_plan *plan, const segsim_bus_query *query,
                   segsim_bus_candidates *found, segsim_error *error) {
    segsim_sample_buffer *buffered = &plan->buffered;
    for (int dropped = 0; find_free_buses(plan, query, found, error); dropped++) {
        if (!found->count && !*plan->other_traffic.text) {
            plan->other_traffic = segsim_describe_other_traffic(buffered);
        }
        const segsim_channel_set drop = channel_to_drop(plan, found);
        if (!drop || dropped == MOST_DROPPED) {
            return true;
        }
        if (!segsim_sample_buffer_keep(buffered, buffered->reader->kept & ~drop, error)) {
            return false;
        }
    }
    return false;
}

/* In a dump of a whole design, "clk" is seldom the bus's clock. False if there was none to forget.
 */
static bool forget_usual_names(segsim_naming *naming) {
    bool forgot = false;
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        if (naming->candidates.of[line] && !naming->mapped[line]) {
            naming->candidates.of[line] = 0;
            forgot = true;
        }
    }
    return forgot;
}

static bool is_ambiguous(const segsim_capture_plan *plan, const segsim_bus_candidates *found) {
    const segsim_bus_candidate *best = &found->list[0];
    const segsim_bus_candidate *second = &found->list[1];
    if (found->count < 2 || (user_chose_nothing(plan) && can_coexist(&best->map, &second->map))) {
        return false;
    }
    const bool best_is_clear =
        segsim_tally_is_clean(&best->trial.tally) ||
        2 * segsim_trial_score(&second->trial) <= segsim_trial_score(&best->trial);
    return segsim_tally_is_clean(&second->trial.tally) || !best_is_clear;
}

static const char *map_flag_of(const segsim_capture_module *module) {
    return module->flag_value ? "BOARD@" : "--map ";
}

static bool refuse_ambiguous(const segsim_capture_plan *plan, const segsim_capture_module *module,
                             const segsim_bus_candidates *found, segsim_error *error) {
    const segsim_reader *reader = plan->buffered.reader;
    const bool are_two_chips = can_coexist(&found->list[0].map, &found->list[1].map);
    return SEGSIM_FAIL(error, "the bus could be %s or %s; choose with %sMAP from the channels %s%s",
                       segsim_describe_channel_map(reader, &found->list[0].map).text,
                       segsim_describe_channel_map(reader, &found->list[1].map).text,
                       map_flag_of(module), segsim_list_channels(reader).text,
                       are_two_chips ? ", or give each chip a --module BOARD@MAP" : "");
}

static bool refuse_missing_bus(segsim_capture_plan *plan, size_t index, segsim_error *error) {
    const segsim_capture_module *module = &plan->modules[index];
    const segsim_channel_text channels = segsim_list_channels(plan->buffered.reader);
    if (!module->chip) {
        return segsim_refuse_traffic(plan, channels.text, error);
    }
    segsim_ask_for_wiring(plan, index);
    if (has_clock_and_data(&plan->maps[index])) {
        return SEGSIM_FAIL(error,
                           "the %s needs STB, and none of the channels %s is named so or acts so; "
                           "name it with %sSTB=CHANNEL, or choose a two-wire chip",
                           module->chip->name, channels.text, map_flag_of(module));
    }
    return SEGSIM_FAIL(error,
                       "neither names nor signals show the %s's bus among the channels %s; say "
                       "which is which with %sCLK=CHANNEL,DIO=CHANNEL%s",
                       module->chip->name, channels.text, map_flag_of(module),
                       module->chip->bus == SEGSIM_BUS_TWO_WIRE ? "" : ",STB=CHANNEL");
}

/* Fails if the user's chip has no bus that a chip fits, and the other kind of bus has one. */
static bool check_kind_of_bus(const segsim_capture_plan *plan, size_t index,
                              const segsim_bus_query *asked, const segsim_bus_candidates *found,
                              segsim_error *error) {
    const segsim_samples *prefix = &plan->buffered.samples;
    if (found->count && (segsim_tally_is_clean(&found->list->trial.tally) ||
                         segsim_bus_has_chip(prefix, &found->list->map, asked->host_drive))) {
        return true;
    }
    const segsim_bus_query query = {.host_drive = asked->host_drive, .allowed = asked->allowed};
    segsim_bus_candidates others;
    if (!find_free_buses(plan, &query, &others, error)) {
        return false;
    }
    const segsim_channel_map *map = &others.list->map;
    if (!others.count || segsim_channel_map_bus(map) == asked->chip->bus) {
        return true;
    }
    const segsim_fit fit = segsim_fit_bus(prefix, map, asked->host_drive);
    const bool strobed = asked->chip->bus == SEGSIM_BUS_STROBE;
    if (!fit.best) {
        return true;
    }
    segsim_ask_for_chip(plan, index, fit.best);
    return SEGSIM_FAIL(error,
                       "the %s %s, and the traffic on %s %s; it fits %s%s%s instead, so choose one "
                       "of those",
                       asked->chip->name, strobed ? "needs STB" : "has a two-wire bus",
                       segsim_describe_channel_map(plan->buffered.reader, map).text,
                       strobed ? "is for a two-wire chip" : "is framed by STB", fit.best->name,
                       *fit.equals ? ", " : "", fit.equals);
}

static bool detect_channels(segsim_capture_plan *plan, size_t index, segsim_error *error) {
    segsim_capture_module *module = &plan->modules[index];
    segsim_channel_map *map = &plan->maps[index];
    const bool has_two_names = has_clock_and_data(map);
    segsim_bus_query query = {.chip = module->chip,
                              .needs_strobe = module->naming.mapped[SEGSIM_LINE_STB],
                              .host_drive = plan->options->host_drive};
    segsim_bus_candidates found;
    do {
        *map = segsim_channel_map_by_name(&module->naming);
        query.allowed = module->naming.candidates;
        if (!search(plan, &query, &found, error)) {
            return false;
        }
    } while (!found.count && !has_two_names && forget_usual_names(&module->naming));
    if (module->chip && !check_kind_of_bus(plan, index, &query, &found, error)) {
        return false;
    }
    if (!found.count) {
        /* With these two names and no STB, the traffic is still tried on the two-wire chips. */
        return (!module->chip && has_two_names) || refuse_missing_bus(plan, index, error);
    }
    if (is_ambiguous(plan, &found)) {
        segsim_ask_which_bus(plan, index, &found);
        return refuse_ambiguous(plan, module, &found, error);
    }
    const segsim_channel_map named = *map;
    *map = found.list->map;
    map->of[SEGSIM_LINE_DOUT] = named.of[SEGSIM_LINE_DOUT]
                                    ? named.of[SEGSIM_LINE_DOUT]
                                    : segsim_find_dout(&plan->buffered, &query, found.list);
    module->channels_detected =
        segsim_channel_map_channels(map) & ~segsim_channel_map_channels(&named);
    return true;
}

static bool name_channels(segsim_capture_plan *plan, segsim_error *error) {
    segsim_reader *reader = plan->buffered.reader;
    for (size_t i = 0; i < plan->module_count; i++) {
        segsim_capture_module *module = &plan->modules[i];
        if (!segsim_read_channel_map(reader, module->map_text, module->chip, &module->naming,
                                     error)) {
            return module->flag_value ? locate_module(module, error)
                                      : SEGSIM_FAIL_AT(error, "--map");
        }
    }
    for (size_t i = 0; i < plan->module_count; i++) {
        segsim_find_usual_names(reader, plan->modules[i].chip, &plan->modules[i].naming);
        plan->maps[i] = segsim_channel_map_by_name(&plan->modules[i].naming);
    }
    segsim_watch_other_channels(reader);
    return true;
}

bool segsim_choose_channels(segsim_capture_plan *plan, segsim_error *error) {
    segsim_sample_buffer *buffered = &plan->buffered;
    if (!name_channels(plan, error)) {
        return false;
    }
    bool looks_at_all = user_chose_nothing(plan);
    for (size_t i = 0; i < plan->module_count; i++) {
        looks_at_all |= !is_complete(&plan->maps[i], plan->modules[i].chip);
    }
    const segsim_channel_set all =
        UINT64_MAX >> (SEGSIM_MAX_WATCHED - buffered->reader->watched_count);
    if (looks_at_all && !segsim_sample_buffer_keep(buffered, all, error)) {
        return false;
    }
    segsim_channel_set used = 0;
    for (size_t i = 0; i < plan->module_count; i++) {
        if (!is_complete(&plan->maps[i], plan->modules[i].chip) &&
            !detect_channels(plan, i, error)) {
            return locate_module(&plan->modules[i], error);
        }
        used |= segsim_channel_map_channels(&plan->maps[i]);
    }
    const bool may_hold_more =
        user_chose_nothing(plan) && (all & ~used) && (segsim_active_channels(buffered) & ~used);
    return (!may_hold_more || find_all_chips(plan, error)) &&
           ((looks_at_all && used == all) || segsim_sample_buffer_keep(buffered, used, error));
}
