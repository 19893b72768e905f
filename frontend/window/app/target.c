#include "frontend/window/app/target.h"

#include <math.h>

#include "frontend/window/app/views/ram_view.h"
#include "sim/base/text.h"

/* In points. */
enum {
    SNAP_DISTANCE = 5,
    SEEK_BAR_REACH = 8,
};

#define TARGET(name, ...) ((segsim_target){.kind = SEGSIM_ON_##name, __VA_ARGS__})

static const segsim_target nothing;

double segsim_pointer_position_in(const segsim_app *app, segsim_rect rect) {
    return rect.width > 0 ? fmin(fmax((double)(app->pointer.x - rect.x) / rect.width, 0), 1) : 0;
}

static uint64_t pointed_row(const segsim_app *app, const segsim_list *list) {
    return segsim_list_row_at(list, app->pointer.x, app->pointer.y);
}

static segsim_target in_controls(const segsim_app *app) {
    for (segsim_control_id id = 0; id < SEGSIM_CONTROL_COUNT; id++) {
        if (segsim_pointer_is_over(app, app->panes.controls[id])) {
            return TARGET(CONTROL, .number = id, .box = app->panes.controls[id]);
        }
    }
    return nothing;
}

static segsim_target in_picker(const segsim_app *app) {
    const segsim_picker *picker = &app->picker;
    for (int column = 0; column < SEGSIM_PICKER_COLUMNS; column++) {
        for (int row = 0; row < picker->counts[column]; row++) {
            if (picker->choices[column][row].kind != SEGSIM_CHOICE_HEADING &&
                segsim_pointer_is_over(app, segsim_picker_cell(&app->panes, picker, column, row))) {
                return TARGET(CHOICE, .number = (uint64_t)(column * SEGSIM_PICKER_ROWS + row));
            }
        }
    }
    return (segsim_target){.kind = SEGSIM_ON_BACKDROP};
}

static segsim_target in_overlay(const segsim_app *app) {
    if (segsim_app_has_dialog(app) && segsim_pointer_is_over(app, app->dialog.card)) {
        const uint64_t row = pointed_row(app, &app->dialog.list);
        return row == SEGSIM_NO_ROW || app->dialog.choices[row].is_heading
                   ? nothing
                   : TARGET(CHOICE, .number = row);
    }
    if (segsim_pointer_is_over(app, app->panes.of[SEGSIM_PANE_TOP_BAR]) && in_controls(app).kind) {
        return in_controls(app);
    }
    return app->overlay == SEGSIM_OVERLAY_PICKER ? in_picker(app)
                                                 : (segsim_target){.kind = SEGSIM_ON_BACKDROP};
}

static segsim_target in_splitters(const segsim_app *app) {
    for (segsim_splitter splitter = 0; splitter < SEGSIM_SPLITTER_COUNT; splitter++) {
        if (segsim_pointer_is_over(app, app->panes.splitters[splitter])) {
            return TARGET(SPLITTER, .number = splitter, .box = app->panes.splitters[splitter]);
        }
    }
    return nothing;
}

static segsim_target in_panel(const segsim_app *app, size_t module) {
    const segsim_board *board = segsim_module_board(app->session.modules[module].module);
    segsim_layout layout;
    segsim_lay_out(&layout, board, app->tiles[module].panel);
    const segsim_keys key = segsim_layout_key_at(&layout, board, app->pointer.x, app->pointer.y);
    if (key) {
        return TARGET(KEY, .module = module, .keys = key);
    }
    segsim_target target =
        TARGET(PART, .module = module,
               .part = segsim_part_at(&layout, board, app->pointer.x, app->pointer.y));
    target.has_wiring = segsim_part_wiring(board, target.part, &target.wiring);
    target.box = segsim_box_pixels(
        (target.part.kind == SEGSIM_PART_LED ? layout.leds : layout.digits)[target.part.index]);
    /* A lesson can add a segment that the board lacks. */
    return target.has_wiring || (target.part.kind && app->teaching.is_open)
               ? target
               : TARGET(TILE, .module = module);
}

static segsim_target in_tiles(const segsim_app *app) {
    for (size_t i = 0; i < segsim_session_module_count(&app->session); i++) {
        if (segsim_pointer_is_over(app, app->tiles[i].panel)) {
            return in_panel(app, i);
        }
        if (segsim_pointer_is_over(app, app->tiles[i].whole)) {
            return TARGET(TILE, .module = i);
        }
    }
    return nothing;
}

