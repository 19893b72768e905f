/* A key goes to the first that wants it: an overlay, the field that is being typed in, the board,
 * and then the window's shortcuts. */
#include <string.h>

#include "frontend/window/app/input/board_keys.h"
#include "frontend/window/app/input/input.h"
#include "frontend/window/app/moment.h"
#include "frontend/window/app/notices.h"
#include "frontend/window/app/opening.h"
#include "frontend/window/app/teach/teaching.h"
#include "frontend/window/console/help.h"
#include "sim/base/text.h"

enum {
    ROWS_IN_A_PAGE = 10
};

/* NULL while the keyboard belongs to the panel, or to an overlay without a field. */
static segsim_text_field *focused_field(segsim_app *app) {
    segsim_text_field *const fields[] = {
        [SEGSIM_FOCUS_CONSOLE] = &app->prompt.field,
        [SEGSIM_FOCUS_SEARCH] = &app->search.field,
        [SEGSIM_FOCUS_LESSON] = &app->teaching.field,
    };
    if (app->overlay != SEGSIM_OVERLAY_NONE) {
        return segsim_app_has_dialog(app) && app->dialog.form->placeholder ? &app->dialog.field
                                                                           : NULL;
    }
    return fields[app->focus];
}

segsim_rect segsim_focused_box(const segsim_app *app) {
    const segsim_rect boxes[] = {
        [SEGSIM_FOCUS_CONSOLE] = app->panes.controls[SEGSIM_DO_CONSOLE],
        [SEGSIM_FOCUS_SEARCH] = app->panes.controls[SEGSIM_DO_FIND],
        [SEGSIM_FOCUS_LESSON] = app->panes.lesson_field,
    };
    if (app->overlay != SEGSIM_OVERLAY_NONE) {
        return segsim_app_has_dialog(app) ? app->dialog.field_box : (segsim_rect){0};
    }
    return boxes[app->focus];
}

static void tell_of_edit(segsim_app *app, const segsim_text_field *field) {
    if (field == &app->search.field) {
        segsim_search_update(&app->search, segsim_session_history(&app->session));
    } else if (field == &app->dialog.field && app->dialog.form->edit) {
        app->dialog.form->edit(app);
    }
}

static bool field_takes(segsim_app *app, segsim_keystroke key) {
    segsim_text_field *field = focused_field(app);
    const size_t length = field ? strlen(field->text) : 0;
    const bool taken = field && segsim_text_field_take_key(field, key);
    if (taken && strlen(field->text) != length) {
        tell_of_edit(app, field);
    }
    return taken;
}

static bool dialog_takes(segsim_app *app, segsim_keystroke key) {
    segsim_dialog *dialog = &app->dialog;
    const segsim_dialog_choice *choice = segsim_dialog_highlighted(dialog);
    const int rows = segsim_key_direction(key, "Up", "Down") +
                     ROWS_IN_A_PAGE * segsim_key_direction(key, "PageUp", "PageDown");
    if (rows) {
        segsim_dialog_move(dialog, rows);
    } else if (segsim_key_is(key, "Return")) {
        segsim_app_accept_dialog(app);
    } else if (segsim_key_is(key, "Tab") && choice && dialog->form->complete) {
        dialog->form->complete(app, choice);
        tell_of_edit(app, &dialog->field);
    } else {
        return segsim_key_is(key, "Tab");
    }
    return true;
}

static bool picker_takes(segsim_app *app, segsim_keystroke key) {
    const int columns = segsim_key_direction(key, "Left", "Right");
    const int rows = segsim_key_direction(key, "Up", "Down");
    if (columns || rows) {
        segsim_picker_move(&app->picker, columns, rows);
    } else if (segsim_key_is(key, "Return")) {
        segsim_app_open_choice(app);
    } else {
        return false;
    }
    return true;
}

static bool overlay_takes(segsim_app *app, segsim_keystroke key) {
    if (!key.control && ((segsim_app_has_dialog(app) && dialog_takes(app, key)) ||
                         (app->overlay == SEGSIM_OVERLAY_PICKER && picker_takes(app, key)))) {
        return true;
    }
    const bool closes = segsim_key_is(key, "Escape") || segsim_key_is(key, "Return");
    app->overlay = closes ? SEGSIM_OVERLAY_NONE : app->overlay;
    return closes;
}

static void enter_line(segsim_app *app) {
    segsim_session *session = &app->session;
    const char *line = app->prompt.field.text + strspn(app->prompt.field.text, " ");
    if (!*line) {
        return;
    }
    if (segsim_same_name(line, "help") || strcmp(line, "?") == 0) {
        segsim_print_console_help(&session->console.transcript, segsim_app_board(app)->chip);
    } else {
        const bool held_up = segsim_console_far_from_done(&session->console);
        segsim_session_submit(session, line);
        if (held_up) {
            segsim_app_toast(app, "An earlier line is still running. Ctrl+C cancels it.");
        } else if (app->time_control.paused && session->console.phase != SEGSIM_CONSOLE_IDLE) {
            segsim_app_toast(app, "Time stands still. Play or step to send it.");
        }
    }
    segsim_prompt_accept(&app->prompt);
    app->lines_scrolled = 0;
}

