#include "frontend/window/app/opening.h"

#include <string.h>
#include <unistd.h>

#include "frontend/window/app/moment.h"
#include "frontend/window/app/notices.h"
#include "frontend/window/app/outputs.h"
#include "frontend/window/app/refresh.h"
#include "frontend/window/app/teach/board_saving.h"
#include "frontend/window/app/teach/teaching.h"
#include "frontend/window/session/rewording.h"
#include "sim/base/error_details.h"
#include "sim/base/text.h"

static const segsim_ns watch_period = 200 * SEGSIM_MS;

static void watch_files(segsim_app *app) {
    const segsim_testbench *testbench = app->session.testbench;
    const bool same_file = strcmp(app->wanted.name, app->session.source.name) == 0;
    segsim_file_watch_clear(&app->watch);
    if (segsim_source_is_file(&app->wanted)) {
        segsim_file_watch_add_input(&app->watch, app->wanted.name, &app->wanted.options);
    }
    if (segsim_names_board_file(app->wanted.board)) {
        segsim_file_watch_add(&app->watch, app->wanted.board);
    }
    for (size_t i = 0; same_file && i < testbench->input_count; i++) {
        segsim_file_watch_add_input(&app->watch, testbench->inputs[i], &app->wanted.options);
    }
}

static bool has_shortcuts(const segsim_session *session) {
    bool any = false;
    for (size_t module = 0; module < segsim_session_module_count(session); module++) {
        const segsim_board *board = segsim_module_board(session->modules[module].module);
        for (size_t i = 0; i < board->key_count; i++) {
            any = any || board->keys[i].shortcut[0];
        }
    }
    return any;
}

static void begin_source(segsim_app *app, bool same_source) {
    /* A demo starts as a panel alone. Anything else was opened to be looked into. */
    app->instruments |= !app->knows_instruments && app->session.source.kind != SEGSIM_SOURCE_DEMO;
    const bool needs_console = app->instruments && app->session.source.kind == SEGSIM_SOURCE_LIVE &&
                               !has_shortcuts(&app->session);
    app->time_control = (segsim_time_control){.speed = app->time_control.speed,
                                              .stop_at = app->time_control.stop_at};
    app->stands_in = false;
    app->is_outdated = false;
    app->overlay = SEGSIM_OVERLAY_NONE;
    app->banner = (segsim_banner){0};
    app->pointer.dragged = (segsim_target){0};
    app->strip.held = false;
    app->log.shows_diagnostics &= same_source;
    segsim_teaching_carry_over(app, same_source);
    segsim_search_update(&app->search, segsim_session_history(&app->session));
    app->focus = app->teaching.is_open ? SEGSIM_FOCUS_LESSON
                 : needs_console       ? SEGSIM_FOCUS_CONSOLE
                                       : SEGSIM_FOCUS_PANEL;
    segsim_app_follow(app, SEGSIM_FOLLOW_SCAN);
}

static void list_answers(segsim_app *app) {
    const segsim_question *question = &app->session.question;
    segsim_dialog_clear_choices(&app->dialog);
    for (size_t i = 0; i < question->answer_count; i++) {
        const segsim_answer *answer = &question->answers[i];
        if (segsim_after_prefix(answer->value, app->dialog.field.text)) {
            segsim_dialog_add(&app->dialog, answer->value, answer->detail, 0, i);
        }
    }
}

static void copy_answer(segsim_app *app, const segsim_dialog_choice *choice) {
    segsim_text_field_set(&app->dialog.field, app->session.question.answers[choice->index].value);
}

static void ask(segsim_app *app, const char *words);

static void take_answer(segsim_app *app, const segsim_dialog_choice *choice) {
    const segsim_question question = app->session.question;
    const char *answer = choice ? question.answers[choice->index].value : app->dialog.field.text;
    segsim_source source = app->wanted;
    if (!*answer) {
        app->overlay = SEGSIM_OVERLAY_DIALOG;
    } else if (segsim_source_take_answer(&source, &question, answer, &app->error)) {
        const segsim_source asked = app->wanted;
        segsim_app_open(app, &source);
        /* A wrong answer is no dead end. */
        if (app->overlay == SEGSIM_OVERLAY_ERROR) {
            app->wanted = asked;
            app->session.question = question;
            ask(app, app->error.message);
        }
    } else {
        ask(app, app->error.message);
    }
}

static void ask(segsim_app *app, const char *words) {
    static const segsim_dialog_form form = {
        .placeholder = "Type an answer",
        .footer = "Enter takes the answer, and Tab copies it. F2 names a chip or a board instead.",
        .edit = list_answers,
        .complete = copy_answer,
        .accept = take_answer,
    };
    segsim_app_show_dialog(app, &form, segsim_reword_for_window(words).text);
    app->dialog.title_text = segsim_question_text(&app->session.question);
    list_answers(app);
}

static void tell_why_not(segsim_app *app) {
    if (app->session.question.kind) {
        ask(app, app->error.message);
    } else {
        segsim_app_show_error(app);
    }
}

/* A dark chip stands in while the user answers a question, or mends what a compiler refused. */
static bool open_stand_in(segsim_app *app, const segsim_error *reason) {
    segsim_session *session = &app->session;
    const segsim_question question = session->question;
    segsim_source stand_in = {.options = app->wanted.options};
    segsim_source_take_chip(&stand_in, segsim_specs[0]->name);
    if ((!question.kind && !*segsim_error_details(reason)) ||
        !segsim_session_open(session, &stand_in, &app->error)) {
        return false;
    }
    session->console.transcript.count = 0; /* it would greet the user as a live chip */
    session->question = question;
    app->error = *reason;
    return true;
}

