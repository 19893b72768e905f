#include "frontend/cli/commands.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/cli/learn_input.h"
#include "frontend/cli/play.h"
#include "sim/base/text.h"
#include "sim/learn/learn.h"
#include "sim/outputs/files/gif.h"
#include "sim/outputs/files/png.h"
#include "sim/outputs/font/system_font.h"
#include "sim/outputs/report/board_sheet.h"
#include "sim/outputs/report/report.h"

typedef struct job {
    const segsim_arguments *arguments;
    segsim_options options;
    segsim_electrics electrics;
    segsim_hints hints;
    size_t captures[SEGSIM_MAX_HINTS]; /* that each hint is about */
    segsim_moment last;
    segsim_pictures pictures;
    segsim_learned learned;
    segsim_testbench notes; /* only its notes and inputs are used */
    segsim_animation animation;
} job;

/* A hint is about the capture before it. As many plain hints as captures go one to each. */
static bool read_hints(job *work, segsim_error *error) {
    const segsim_arguments *arguments = work->arguments;
    size_t untimed = 0;
    for (size_t i = 0; i < arguments->hint_count; i++) {
        if (!segsim_add_hint(&work->hints, arguments->hints[i].text, error)) {
            return SEGSIM_FAIL_AT(error, "--shows %.80s", arguments->hints[i].text);
        }
        const bool is_timed = work->hints.list[i].moment.time != SEGSIM_NEVER;
        const size_t before = arguments->hints[i].operands_before;
        const size_t by_default = is_timed ? 1 : arguments->operand_count;
        work->captures[i] = (before ? before : by_default) - 1;
        untimed += !is_timed;
    }
    for (size_t i = 0, next = 0; untimed == arguments->operand_count && next < untimed; i++) {
        if (work->hints.list[i].moment.time == SEGSIM_NEVER) {
            work->captures[i] = next++;
        }
    }
    return true;
}

static bool check_moments(const job *work, size_t capture, segsim_ns end, segsim_error *error) {
    const char *path = work->arguments->operands[capture];
    for (size_t i = 0; i < work->hints.count; i++) {
        const segsim_hint *hint = &work->hints.list[i];
        if (work->captures[i] != capture) {
            continue;
        }
        if (hint->moment.time != SEGSIM_NEVER && hint->moment.time > end) {
            return SEGSIM_FAIL(error,
                               "--shows %.80s: %s ends at %s; give a time as --log "
                               "does, and put the hint after its capture",
                               hint->typed, path, segsim_format_duration(end).text);
        }
        if (!hint->moment.found) {
            return SEGSIM_FAIL(error,
                               "--shows %.80s: there is too little traffic, as %s has written no "
                               "picture by then; give a later time, or capture more",
                               hint->typed, path);
        }
    }
    return true;
}

/* The notes from before the run say how the capture was read. */
static void keep_notes(job *work, const segsim_testbench *testbench, const char *path) {
    const bool is_alone = work->arguments->operand_count == 1;
    for (size_t i = 0; i < testbench->note_count; i++) {
        segsim_testbench_add_note(&work->notes, "%s%s%s", is_alone ? "" : path,
                                  is_alone ? "" : ": ", testbench->notes[i]);
    }
    if (testbench->module_count > 1) {
        segsim_testbench_add_note(&work->notes, "Only the first module was learned.");
    }
}

static bool watch(job *work, segsim_testbench *testbench, size_t capture, segsim_error *error) {
    const segsim_arguments *arguments = work->arguments;
    segsim_recording_paths paths = arguments->recording;
    segsim_moment *moments[SEGSIM_MAX_HINTS + 1] = {&work->last};
    size_t moment_count = 1;
    for (size_t i = 0; i < work->hints.count; i++) {
        if (work->captures[i] == capture) {
            moments[moment_count++] = &work->hints.list[i].moment;
        }
    }
    if (!segsim_check_recording_paths(testbench, &paths, error)) {
        return false;
    }
    if (paths.gif) {
        segsim_animation_record(&work->animation, testbench->module);
    }
    /* These two are drawn later, with the board that is learned. */
    paths.png = paths.gif = NULL;
    keep_notes(work, testbench, arguments->operands[capture]);
    segsim_picture_recorder recorder;
    segsim_progress progress = segsim_progress_start();
    segsim_record_pictures(&recorder, &work->pictures, testbench->module, moments, moment_count);
    const bool played = segsim_play(testbench, &paths, NULL, &progress, error);
    segsim_finish_pictures(&recorder);
    if (segsim_animation_is_cut(&work->animation)) {
        segsim_testbench_add_note(&work->notes, SEGSIM_CUT_ANIMATION_NOTE);
    }
    segsim_animation_stop(&work->animation);
    const char *cause = segsim_verdict_cause(testbench->verdicts);
    if (cause && !segsim_tally_is_clean(&segsim_module_traffic(testbench->module)->tally)) {
        segsim_testbench_add_note(
            &work->notes,
            "The traffic in %s has a fault, %s, so its pictures may be "
            "wrong. segsim %s explains it.",
            arguments->operands[capture], cause,
            segsim_is_program_input(&arguments->options, arguments->operands[capture]) ? "firmware"
                                                                                       : "replay");
    }
    work->electrics = segsim_module_board(testbench->module)->electrics;
    return played && (segsim_interrupted() ||
                      check_moments(work, capture, segsim_now(testbench->module), error));
}

