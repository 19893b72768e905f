#include "frontend/window/app/teach/board_saving.h"

#include <string.h>
#include <sys/stat.h>

#include "frontend/window/app/notices.h"
#include "frontend/window/export/saving.h"
#include "frontend/window/session/names.h"
#include "sim/base/folder.h"
#include "sim/base/outfile.h"
#include "sim/base/text.h"

enum {
    KEEP,
    REPLACE,
};

static bool save(segsim_app *app, segsim_lesson *lesson, char *path, segsim_error *error) {
    segsim_session *session = &app->session;
    segsim_make_folders(path);
    if (!segsim_lesson_save(lesson, path, error)) {
        return false;
    }
    /* Next time the file opens with its board. */
    if (segsim_session_module_count(session) == 1 && !session->source.options.module_count) {
        segsim_source source = session->source;
        segsim_source_take_board(&source, path);
        segsim_recent_add(&session->recent, &source);
    }
    segsim_recent_add_board(&session->recent, path);
    segsim_app_report_saved(app, path);
    return true;
}

static void ask_for_path(segsim_app *app, const char *words);

static void save_to_path(segsim_app *app) {
    segsim_lesson *lesson = app->teaching.lessons[app->session.selected];
    segsim_error error;
    if (lesson && !save(app, lesson, app->teaching.path, &error)) {
        ask_for_path(app, error.message);
    }
}

static void take_answer(segsim_app *app, const segsim_dialog_choice *choice) {
    if (choice && choice->kind == REPLACE) {
        save_to_path(app);
    } else {
        ask_for_path(app, "");
    }
}

static void take_path(segsim_app *app, const segsim_dialog_choice *choice) {
    static const segsim_dialog_form form = {
        .title = "That file exists",
        .footer = "Esc closes this.",
        .accept = take_answer,
    };
    (void)choice;
    char *path = app->teaching.path;
    struct stat file;
    segsim_error error;
    const char *typed = app->dialog.field.text;
    const char *home = segsim_take_home(&typed);
    snprintf(path, sizeof app->teaching.path, "%s%s", home ? home : "", typed);
    if (!*path) {
        ask_for_path(app, "");
    } else if (lstat(path, &file) != 0) {
        save_to_path(app);
    } else if (stat(path, &file) != 0 || !S_ISREG(file.st_mode) ||
               !segsim_check_replaceable((segsim_destination){.path = path}, SEGSIM_FILE_BOARD,
                                         &error)) {
        ask_for_path(app, "That name is taken by something that is no board. Choose another.");
    } else {
        segsim_app_show_dialog(app, &form, path);
        segsim_dialog_add(&app->dialog, "Keep it", "and choose another name", KEEP, 0);
        segsim_dialog_add(&app->dialog, "Replace it", "with the taught board", REPLACE, 0);
    }
}

static void ask_for_path(segsim_app *app, const char *words) {
    static const segsim_dialog_form form = {
        .title = "Save the board",
        .placeholder = "panel.board.json",
        .footer = "Enter saves it, and F2 then lists it. Esc closes this.",
        .accept = take_path,
    };
    segsim_app_show_dialog(app, &form, words);
    segsim_text_field_set(&app->dialog.field, app->teaching.path);
}

void segsim_teaching_save(segsim_app *app) {
    const segsim_session *session = &app->session;
    const char *folder = session->source.options.output_folder;
    char *path = app->teaching.path;
    if (!app->teaching.lessons[session->selected]) {
        segsim_app_toast(app, "No board has been taught. Ctrl+L starts that.");
        return;
    }
    snprintf(path, PATH_MAX, "%s%s", folder ? folder : "", folder ? "/" : "");
    segsim_append_source_stem(path, &session->source);
    if (segsim_session_module_count(session) > 1) {
        segsim_append(path, PATH_MAX, "-module%zu", session->selected + 1);
    }
    segsim_append(path, PATH_MAX, ".board.json");
    ask_for_path(app, "");
}

bool segsim_teaching_save_unsaved(segsim_app *app, segsim_error *error) {
    for (size_t i = 0; i < SEGSIM_MAX_MODULES; i++) {
        segsim_lesson *lesson = app->teaching.lessons[i];
        char path[PATH_MAX];
        if (lesson && lesson->unsaved) {
            /* A failure is told once, so that it cannot bar the way for ever. */
            lesson->unsaved = false;
            if (!segsim_find_unused_name(&app->session.source, "board.json", path, error) ||
                !save(app, lesson, path, error)) {
                return false;
            }
        }
    }
    return true;
}