/* The app is not painted while a file opens, and a compiler can take many seconds. */
static bool announce_and_open(segsim_app *app, const segsim_source *source, segsim_error *error) {
    if (app->announce && segsim_source_is_file(source) && access(source->name, F_OK) == 0) {
        char text[PATH_MAX + 64];
        const bool compiles = segsim_source_is_compiled(source);
        snprintf(text, sizeof text, "%s %s…%s", compiles ? "Compiling" : "Opening",
                 segsim_source_title(source), compiles ? " Esc stops it." : "");
        app->announce(app->announce_context, text);
    }
    return segsim_session_open(&app->session, source, error);
}

bool segsim_app_open_first(segsim_app *app, const segsim_source *source, bool may_ask,
                           segsim_error *error) {
    const bool opened = announce_and_open(app, source, error);
    app->wanted = *source;
    /* A forced output might be an input of what did not open, so the run ends there. */
    const bool risks_input = app->session.paths.force && segsim_records_any(&app->session.paths);
    if (!opened && !(may_ask && !risks_input && open_stand_in(app, error))) {
        return false;
    }
    if (app->session.failed) {
        *error = app->session.error;
        return false;
    }
    begin_source(app, false);
    watch_files(app);
    app->stands_in = !opened;
    if (!opened) {
        tell_why_not(app);
    }
    return true;
}

static bool is_same_source(const segsim_source *a, const segsim_source *b) {
    return a->kind == b->kind && strcmp(a->name, b->name) == 0 && strcmp(a->board, b->board) == 0 &&
           strcmp(a->chip, b->chip) == 0 && a->options.module_count == b->options.module_count;
}

void segsim_app_open(segsim_app *app, const segsim_source *source) {
    const bool same_source = is_same_source(source, &app->session.source);
    if (!segsim_app_stop_recording(app, &app->error) ||
        (!same_source && !segsim_teaching_save_unsaved(app, &app->error))) {
        segsim_app_show_error(app); /* and stay, so that it can be saved yet */
        segsim_app_refresh(app);
        return;
    }
    app->wanted = *source;
    if (announce_and_open(app, &app->wanted, &app->error)) {
        begin_source(app, same_source);
    } else {
        tell_why_not(app);
    }
    watch_files(app);
    segsim_app_refresh(app);
}

void segsim_app_drop(segsim_app *app, const char *path) {
    /* A capture that failed to open is tried again with a dropped board. A bad board is not kept.
     */
    const bool file_waits = segsim_source_is_file(&app->wanted) &&
                            strcmp(app->wanted.name, app->session.source.name) != 0;
    segsim_source source = file_waits ? app->wanted : app->session.source;
    segsim_source_take_file(&source, path);
    segsim_app_open(app, &source);
}

/* It offers the wiring that is in use, to be edited. */
static void ask_for_wiring(segsim_app *app) {
    const size_t module = app->session.selected;
    const segsim_module_plan *plan = app->session.testbench->plans[module];
    const bool is_open = strcmp(app->wanted.name, app->session.source.name) == 0;
    char map[SEGSIM_MAP_SIZE] = "";
    for (segsim_line line = 0; is_open && line < SEGSIM_LINE_COUNT; line++) {
        if (*plan->wire_names[line]) {
            segsim_append(map, sizeof map, "%s%s=%s", *map ? "," : "",
                          segsim_line_name(plan->board.chip, line), plan->wire_names[line]);
        }
    }
    segsim_ask(&app->session.question, SEGSIM_ASKS_MAP, is_open ? module : 0);
    ask(app, "Name the channel or the MCU's pin that each of the chip's lines is on, as in "
             "CLK=D1,DIO=D0.");
    segsim_text_field_set(&app->dialog.field, map);
}

static void ask_for_mcu(segsim_app *app) {
    segsim_ask(&app->session.question, SEGSIM_ASKS_MCU, 0);
    ask(app, "Name the MCU or its board, such as atmega328p, 8052 or esp32.");
}

static void ask_for_clock(segsim_app *app) {
    static const char *const usual[] = {"1MHz", "8MHz", "11.0592MHz", "12MHz", "16MHz", "24MHz"};
    segsim_ask(&app->session.question, SEGSIM_ASKS_CLOCK, 0);
    for (size_t i = 0; i < SEGSIM_COUNT(usual); i++) {
        segsim_offer_answer(&app->session.question, usual[i], "");
    }
    ask(app, "Give the frequency that the program was built for.");
}

void segsim_app_open_choice(segsim_app *app) {
    const segsim_choice_kind kind = segsim_picker_choice(&app->picker)->kind;
    if (kind == SEGSIM_CHOICE_WIRING) {
        ask_for_wiring(app);
    } else if (kind == SEGSIM_CHOICE_MCU) {
        ask_for_mcu(app);
    } else if (kind == SEGSIM_CHOICE_CLOCK) {
        ask_for_clock(app);
    } else {
        segsim_source source = app->wanted;
        segsim_picker_apply(&app->picker, &source, segsim_app_board(app)->chip->name);
        segsim_app_open(app, &source);
    }
}

void segsim_app_reload_if_changed(segsim_app *app) {
    /* A reload would take a dialog from under the user's hands. */
    if (app->clock < app->next_watch || app->overlay == SEGSIM_OVERLAY_DIALOG) {
        return;
    }
    app->next_watch = app->clock + watch_period;
    if (segsim_file_watch_poll(&app->watch)) {
        const bool was_recording = app->recording;
        segsim_app_open(app, &app->wanted);
        app->is_outdated |= app->overlay && is_same_source(&app->wanted, &app->session.source);
        segsim_app_refresh(app);
        if (app->overlay == SEGSIM_OVERLAY_NONE && !was_recording) {
            segsim_app_toast(app, "Reloaded %s", segsim_source_title(&app->wanted));
        }
    }
}