static bool collect_pictures(job *work, segsim_error *error) {
    const segsim_arguments *arguments = work->arguments;
    bool collected = true;
    if ((arguments->options.records || arguments->recording.gif) && arguments->operand_count > 1) {
        return SEGSIM_FAIL(error, "--vcd, --gif and --wav record one capture; name only one");
    }
    work->options = arguments->options;
    work->last.time = SEGSIM_NEVER;
    for (size_t i = 0; collected && i < arguments->operand_count && !segsim_interrupted(); i++) {
        segsim_testbench testbench = {0};
        collected =
            segsim_open_learn_input(&testbench, arguments->operands[i], &work->options, error) &&
            watch(work, &testbench, i, error);
        /* Every capture is of the first one's chip. */
        if (collected && !work->options.module_count) {
            work->options.chip = work->pictures.chip->name;
        }
        segsim_testbench_close(&testbench);
    }
    return collected;
}

static bool draw(job *work, segsim_error *error) {
    const segsim_board *board = &work->learned.board;
    const segsim_destination png = {work->arguments->recording.png, work->options.force};
    const segsim_destination gif = {work->arguments->recording.gif, work->options.force};
    segsim_panel_state state = {0};
    segsim_panel_state_all_lit(&state, board->chip);
    for (unsigned grid = 0; grid < SEGSIM_MAX_GRIDS; grid++) {
        for (unsigned seg = 0; seg < SEGSIM_SEG_LANES; seg++) {
            state.on_time[grid][seg] *= (float)(work->last.bits.rows[grid] >> seg & 1);
        }
    }
    segsim_font *font = segsim_system_font_open();
    const bool saved = (!png.path || segsim_save_panels_png(&(segsim_png_panel){board, state}, 1,
                                                            font, png, error)) &&
                       (!gif.path || segsim_save_gif((segsim_gif_panel){board, &work->animation},
                                                     font, gif, error));
    segsim_note_missing_font(&work->notes, font);
    segsim_system_font_close(font);
    return saved;
}

static segsim_exit print_board_file(const job *work) {
    cJSON *board = segsim_board_json(&work->learned.board);
    cJSON *comment = cJSON_AddObjectToObject(board, "comment");
    segsim_add_conclusions_json(comment, &work->learned.conclusions);
    cJSON *notes = cJSON_AddArrayToObject(comment, "notes");
    for (size_t i = 0; i < work->notes.note_count; i++) {
        segsim_json_add_text(notes, NULL, work->notes.notes[i]);
    }
    return segsim_print_json(board);
}

static void print_pictures(segsim_terminal terminal, const job *work) {
    const segsim_board *board = &work->learned.board;
    const segsim_pictures *pictures = &work->pictures;
    for (size_t i = 0; work->arguments->values[SEGSIM_FLAG_LOG] && i < pictures->count; i++) {
        const segsim_reading reading = segsim_read_bits(board, &pictures->list[i].bits);
        segsim_say(terminal, SEGSIM_INK_FAINT, "%13.6f s  ", (double)pictures->list[i].time / 1e9);
        segsim_print_reading(terminal, board, &reading);
    }
    const segsim_reading last = segsim_read_bits(board, &work->last.bits);
    if (board->digit_count) {
        segsim_print_digits(terminal, 2, last.digits, segsim_reading_colons(board, &last),
                            board->digit_count);
    }
    segsim_say(terminal, SEGSIM_INK_PLAIN, "\nOn the learned board, ");
    if (pictures->total > 1) {
        segsim_say(terminal, SEGSIM_INK_PLAIN, "the last of %" PRIu64 " pictures reads ",
                   pictures->total);
    } else {
        segsim_say(terminal, SEGSIM_INK_PLAIN, "the only picture reads ");
    }
    segsim_print_reading(terminal, board, &last);
}