static segsim_target in_ram(const segsim_app *app) {
    const segsim_board *board = segsim_app_board(app);
    segsim_wiring wiring;
    if (!segsim_ram_bit_at(&app->panes, board->chip, app->pointer.x, app->pointer.y, &wiring)) {
        return nothing;
    }
    return TARGET(RAM_BIT, .module = app->session.selected, .has_wiring = true, .wiring = wiring,
                  .part = segsim_next_part_on(board, wiring, (segsim_panel_part){0}),
                  .box = segsim_ram_bit(&app->panes, board->chip, wiring));
}

static segsim_target in_waveform(const segsim_app *app) {
    const segsim_rect plot = app->panes.plot;
    for (size_t i = 0; i < app->lanes.count; i++) {
        if (segsim_pointer_is_over(app, app->lanes.list[i].name)) {
            return TARGET(LANE_NAME, .number = i, .box = app->lanes.list[i].name);
        }
    }
    if (!segsim_pointer_is_over(app, plot)) {
        return nothing;
    }
    const segsim_ns reach =
        app->waveform.span * (unsigned)segsim_px(&app->panes, SNAP_DISTANCE) / (unsigned)plot.width;
    const segsim_ns time =
        segsim_waveform_view_time_at(&app->waveform, segsim_pointer_position_in(app, plot));
    return TARGET(PLOT, .time = segsim_history_nearest_edge(segsim_session_history(&app->session),
                                                            app->lanes.shown, time, reach));
}

static segsim_target in_page(const segsim_app *app, const segsim_text_page *page,
                             segsim_target_kind kind) {
    const size_t link = segsim_page_link_at(page, app->pointer.x, app->pointer.y);
    return link
               ? (segsim_target){.kind = kind,
                                 .number = link - 1,
                                 .box = segsim_list_row(&page->list, pointed_row(app, &page->list))}
               : nothing;
}

static segsim_target in_lists(const segsim_app *app) {
    if (app->teaching.is_open) {
        return in_page(app, &app->teaching.page, SEGSIM_ON_LESSON_STEP);
    }
    if (app->log.shows_diagnostics) {
        return in_page(app, &app->log.diagnostics, SEGSIM_ON_DIAGNOSTIC);
    }
    const uint64_t row = pointed_row(app, &app->log.transactions);
    return row == SEGSIM_NO_ROW ? nothing : TARGET(TRANSACTION, .number = row);
}

static segsim_target in_strip(const segsim_app *app) {
    const uint64_t number = pointed_row(app, &app->strip.list);
    if (number == SEGSIM_NO_ROW) {
        return nothing;
    }
    const segsim_rect box = segsim_list_row(&app->strip.list, number);
    const segsim_strip_cell cell =
        segsim_strip_cell_of(&app->strip, &app->session, &app->panes, number);
    for (size_t i = 0; i < cell.mark_count; i++) {
        if (segsim_pointer_is_over(app, cell.mark_boxes[i])) {
            return TARGET(MARK, .number = number, .mark = cell.marks[i], .box = box);
        }
    }
    return TARGET(PICTURE, .number = number, .time = cell.picture->time, .box = box);
}

static segsim_target in_whole_panes(const segsim_app *app) {
    const segsim_panes *panes = &app->panes;
    if (segsim_pointer_is_over(
            app, segsim_padded(panes->seek_bar, -segsim_px(panes, SEEK_BAR_REACH), 0))) {
        return (segsim_target){.kind = SEGSIM_ON_SEEK_BAR};
    }
    if (segsim_pointer_is_over(app, panes->of[SEGSIM_PANE_BANNER])) {
        return (segsim_target){.kind = SEGSIM_ON_BANNER};
    }
    return segsim_pointer_is_over(app, panes->of[SEGSIM_PANE_CONSOLE])
               ? (segsim_target){.kind = SEGSIM_ON_CONSOLE}
               : nothing;
}

segsim_target segsim_find_pointed(const segsim_app *app) {
    static segsim_target (*const finders[])(const segsim_app *) = {
        in_controls, in_splitters, in_tiles, in_ram,
        in_waveform, in_lists,     in_strip, in_whole_panes,
    };
    if (app->overlay != SEGSIM_OVERLAY_NONE) {
        return in_overlay(app);
    }
    segsim_target target = nothing;
    for (size_t i = 0; i < SEGSIM_COUNT(finders) && !target.kind; i++) {
        target = finders[i](app);
    }
    return target;
}
