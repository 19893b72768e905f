/* The card that lists what the mouse and the keyboard do. */
#include "frontend/window/app/controls.h"
#include "frontend/window/draw/widgets.h"
#include "sim/base/text.h"

/* In points. */
enum {
    WIDTH = 944,
    HEIGHT = 540,
    PADDING = 18,
    ROW = 19,
    HEADING = 32,
};

static void put_heading(const segsim_paint_context *context, segsim_rect *column,
                        const char *text) {
    segsim_rect line = segsim_cut_top(column, segsim_pixels(context, HEADING));
    segsim_put_left(context,
                    segsim_pen_of(context, SEGSIM_FACE_BOLD, SEGSIM_TYPE_LABEL, SEGSIM_SHADE_TEXT),
                    &line, text);
}

static void put_entry(const segsim_paint_context *context, segsim_rect *column, const char *how,
                      const char *what) {
    if (column->height >= segsim_pixels(context, ROW)) {
        segsim_rect line = segsim_cut_top(column, segsim_pixels(context, ROW));
        segsim_rect left = segsim_cut_left(&line, segsim_pixels(context, 94));
        segsim_put_left(context, segsim_body_pen(context, SEGSIM_HUE_BLUE), &left, how);
        segsim_put_left(context, segsim_body_pen(context, SEGSIM_SHADE_QUIET), &line, what);
    }
}

static void put_controls(const segsim_paint_context *context, segsim_rect *column,
                         const char *heading, segsim_control_id first, segsim_control_id end) {
    put_heading(context, column, heading);
    for (segsim_control_id id = first; id < end; id++) {
        const bool selects = id == SEGSIM_DO_NEXT_MODULE || id == SEGSIM_DO_PREVIOUS_MODULE;
        if (!selects || context->app->plan.several_modules) {
            put_entry(context, column, segsim_controls[id].shortcut, segsim_controls[id].tip);
        }
    }
}

static void put_mouse_help(const segsim_paint_context *context, segsim_rect *column) {
    static const char *const clicks[][2] = {
        {"A key", "Press it; a right click holds it"},
        {"A segment", "Go to the write that changed it"},
        {"A RAM bit", "The same; on a live chip, toggle"},
        {"A picture", "Go to when it appeared"},
        {"A log row", "Go to its moment"},
        {"The pins", "Go there, and then measure"},
        {"A pin's name", "Hide its row"},
        {"A border", "Drag it; a right click resets it"},
    };
    put_heading(context, column, "Click on");
    for (size_t i = 0; i < SEGSIM_COUNT(clicks); i++) {
        put_entry(context, column, clicks[i][0], clicks[i][1]);
    }
}

static void put_board_help(const segsim_paint_context *context, segsim_rect *column) {
    const segsim_board *board = segsim_app_board(context->app);
    bool has_heading = false;
    for (const segsim_key *key = board->keys; key < board->keys + board->key_count; key++) {
        if (*key->shortcut && !has_heading) {
            put_heading(context, column, "This board's keys, which Shift holds");
            has_heading = true;
        }
        if (*key->shortcut) {
            put_entry(context, column, key->shortcut, key->name);
        }
    }
}

void segsim_paint_help(const segsim_paint_context *context) {
    const segsim_rect card = segsim_centred(context->panes->window, segsim_pixels(context, WIDTH),
                                            segsim_pixels(context, HEIGHT));
    segsim_paint_card(context, card, SEGSIM_SHADE_FAINT);
    segsim_rect rest =
        segsim_padded(card, segsim_pixels(context, PADDING), segsim_pixels(context, PADDING / 2));
    segsim_rect foot = segsim_cut_bottom(&rest, segsim_pixels(context, HEADING));
    const int third = rest.width / 3;
    segsim_rect column = segsim_cut_left(&rest, third + segsim_pixels(context, 14));
    put_mouse_help(context, &column);
    put_board_help(context, &column);
    column = segsim_cut_left(&rest, third - segsim_pixels(context, 10));
    put_controls(context, &column, "Time", 0, SEGSIM_DO_FOLLOW_SCAN);
    put_controls(context, &column, "Pins", SEGSIM_DO_FOLLOW_SCAN, SEGSIM_DO_OPEN);
    put_controls(context, &rest, "Window", SEGSIM_DO_OPEN, SEGSIM_DO_TEACH);
    put_controls(context, &rest, "An unreadable panel", SEGSIM_DO_TEACH, SEGSIM_CONTROL_COUNT);
    segsim_put_left(context, segsim_body_pen(context, SEGSIM_SHADE_FAINT), &foot,
                    "Space plays and pauses too. The console lists its commands if you type help. "
                    "Esc or a click closes this.");
}
