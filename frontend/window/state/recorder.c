#include "frontend/window/state/recorder.h"

#include <stdlib.h>
#include <string.h>

#include "frontend/window/state/folding.h"
#include "frontend/window/state/rehearsal.h"
#include "sim/input/embedded.h"
#include "sim/scenario/writer.h"

static bool is_in_use(const segsim_board_choice *choice, const segsim_board *in_use) {
    segsim_board board;
    segsim_error error;
    return segsim_load_board(&board, choice, NULL, &error) && board.chip == in_use->chip &&
           strcmp(board.name, in_use->name) == 0 && board.digit_count == in_use->digit_count &&
           board.led_count == in_use->led_count && board.key_count == in_use->key_count;
}

/* Whether this board, or with NULL the plain one, is in use. The chip is named only if need be. */
static bool try_board(const char *name, const segsim_board *in_use, segsim_scenario_head *head) {
    const bool has_own_chip = name && is_in_use(&(segsim_board_choice){.board = name}, in_use);
    head->board = name;
    head->chip = has_own_chip ? NULL : in_use->chip->name;
    return is_in_use(&(segsim_board_choice){.board = head->board, .chip = head->chip}, in_use);
}

/* A file in or below the scenario's folder is named from there, so that both can move. */
static const char *as_seen_from(const char *scenario, const char *file) {
    const size_t folder = (size_t)(strrchr(scenario, '/') - scenario) + 1;
    const char *inside = file + folder;
    return strncmp(file, scenario, folder) == 0 && strchr(inside, '.') ? inside : file;
}

static bool name_board(const segsim_session *session, const char *path, char file[PATH_MAX],
                       segsim_scenario_head *head, segsim_error *error) {
    const segsim_rig *rig = session->rig;
    const segsim_board *board = segsim_sim_board(rig->sim);
    for (size_t i = 0; i < rig->input_count; i++) {
        if (strcmp(rig->inputs[i], session->source.name) != 0 && realpath(rig->inputs[i], file) &&
            try_board(file, board, head)) {
            head->board = as_seen_from(path, file);
            return true;
        }
    }
    for (const segsim_embedded_file *each = segsim_builtin_boards; each->name; each++) {
        if (try_board(each->name, board, head)) {
            return true;
        }
    }
    return try_board(NULL, board, head) ||
           SEGSIM_FAIL(error, "%s: a recording cannot name this board; put it in a file of its own",
                       segsim_source_title(&session->source));
}

/* The host's fastest clock, so that every transaction fits in the time that it took, but none that
 * breaks the datasheet. */
static uint32_t bus_rate(const segsim_tape *tape, const segsim_spec *chip) {
    if (tape->shortest_clock > SEGSIM_MS) {
        return SEGSIM_DEFAULT_BUS_HZ;
    }
    return (uint32_t)(SEGSIM_SECOND / segsim_max(tape->shortest_clock, chip->ratings.clock_period));
}

static bool save(cJSON *steps, const segsim_scenario_head *head, const char *path,
                 segsim_error *error) {
    segsim_writer writer = {0};
    segsim_fold_repeats(steps);
    while (steps->child) {
        segsim_write_step(&writer, cJSON_DetachItemViaPointer(steps, steps->child));
    }
    cJSON_Delete(steps);
    const bool saved = segsim_writer_save(&writer, head, path, error);
    segsim_writer_free(&writer);
    return saved;
}

bool segsim_write_recording(segsim_session *session, const char *path, segsim_error *error) {
    const segsim_sim *sim = session->rig->sim;
    const segsim_board *board = segsim_sim_board(sim);
    const uint32_t bus_hz = bus_rate(&session->tape, board->chip);
    const segsim_sim_config config = {
        .board = board,
        .oscillator_hz = segsim_sim_oscillator_hz(sim),
        .ram_fill = session->tape.ram_fill,
        .seed = session->source.options.seed,
    };
    char name[PATH_MAX + 16];
    char board_file[PATH_MAX];
    snprintf(name, sizeof name, "Recorded from %s", segsim_source_title(&session->source));
    segsim_scenario_head head = {
        .name = name,
        .bus_hz = bus_hz == SEGSIM_DEFAULT_BUS_HZ ? 0 : bus_hz,
        .oscillator_hz =
            config.oscillator_hz == board->chip->oscillator_hz ? 0 : config.oscillator_hz,
        .ram_fill = config.ram_fill,
        .seed = config.seed,
    };
    segsim_rehearsed rehearsed;
    segsim_tape_mark_end(&session->tape);
    if (!name_board(session, path, board_file, &head, error) ||
        !segsim_rehearse(&session->tape, &config, bus_hz, &rehearsed, error)) {
        return false;
    }
    head.allowed = rehearsed.errors;
    if (rehearsed.pictures_missed) {
        segsim_transcript_say(&session->console.transcript, SEGSIM_VOICE_WARNING,
                              "The recording lacks %zu of the pictures shown: sending the same "
                              "bytes with correct timing does not give them.",
                              rehearsed.pictures_missed);
    }
    return save(rehearsed.steps, &head, path, error);
}
