#include <math.h>
#include <stdlib.h>

#include "frontend/window/state/input.h"

/* In points. */
enum {
    SLIP_OF_A_CLICK = 3,
    PULL_OF_AN_EDGE = 5,
};

static bool over(const segsim_workbench *bench, segsim_rect rect) {
    return segsim_rect_contains(rect, bench->pointer.x, bench->pointer.y);
}

static bool free_and_over(const segsim_workbench *bench, segsim_rect rect) {
    return bench->overlay == SEGSIM_OVERLAY_NONE && over(bench, rect);
}

static double position_in(const segsim_workbench *bench, segsim_rect rect) {
    return rect.width > 0 ? fmin(fmax((double)(bench->pointer.x - rect.x) / rect.width, 0), 1) : 0;
}

segsim_control_id segsim_pointed_control(const segsim_workbench *bench) {
    const bool reachable =
        bench->overlay == SEGSIM_OVERLAY_NONE || over(bench, bench->panes.of[SEGSIM_PANE_TOP_BAR]);
    segsim_control_id id = 0;
    while (id < SEGSIM_CONTROL_COUNT && !(reachable && over(bench, bench->panes.controls[id]))) {
        id++;
    }
    return id;
}

segsim_ns segsim_pointed_time(const segsim_workbench *bench) {
    const segsim_rect plot = bench->panes.plot;
    if (!free_and_over(bench, plot)) {
        return SEGSIM_NEVER;
    }
    const segsim_ns reach = bench->scope.span *
                            (unsigned)segsim_px(&bench->panes, PULL_OF_AN_EDGE) /
                            (unsigned)plot.width;
    return segsim_history_nearest_edge(
        &bench->session.history, SEGSIM_ALL_PINS,
        segsim_scope_time_at(&bench->scope, position_in(bench, plot)), reach);
}

static segsim_keys pointed_key(const segsim_workbench *bench) {
    const segsim_rect area = bench->panes.of[SEGSIM_PANE_PANEL];
    const segsim_board *board = segsim_workbench_board(bench);
    if (!free_and_over(bench, area)) {
        return 0;
    }
    segsim_layout layout;
    segsim_lay_out(&layout, board, area);
    return segsim_layout_key_at(&layout, board, bench->pointer.x, bench->pointer.y);
}

/* Highlights the choice under the pointer. False if there is none. */
static bool point_in_picker(segsim_workbench *bench) {
    segsim_picker *picker = &bench->picker;
    for (int column = 0; column < SEGSIM_PICKER_COLUMNS; column++) {
        for (int row = 0; row < picker->counts[column]; row++) {
            if (over(bench, segsim_picker_cell(&bench->panes, picker, column, row))) {
                picker->column = column;
                picker->row = row;
                return true;
            }
        }
    }
    return false;
}

static void seek_to_pointer(segsim_workbench *bench) {
    const double length = (double)segsim_workbench_length(bench);
    segsim_workbench_seek(bench, (segsim_ns)(position_in(bench, bench->panes.seek_bar) * length));
}

static void drag_plot(segsim_workbench *bench) {
    segsim_pointer *pointer = &bench->pointer;
    const int distance = pointer->gripped_x - pointer->x;
    if (pointer->grip == SEGSIM_GRIP_PANNING ||
        abs(distance) > segsim_px(&bench->panes, SLIP_OF_A_CLICK)) {
        pointer->grip = SEGSIM_GRIP_PANNING;
        pointer->gripped_x = pointer->x;
        segsim_scope_pan(&bench->scope, distance / fmax(bench->panes.plot.width, 1),
                         segsim_session_now(&bench->session));
    }
}

void segsim_pointer_move(segsim_workbench *bench, int x, int y) {
    const segsim_grip grip = bench->pointer.grip;
    if (x == -1 && y == -1 && grip != SEGSIM_GRIP_NOTHING) {
        return;
    }
    bench->pointer.x = x;
    bench->pointer.y = y;
    bench->panel.hovered = pointed_key(bench);
    if (bench->overlay == SEGSIM_OVERLAY_PICKER) {
        point_in_picker(bench);
    } else if (grip == SEGSIM_GRIP_SEEK_BAR) {
        seek_to_pointer(bench);
    } else if (grip == SEGSIM_GRIP_PLOT || grip == SEGSIM_GRIP_PANNING) {
        drag_plot(bench);
    }
    segsim_workbench_refresh(bench);
}

static void press_key(segsim_workbench *bench, segsim_keys key, bool latches) {
    const segsim_keys latched = bench->session.keypad.fingers[SEGSIM_FINGER_LATCH];
    if (latches || (latched & key)) {
        segsim_session_touch(&bench->session, SEGSIM_FINGER_LATCH, latched ^ key);
    } else {
        bench->pointer.grip = SEGSIM_GRIP_KEY;
        segsim_session_touch(&bench->session, SEGSIM_FINGER_MOUSE, key);
    }
}