static void enter_field(segsim_app *app, bool shift) {
    if (app->focus == SEGSIM_FOCUS_CONSOLE) {
        enter_line(app);
    } else if (app->focus == SEGSIM_FOCUS_SEARCH) {
        segsim_app_go_to_match(app, shift ? -1 : 1);
    } else {
        segsim_teaching_take_hint(app);
    }
}

/* Each press of Esc undoes one thing, the smallest first. */
static void escape(segsim_app *app) {
    segsim_text_field *field = focused_field(app);
    if (app->teaching.picked.kind) {
        app->teaching.picked = (segsim_panel_part){0};
    } else if (field && *field->text) {
        segsim_text_field_set(field, "");
        tell_of_edit(app, field);
    } else if (app->focus == SEGSIM_FOCUS_CONSOLE && segsim_session_cancel(&app->session)) {
        app->lines_scrolled = 0;
    } else if (app->teaching.is_open) {
        segsim_teaching_toggle(app);
    } else {
        app->focus = SEGSIM_FOCUS_PANEL;
    }
}

static bool focus_takes(segsim_app *app, segsim_keystroke key) {
    const int recall = segsim_key_direction(key, "Up", "Down");
    if (key.control) {
        return false;
    }
    if (segsim_key_is(key, "Escape")) {
        escape(app);
    } else if (app->focus == SEGSIM_FOCUS_PANEL) {
        return segsim_press_shortcut(&app->session, key);
    } else if (segsim_key_is(key, "Return")) {
        enter_field(app, key.shift);
    } else if (recall && app->focus == SEGSIM_FOCUS_CONSOLE) {
        segsim_prompt_recall(&app->prompt, recall);
    } else {
        return false;
    }
    return true;
}

/* What a dialog is about must not change behind it. */
static bool may_act(const segsim_app *app, segsim_control_id id) {
    return app->overlay != SEGSIM_OVERLAY_DIALOG || id == SEGSIM_DO_OPEN || id == SEGSIM_DO_PICK ||
           (id >= SEGSIM_DO_LARGER && id <= SEGSIM_DO_QUIT);
}

static bool take_chord(segsim_app *app, segsim_keystroke key) {
    char chord[64];
    const char *name = segsim_key_is(key, "Space") ? "F5"
                       : segsim_key_is(key, "+")   ? "="
                                                   : key.name;
    snprintf(chord, sizeof chord, "%s%s%s", key.control ? "Ctrl+" : "", key.shift ? "Shift+" : "",
             name);
    for (segsim_control_id id = 0; id < SEGSIM_CONTROL_COUNT; id++) {
        const bool repeats = id >= SEGSIM_DO_STEP_EDGE && id < SEGSIM_DO_HIDE_ROWS;
        if (segsim_same_name(chord, segsim_controls[id].shortcut)) {
            if (may_act(app, id) && (repeats || !key.repeat)) {
                segsim_controls[id].act(app);
            }
            return true;
        }
    }
    return false;
}

void segsim_keyboard_press(segsim_app *app, segsim_keystroke key) {
    app->pointer.rests |= focused_field(app) != NULL;
    /* Keys such as Enter belong to the input method while it composes. */
    const bool taken = (*app->composition && !key.control) || field_takes(app, key) ||
                       (app->overlay ? overlay_takes(app, key) : focus_takes(app, key));
    /* On some keyboards a sign needs Shift. */
    if (!taken && !take_chord(app, key) && key.control && key.shift) {
        key.shift = false;
        take_chord(app, key);
    }
    segsim_app_refresh(app);
}

void segsim_keyboard_release(segsim_app *app, const char *name) {
    segsim_release_shortcut(&app->session, name);
    segsim_app_refresh(app);
}

void segsim_keyboard_text(segsim_app *app, const char *text) {
    segsim_text_field *field = focused_field(app);
    app->composition[0] = '\0';
    if (field && segsim_text_field_insert(field, text)) {
        tell_of_edit(app, field);
    } else if (field) {
        segsim_app_toast(app, "A line holds %d bytes.", SEGSIM_FIELD_SIZE - 1);
    } else if (!app->overlay) {
        segsim_tap_punctuation(&app->session, text);
    }
    segsim_app_refresh(app);
}

void segsim_keyboard_compose(segsim_app *app, const char *text) {
    snprintf(app->composition, sizeof app->composition, "%s", focused_field(app) ? text : "");
    segsim_app_refresh(app);
}

void segsim_keyboard_lost(segsim_app *app) {
    for (segsim_key_holder holder = 0; holder < SEGSIM_KEY_HOLDER_COUNT; holder++) {
        segsim_session_release_all(&app->session, holder);
    }
    app->pointer.dragged = (segsim_target){0};
    segsim_keyboard_compose(app, "");
}
