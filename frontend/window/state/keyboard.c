/* A key goes to the first that wants it: an overlay, the console while it is being typed in, the
 * board, and then the window's shortcuts. */
#include <ctype.h>
#include <string.h>

#include "frontend/window/state/input.h"
#include "frontend/window/state/news.h"
#include "sim/base/text.h"

static bool is(segsim_keystroke key, const char *name) {
    return segsim_same_name(key.name, name);
}

/* -1 or 1 for one of a pair of keys, and otherwise 0. */
static int direction(segsim_keystroke key, const char *back, const char *on) {
    return is(key, on) - is(key, back);
}

static bool overlay_takes(segsim_workbench *bench, segsim_keystroke key) {
    const int columns = direction(key, "Left", "Right");
    const int rows = direction(key, "Up", "Down");
    const bool picks = bench->overlay == SEGSIM_OVERLAY_PICKER;
    if (bench->overlay == SEGSIM_OVERLAY_NONE) {
        return false;
    }
    if (picks && (columns || rows)) {
        segsim_picker_move(&bench->picker, columns, rows);
    } else if (picks && is(key, "Return")) {
        segsim_take_choice(bench);
    } else if (is(key, "Escape") || is(key, "Return")) {
        bench->overlay = SEGSIM_OVERLAY_NONE;
    } else {
        return false;
    }
    return true;
}

static void enter_line(segsim_workbench *bench) {
    segsim_session *session = &bench->session;
    const char *line = bench->prompt.text + strspn(bench->prompt.text, " ");
    if (!*line) {
        return;
    }
    if (segsim_same_name(line, "help") || strcmp(line, "?") == 0) {
        segsim_tell_console_help(&session->console.transcript);
    } else {
        const bool held_up = segsim_console_far_from_done(&session->console);
        segsim_session_submit(session, line);
        if (held_up) {
            segsim_workbench_toast(bench, "An earlier line is still running. Restart drops it.");
        } else if (bench->transport.paused && session->console.phase != SEGSIM_CONSOLE_IDLE) {
            segsim_workbench_toast(bench, "Time stands still. Play or step to send it.");
        }
    }
    segsim_prompt_accept(&bench->prompt);
    bench->lines_scrolled = 0;
}

static bool console_takes(segsim_workbench *bench, segsim_keystroke key) {
    segsim_prompt *prompt = &bench->prompt;
    if (!bench->typing || key.control) {
        return false;
    }
    if (direction(key, "Left", "Right")) {
        segsim_prompt_move(prompt, direction(key, "Left", "Right"));
    } else if (direction(key, "Backspace", "Delete")) {
        segsim_prompt_erase(prompt, direction(key, "Backspace", "Delete"));
    } else if (direction(key, "Up", "Down")) {
        segsim_prompt_recall(prompt, direction(key, "Up", "Down"));
    } else if (direction(key, "Home", "End")) {
        prompt->caret = is(key, "End") ? strlen(prompt->text) : 0;
    } else if (is(key, "Return")) {
        enter_line(bench);
    } else if (is(key, "Escape")) {
        bench->typing = prompt->text[0];
        segsim_prompt_set(prompt, "");
    } else {
        return is(key, "Space"); /* which comes again as text */
    }
    return true;
}

static segsim_keys key_with_shortcut(const segsim_workbench *bench, const char *name) {
    const segsim_board *board = segsim_workbench_board(bench);
    for (size_t i = 0; *name && i < board->key_count; i++) {
        if (segsim_same_name(board->keys[i].shortcut, name)) {
            return board->keys[i].position;
        }
    }
    return 0;
}

static bool board_takes(segsim_workbench *bench, segsim_keystroke key) {
    segsim_session *session = &bench->session;
    const segsim_keys *fingers = session->keypad.fingers;
    const segsim_keys wanted =
        bench->typing || key.control ? 0 : key_with_shortcut(bench, key.name);
    if (!wanted || key.repeat) {
        return wanted;
    }
    if (key.shift || (fingers[SEGSIM_FINGER_LATCH] & wanted)) {
        segsim_session_touch(session, SEGSIM_FINGER_LATCH, fingers[SEGSIM_FINGER_LATCH] ^ wanted);
    } else {
        segsim_session_touch(session, SEGSIM_FINGER_KEYBOARD,
                             fingers[SEGSIM_FINGER_KEYBOARD] | wanted);
    }
    return true;
}

static void take_shortcut(segsim_workbench *bench, segsim_keystroke key) {
    char chord[64];
    snprintf(chord, sizeof chord, "%s%s",
             key.control ? "Ctrl+"
             : key.shift ? "Shift+"
                         : "",
             is(key, "Space") ? "F5"
             : is(key, "+")   ? "="
                              : key.name);
    for (segsim_control_id id = 0; id < SEGSIM_CONTROL_COUNT; id++) {
        const bool repeats = id >= SEGSIM_DO_STEP_EDGE && id <= SEGSIM_DO_ZOOM_OUT;
        if (segsim_same_name(chord, segsim_controls[id].shortcut) && (repeats || !key.repeat)) {
            segsim_controls[id].act(bench);
        }
    }
}

void segsim_keyboard_press(segsim_workbench *bench, segsim_keystroke key) {
    if (!overlay_takes(bench, key) && !console_takes(bench, key) && !board_takes(bench, key)) {
        take_shortcut(bench, key);
    }
    segsim_workbench_refresh(bench);
}

void segsim_keyboard_release(segsim_workbench *bench, const char *name) {
    const segsim_keys pressed = bench->session.keypad.fingers[SEGSIM_FINGER_KEYBOARD];
    segsim_session_touch(&bench->session, SEGSIM_FINGER_KEYBOARD,
                         pressed & ~key_with_shortcut(bench, name));
    segsim_workbench_refresh(bench);
}

/* A sign such as "+" may need Shift, and then shows only as text. */
static void tap_sign(segsim_workbench *bench, const char *text) {
    const segsim_keys pressed = bench->session.keypad.fingers[SEGSIM_FINGER_KEYBOARD];
    if (ispunct((unsigned char)*text)) {
        segsim_session_touch(&bench->session, SEGSIM_FINGER_KEYBOARD,
                             pressed | key_with_shortcut(bench, text));
        segsim_session_touch(&bench->session, SEGSIM_FINGER_KEYBOARD, pressed);
    }
}

void segsim_keyboard_text(segsim_workbench *bench, const char *text) {
    if (!bench->typing) {
        tap_sign(bench, text);
    } else if (!segsim_prompt_insert(&bench->prompt, text)) {
        segsim_workbench_toast(bench, "A line holds %d bytes. Put more in a scenario file.",
                               SEGSIM_LINE_SIZE - 1);
    }
    segsim_workbench_refresh(bench);
}

void segsim_keyboard_lost(segsim_workbench *bench) {
    for (segsim_finger finger = 0; finger < SEGSIM_FINGER_COUNT; finger++) {
        segsim_session_touch(&bench->session, finger, 0);
    }
    bench->pointer.grip = SEGSIM_GRIP_NOTHING;
    segsim_workbench_refresh(bench);
}