static void press_in_log(segsim_workbench *bench) {
    const segsim_ns around_a_finding = 150 * SEGSIM_US;
    const segsim_log_page page = segsim_logbook_page(&bench->log, &bench->session, &bench->panes);
    const uint64_t number =
        page.first + (uint64_t)((bench->pointer.y - bench->panes.log_rows.y) / page.row_height);
    if (number >= page.end) {
        return;
    }
    if (bench->log.shows_diagnostics) {
        const segsim_ns time = segsim_complaint_at(&bench->session, number).time;
        segsim_workbench_show_moment(bench, time - segsim_min(time, around_a_finding),
                                     time + around_a_finding);
        bench->scope.mark = time;
    } else {
        const segsim_transaction *transaction = segsim_ring_at(&bench->session.history.log, number);
        bench->log.held_end = page.end;
        segsim_workbench_show_moment(bench, transaction->start, transaction->end);
    }
}

static void press_in_panes(segsim_workbench *bench, bool other) {
    const segsim_panes *panes = &bench->panes;
    bench->typing = over(bench, panes->of[SEGSIM_PANE_CONSOLE]);
    if (pointed_key(bench)) {
        press_key(bench, pointed_key(bench), other);
    } else if (over(bench, segsim_padded(panes->seek_bar, -segsim_px(panes, 8), 0))) {
        bench->pointer.grip = SEGSIM_GRIP_SEEK_BAR;
        seek_to_pointer(bench);
    } else if (over(bench, panes->plot) && other) {
        bench->scope.mark = SEGSIM_NEVER;
    } else if (over(bench, panes->plot)) {
        bench->pointer.grip = SEGSIM_GRIP_PLOT;
        bench->pointer.gripped_x = bench->pointer.x;
    } else if (over(bench, panes->log_rows)) {
        press_in_log(bench);
    }
}

void segsim_take_choice(segsim_workbench *bench) {
    segsim_source source = bench->wanted;
    segsim_picker_apply(&bench->picker, &source, segsim_workbench_board(bench)->chip->name);
    segsim_workbench_open(bench, &source);
}

void segsim_pointer_press(segsim_workbench *bench, bool other) {
    const segsim_control_id control = segsim_pointed_control(bench);
    if (control != SEGSIM_CONTROL_COUNT && control != SEGSIM_DO_CONSOLE) {
        segsim_controls[control].act(bench);
    } else if (bench->overlay == SEGSIM_OVERLAY_PICKER && point_in_picker(bench)) {
        segsim_take_choice(bench);
    } else if (bench->overlay != SEGSIM_OVERLAY_NONE) {
        bench->overlay = SEGSIM_OVERLAY_NONE;
    } else if (bench->pointer.grip == SEGSIM_GRIP_NOTHING) {
        press_in_panes(bench, other);
    }
    segsim_workbench_refresh(bench);
}

void segsim_pointer_release(segsim_workbench *bench) {
    if (bench->pointer.grip == SEGSIM_GRIP_PLOT) {
        bench->scope.follow = SEGSIM_FOLLOW_NOTHING;
        bench->scope.mark = segsim_pointed_time(bench);
    }
    bench->pointer.grip = SEGSIM_GRIP_NOTHING;
    segsim_session_touch(&bench->session, SEGSIM_FINGER_MOUSE, 0);
    segsim_workbench_refresh(bench);
}

static void scroll_waves(segsim_workbench *bench, int up, int right) {
    if (!segsim_workbench_busy(bench)) {
        bench->scope.follow = SEGSIM_FOLLOW_NOTHING; /* so that it zooms about the pointer */
    }
    segsim_scope_zoom(&bench->scope, pow(0.75, up), position_in(bench, bench->panes.plot));
    if (right) {
        segsim_scope_pan(&bench->scope, right / 10.0, segsim_session_now(&bench->session));
    }
}

static void scroll_transcript(segsim_workbench *bench, int up) {
    const uint64_t lines =
        segsim_min(bench->session.console.transcript.count, SEGSIM_TRANSCRIPT_LINES);
    const int64_t scrolled = (int64_t)bench->lines_scrolled + up;
    bench->lines_scrolled = scrolled > 0 && lines ? segsim_min((uint64_t)scrolled, lines - 1) : 0;
}

void segsim_pointer_scroll(segsim_workbench *bench, int up, int right) {
    const segsim_panes *panes = &bench->panes;
    if (free_and_over(bench, panes->of[SEGSIM_PANE_WAVES])) {
        scroll_waves(bench, up, right);
    } else if (free_and_over(bench, panes->of[SEGSIM_PANE_CONSOLE])) {
        scroll_transcript(bench, up);
    } else if (free_and_over(bench, panes->of[SEGSIM_PANE_LOG])) {
        const segsim_log_page page = segsim_logbook_page(&bench->log, &bench->session, panes);
        segsim_logbook_scroll(&bench->log, &page, bench->log.shows_diagnostics ? -up : -3 * up);
    }
    segsim_workbench_refresh(bench);
}
