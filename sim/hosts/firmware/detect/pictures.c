#include "sim/hosts/firmware/detect/pictures.h"

#include <string.h>

#include "sim/base/memory_shortage.h"
#include "sim/base/text.h"
#include "sim/module/board/board_file.h"
#include "sim/module/board/embedded.h"
#include "sim/verdict/legibility.h"

enum {
    MOST_BOARDS = 8
};

/* A picture that stays for longer than this tells no more. */
static const segsim_ns longest_weight = 500 * SEGSIM_MS;
/* One that stays for less is on the way to another. */
static const segsim_ns settling_time = 20 * SEGSIM_MS;
/* Enough to choose between a colon and a point, and no more. */
static const double worth_of_faint_hint = 0.4;

typedef struct lasting_picture {
    struct segsim_lasting_picture picture;
    segsim_ns since;
} lasting_picture;

static bool is_dark(const uint16_t *lit) {
    static const uint16_t dark[SEGSIM_MAX_GRIDS];
    return memcmp(lit, dark, sizeof dark) == 0;
}

static void keep(segsim_picture_list *pictures, const struct segsim_lasting_picture *picture) {
    struct segsim_lasting_picture *briefest = pictures->list;
    for (size_t i = 0; i < pictures->count; i++) {
        struct segsim_lasting_picture *kept = &pictures->list[i];
        if (memcmp(kept->lit, picture->lit, sizeof kept->lit) == 0) {
            kept->lasted += picture->lasted;
            return;
        }
        briefest = kept->lasted < briefest->lasted ? kept : briefest;
    }
    if (pictures->count < SEGSIM_KEPT_PICTURES) {
        pictures->list[pictures->count++] = *picture;
    } else if (briefest->lasted < picture->lasted) {
        *briefest = *picture;
    }
}

static void end_picture(segsim_picture_list *pictures, lasting_picture *present, segsim_ns now) {
    struct segsim_lasting_picture *picture = &present->picture;
    picture->lasted = now - present->since + 1;
    present->since = now;
    if (!is_dark(picture->lit)) {
        keep(pictures, picture);
    }
    if (picture->lasted >= settling_time) {
        memcpy(picture->before, picture->lit, sizeof picture->lit);
    }
}

/* Returns what the transfer asks for. */
static segsim_command_kind send(segsim_engine *engine, const segsim_transfer *transfer,
                                bool reversed) {
    const segsim_spec *chip = engine->spec;
    const uint8_t command = segsim_byte_as_meant(transfer->bytes[0], chip, reversed);
    const segsim_command_kind kind = segsim_kind_of(chip, command);
    if (!transfer->is_whole || kind == SEGSIM_READS_KEYS ||
        !segsim_command_is_sensible(chip, command)) {
        return SEGSIM_DOES_NOTHING;
    }
    segsim_messages messages = {0};
    const size_t count = segsim_min(transfer->count - 1, SEGSIM_MAX_RAM);
    uint8_t *data = segsim_add_message(&messages, command, count);
    for (size_t i = 0; i < count; i++) {
        data[i] = segsim_byte_as_meant(transfer->bytes[1 + i], chip, reversed);
    }
    segsim_engine_preload(engine, &messages, SEGSIM_BUS_IDLE);
    return kind;
}

static void play(segsim_bus_reader *reader, segsim_engine *engine, bool reversed, segsim_ns end,
                 segsim_picture_list *pictures) {
    lasting_picture present = {0};
    segsim_ns first_data = SEGSIM_NEVER;
    segsim_transfer transfer;
    while (segsim_read_transfer(reader, &transfer)) {
        if (send(engine, &transfer, reversed) == SEGSIM_WRITES_RAM) {
            pictures->first_write = segsim_min(pictures->first_write, transfer.end);
            pictures->longest_write = segsim_max(pictures->longest_write, transfer.count - 1);
        }
        const segsim_registers registers = engine->ops->registers(engine);
        uint16_t lit[SEGSIM_MAX_GRIDS] = {0};
        bool on_digits = false;
        for (size_t grid = 0; grid < engine->spec->max_grids; grid++) {
            lit[grid] = segsim_ram_row(registers.ram, engine->spec, grid);
            on_digits |= (uint8_t)lit[grid] != 0;
        }
        if (memcmp(lit, present.picture.lit, sizeof lit) != 0) {
            end_picture(pictures, &present, transfer.end);
            memcpy(present.picture.lit, lit, sizeof lit);
        }
        if (!is_dark(lit)) {
            pictures->lights_digits |= on_digits;
            segsim_ns *first =
                registers.display_on && on_digits ? &pictures->first_light : &first_data;
            *first = segsim_min(*first, transfer.end);
        }
    }
    end_picture(pictures, &present, segsim_max(end, present.since));
    if (pictures->first_light == SEGSIM_NEVER) {
        pictures->first_light = first_data;
    }
}