static void print_text(const job *work) {
    static const segsim_ink inks[SEGSIM_CONCLUSION_KINDS] = {SEGSIM_INK_GREEN, SEGSIM_INK_YELLOW,
                                                             SEGSIM_INK_CYAN};
    const segsim_terminal terminal = segsim_terminal_on(stdout);
    const segsim_conclusions *conclusions = &work->learned.conclusions;
    segsim_print_board(terminal, "learned board", &work->learned.board);
    print_pictures(terminal, work);
    for (size_t kind = 0; kind < SEGSIM_CONCLUSION_KINDS; kind++) {
        for (size_t i = 0; i < conclusions->counts[kind]; i++) {
            if (!i) {
                segsim_say(terminal, inks[kind], "\n%s:\n", segsim_conclusion_titles[kind]);
            }
            segsim_say(terminal, SEGSIM_INK_PLAIN, "  %s\n", conclusions->sentences[kind][i]);
        }
    }
    putchar('\n');
    segsim_print_last_words(terminal, &work->notes, false);
    segsim_say(terminal, SEGSIM_INK_PLAIN,
               "What never lit is not on this board. To save the board, add --json > panel.json\n");
    segsim_say(terminal, SEGSIM_INK_PLAIN, "Other commands then take it as --board panel.json\n");
}

static segsim_exit learn(job *work) {
    const char *const *values = work->arguments->values;
    segsim_error error;
    segsim_catch_interrupts();
    if (!segsim_check_input_flags(work->arguments, &error) || !read_hints(work, &error) ||
        !collect_pictures(work, &error)) {
        return segsim_refuse(&error);
    }
    if (segsim_interrupted()) {
        return SEGSIM_EXIT_INTERRUPTED;
    }
    if (!segsim_learn(&work->learned, &work->pictures, &work->hints, &error) ||
        ((values[SEGSIM_FLAG_PNG] || values[SEGSIM_FLAG_GIF]) && !draw(work, &error))) {
        return segsim_refuse(&error);
    }
    work->learned.board.electrics = work->electrics;
    segsim_exit status = SEGSIM_EXIT_OK;
    if (values[SEGSIM_FLAG_JSON]) {
        status = print_board_file(work);
    } else {
        print_text(work);
    }
    const bool fails = values[SEGSIM_FLAG_STRICT] && work->learned.conclusions.counts[SEGSIM_GUESS];
    return !status && fails ? SEGSIM_EXIT_FAILED : status;
}

static segsim_exit run(const segsim_arguments *arguments) {
    job *work = calloc(1, sizeof *work);
    if (!work) {
        return segsim_refuse(&(segsim_error){"out of memory"});
    }
    work->arguments = arguments;
    const segsim_exit status = learn(work);
    segsim_testbench_close(&work->notes);
    segsim_animation_free(&work->animation);
    free(work);
    return status;
}

const segsim_command segsim_command_learn = {
    .name = "learn",
    .operands = "CAPTURE...",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "Work out a panel's wiring from captures or a program",
    .details =
        "It finds the digits, their order and segments, points, a colon, LEDs and keys, and says\n"
        "what is only a guess. A count or a clock needs no --shows. --json prints a board file,\n"
        "--log lists the pictures, and --strict fails on any guess. A sketch, a script, an ELF\n"
        "or a HEX can take the place of a capture. It runs for 60s, unless you give --for.\n\n"
        "  segsim learn counting.sr\n"
        "  segsim learn panel.sr --shows -E6- --json > panel.json\n"
        "  segsim learn panel.sr --shows 1.5s=12:59 --shows 3s=13:00\n"
        "  segsim learn Clock.ino --shows 2s=12:34\n"
        "  segsim learn cold.sr --shows 18.5 warm.sr --shows 24.0\n",
    .flags = SEGSIM_CHIP_FLAGS | SEGSIM_INPUT_FLAGS | SEGSIM_REPORT_FLAGS | SEGSIM_RECORDING_FLAGS |
             SEGSIM_FLAG(SHOWS),
    .run = run,
};