void segsim_list_pictures(const segsim_pin_history *history, segsim_ns end,
                          const segsim_bus_wiring *bus, const segsim_spec *chip, bool reversed,
                          segsim_picture_list *pictures) {
    static const uint8_t cleared[SEGSIM_MAX_RAM];
    pictures->count = pictures->longest_write = 0;
    pictures->lights_digits = false;
    pictures->first_write = pictures->first_light = SEGSIM_NEVER;
    segsim_bus_reader reader = segsim_bus_reader_on(history, bus);
    for (segsim_line line = 0; line < SEGSIM_LINE_DOUT; line++) {
        if (bus->map.pins[line].mask) {
            reader.end =
                segsim_min(reader.end, segsim_pin_history_unbroken(history, bus->map.pins[line]));
        }
    }
    if (reader.end < history->count || reader.end == history->capacity) {
        end = history->samples[reader.end - 1].time;
    }
    segsim_error ignored;
    segsim_engine *engine = segsim_model_engine(chip, &ignored);
    if (engine) {
        engine->ops->power_on(engine, cleared, SEGSIM_BUS_IDLE);
        play(&reader, engine, reversed, end, pictures);
    } else {
        segsim_note_memory_shortage();
    }
    segsim_engine_destroy(engine);
}

static double mean_legibility(const segsim_picture_list *pictures, const segsim_board *board) {
    segsim_frame frame = {0};
    segsim_frame before = {0};
    double sum = 0;
    double weights = 0;
    for (size_t i = 0; i < pictures->count; i++) {
        const double weight = (double)segsim_min(pictures->list[i].lasted, longest_weight);
        memcpy(frame.lit, pictures->list[i].lit, sizeof frame.lit);
        memcpy(before.lit, pictures->list[i].before, sizeof before.lit);
        sum += weight * segsim_legibility(board, &frame, &before);
        weights += weight;
    }
    return pictures->count ? sum / weights : 0;
}

/* Whether a place that has no LED on the board is ever lit for long. Even one such picture counts,
 * since the board would lose it. */
static bool loses_light(const segsim_picture_list *pictures, const segsim_board *board) {
    segsim_frame frame = {0};
    for (size_t i = 0; i < pictures->count; i++) {
        memcpy(frame.lit, pictures->list[i].lit, sizeof frame.lit);
        if (pictures->list[i].lasted >= settling_time && segsim_loses_light(board, &frame)) {
            return true;
        }
    }
    return false;
}

/* Ready-made modules with a digit on each grid are the most common. */
static double score_board(const segsim_picture_list *pictures, const segsim_board *board) {
    double handicap = 0.001 * (double)segsim_count_board_leds(board);
    if (board->is_plain) {
        handicap += 0.75;
    } else if (board->digit_count && segsim_digit_common(board->digits).is_seg) {
        handicap += 1;
    } else if (board->matrix_count) {
        handicap += 0.25;
    }
    return mean_legibility(pictures, board) - handicap - (loses_light(pictures, board) ? 0.5 : 0);
}

/* Any picture scores 0 on a matrix, so that needs more help. A program may also mention a board in
 * code that it does not use, and then writes too few digits for it. */
static double worth_of_hint(const segsim_picture_list *pictures, const segsim_board *board,
                            segsim_hint_strength hint) {
    if (hint != SEGSIM_CLEAR_HINT) {
        return hint == SEGSIM_FAINT_HINT ? worth_of_faint_hint : 0;
    }
    if (board->matrix_count) {
        return 5;
    }
    return pictures->longest_write > 1 && pictures->longest_write < board->digit_count ? 0 : 1.5;
}

/* Few people build these, and their pictures are easily mistaken for those of a common module. */
static bool needs_hint(const char *board) {
    return strcmp(board, "tm1637-matrix") == 0 || strcmp(board, "tm1638-anode") == 0;
}

/* The built-in boards that are not named after their chip are invented appliances. */
segsim_board_guess segsim_guess_board(const segsim_picture_list *pictures, const segsim_spec *chip,
                                      const segsim_program_hints *hints) {
    const char *names[MOST_BOARDS] = {NULL};
    double scores[MOST_BOARDS];
    size_t count = 1;
    size_t best = 0;
    segsim_board board;
    segsim_board_plain(&board, chip);
    scores[0] = score_board(pictures, &board);
    for (const segsim_embedded_file *file = segsim_builtin_boards;
         file->name && count < MOST_BOARDS; file++) {
        segsim_error ignored;
        const segsim_hint_strength hint = segsim_hint_for_board(hints, file->name);
        if (segsim_after_prefix(file->name, chip->name) && (hint || !needs_hint(file->name)) &&
            segsim_board_from_text(&board, file->text, NULL, &ignored) && board.chip == chip) {
            names[count] = file->name;
            scores[count] = score_board(pictures, &board) + worth_of_hint(pictures, &board, hint);
            best = scores[count] > scores[best] ? count : best;
            count++;
        }
    }
    segsim_board_guess guess = {names[best], scores[best], count > 1, ""};
    const bool is_faint = best && segsim_hint_for_board(hints, names[best]) == SEGSIM_FAINT_HINT;
    const double nearly_best = scores[best] - 0.3 - (is_faint ? worth_of_faint_hint : 0);
    for (size_t i = 1; i < count; i++) {
        if (i != best && scores[i] > nearly_best) {
            segsim_append(guess.alternatives, sizeof guess.alternatives, "%s--board %s",
                          *guess.alternatives ? ", " : "", names[i]);
        }
    }
    return guess;
}
