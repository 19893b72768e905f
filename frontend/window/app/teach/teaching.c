#include "frontend/window/app/teach/teaching.h"

#include <string.h>

#include "frontend/window/app/notices.h"
#include "frontend/window/app/refresh.h"
#include "frontend/window/app/views/ram_view.h"
#include "sim/base/wall_clock.h"

static void put_board_on(segsim_app *app, size_t module) {
    segsim_session_replace_board(&app->session, module, &app->teaching.lessons[module]->board);
    app->time_control.paused |= !segsim_app_plays(app);
    segsim_time_control_seek(&app->time_control, segsim_app_position(app));
    app->teaching.picked = (segsim_panel_part){0};
    app->teaching.page.list.top = 0;
}

/* Firmware has no end, so it is read as far as it has played. */
static void start_reading(segsim_app *app, size_t module, segsim_ns played) {
    const segsim_source *source = &app->session.source;
    segsim_lesson_read(app->teaching.lessons[module], source, module,
                       source->kind == SEGSIM_SOURCE_FIRMWARE ? played : SEGSIM_MAX_TIME);
}

static void start_lesson(segsim_app *app) {
    segsim_lesson **lesson = &app->teaching.lessons[app->session.selected];
    *lesson = segsim_lesson_create(segsim_app_board(app));
    if (*lesson) {
        start_reading(app, app->session.selected, app->session.furthest);
    } else {
        app->teaching.is_open = false;
        segsim_error_set(&app->error, "out of memory");
        segsim_app_show_error(app);
    }
}

void segsim_teaching_toggle(segsim_app *app) {
    segsim_teaching *teaching = &app->teaching;
    if (!segsim_is_teachable(&app->session.source)) {
        segsim_app_toast(app, "A panel is taught from a capture or firmware. Ctrl+O opens one.");
        return;
    }
    if (segsim_app_lesson(app) && segsim_app_lesson(app)->unsaved) {
        segsim_app_toast(app, "The taught board stays on. Ctrl+Shift+S saves it.");
    }
    teaching->is_open = !teaching->is_open;
    teaching->picked = (segsim_panel_part){0};
    app->overlay = SEGSIM_OVERLAY_NONE;
    app->instruments = true;
    app->focus = teaching->is_open ? SEGSIM_FOCUS_LESSON : SEGSIM_FOCUS_PANEL;
    if (teaching->is_open && !segsim_app_lesson(app)) {
        start_lesson(app);
    } else if (teaching->is_open && segsim_app_lesson(app)->read_until < app->session.furthest) {
        start_reading(app, app->session.selected, app->session.furthest);
    }
}

bool segsim_teaching_busy(const segsim_app *app) {
    bool busy = app->teaching.is_open && !segsim_app_lesson(app);
    for (size_t i = 0; i < SEGSIM_MAX_MODULES; i++) {
        busy |= app->teaching.lessons[i] && segsim_lesson_is_reading(app->teaching.lessons[i]);
    }
    return busy;
}

void segsim_teaching_tick(segsim_app *app, segsim_ns budget) {
    if (!segsim_teaching_busy(app)) {
        return;
    }
    if (app->teaching.is_open && !segsim_app_lesson(app)) {
        start_lesson(app);
    }
    const segsim_ns deadline = segsim_wall_clock() + budget;
    for (size_t i = 0; i < SEGSIM_MAX_MODULES; i++) {
        segsim_lesson *lesson = app->teaching.lessons[i];
        if (lesson && segsim_lesson_is_reading(lesson)) {
            segsim_lesson_read_on(lesson, deadline);
            if (!segsim_lesson_is_reading(lesson)) {
                put_board_on(app, i);
            }
        }
    }
    segsim_app_refresh(app);
}

static bool teach(segsim_app *app, const segsim_lesson_step *step) {
    const bool taken = segsim_app_lesson(app) && segsim_lesson_add(segsim_app_lesson(app), step);
    app->teaching.picked = (segsim_panel_part){0};
    app->teaching.page.list.top = 0;
    if (taken) {
        put_board_on(app, app->session.selected);
    }
    return taken;
}

void segsim_teaching_take_hint(segsim_app *app) {
    const segsim_module *module = segsim_app_module(app);
    const segsim_spec *chip = segsim_app_board(app)->chip;
    const char *text = app->teaching.field.text;
    segsim_registers registers = segsim_module_registers(module);
    segsim_lesson_step step = {.is_hint = true,
                               .moment = {.time = segsim_now(module), .found = true}};
    if (!segsim_module_written_ram(module)) {
        segsim_app_toast(app, "Nothing has been written yet. Choose a later picture in the strip.");
        return;
    }
    for (unsigned address = 0; address < SEGSIM_MAX_RAM; address++) {
        registers.ram[address] =
            segsim_module_written_ram(module) >> address & 1 ? registers.ram[address] : 0;
    }
    for (size_t grid = 0; grid < chip->max_grids; grid++) {
        step.moment.bits.rows[grid] = segsim_ram_row(registers.ram, chip, grid);
    }
    snprintf(step.shown, sizeof step.shown, "%.*s", (int)sizeof step.shown - 1, text);
    if (*text && teach(app, &step)) {
        segsim_text_field_set(&app->teaching.field, "");
    }
}

static void take_name(segsim_app *app, const segsim_dialog_choice *choice) {
    segsim_lesson_step step = {
        .correction = {.kind = SEGSIM_NAME_LED, .wiring = app->teaching.naming}};
    const char *name = app->dialog.field.text + strspn(app->dialog.field.text, " ");
    if (strlen(name) >= sizeof step.correction.name) {
        segsim_app_toast(app, "A name holds %zu bytes.", sizeof step.correction.name - 1);
        app->overlay = SEGSIM_OVERLAY_DIALOG;
    } else if (choice || *name) {
        memcpy(step.correction.name, name, choice ? 0 : strlen(name));
        teach(app, &step);
    }
}

static void unhighlight(segsim_app *app) {
    app->dialog.highlighted = SEGSIM_NO_ROW;
}

static void ask_for_name(segsim_app *app, const segsim_target *target) {
    static const segsim_dialog_form form = {
        .title = "Name the LED",
        .placeholder = "power, or colon for a colon",
        .footer = "Enter takes the name. Esc closes this.",
        .edit = unhighlight,
        .accept = take_name,
    };
    const segsim_board *board = segsim_app_board(app);
    char name[SEGSIM_PART_NAME_SIZE] = "not on the board";
    char words[2 * SEGSIM_PART_NAME_SIZE];
    if (target->part.kind) {
        segsim_name_part(board, target->part, name);
    }
    snprintf(words, sizeof words, "%s of %s is now %s.",
             segsim_seg_pin(board->chip, target->wiring.seg).name,
             segsim_grid_pin(board->chip, target->wiring.grid).name, name);
    app->teaching.naming = target->wiring;
    segsim_app_show_dialog(app, &form, words);
    if (target->part.kind) {
        segsim_dialog_add(&app->dialog, "Take it off the board", "", 0, 0);
        unhighlight(app);
    }
}

static void correct_picked(segsim_app *app, const segsim_target *target, bool other) {
    const segsim_panel_part picked = app->teaching.picked;
    const bool is_segment =
        target->kind == SEGSIM_ON_PART && target->part.kind == SEGSIM_PART_SEGMENT;
    segsim_lesson_step step = {.correction = {.segment = picked, .wiring = target->wiring}};
    if (is_segment && target->part.segment == picked.segment &&
        (other || target->part.index == picked.index)) {
        app->teaching.picked = (segsim_panel_part){0};
    } else if (is_segment && other) {
        step.correction.kind = SEGSIM_SWAP_SEGMENTS;
        step.correction.other_segment = target->part.segment;
        teach(app, &step);
    } else if (target->has_wiring) {
        teach(app, &step);
    } else if (segsim_part_wiring(segsim_app_board(app), picked, &step.correction.wiring)) {
        step.correction.segment = target->part;
        teach(app, &step);
    }
}

void segsim_teaching_take_click(segsim_app *app, const segsim_target *target, bool other) {
    if (target->has_wiring && !segsim_bit_has_pins(segsim_app_board(app)->chip, target->wiring)) {
        segsim_app_toast(app, "The chip has no pin for this bit.");
    } else if (app->teaching.picked.kind) {
        correct_picked(app, target, other);
    } else if (target->kind == SEGSIM_ON_PART && target->part.kind == SEGSIM_PART_SEGMENT) {
        app->teaching.picked = target->part;
        app->teaching.page.list.top = 0;
    } else {
        ask_for_name(app, target);
    }
}

void segsim_teaching_remove_step(segsim_app *app, size_t index) {
    segsim_lesson *lesson = segsim_app_lesson(app);
    if (lesson && index < lesson->step_count) {
        segsim_lesson_remove(lesson, index);
        put_board_on(app, app->session.selected);
    }
}

void segsim_teaching_undo(segsim_app *app) {
    if (segsim_app_lesson(app)) {
        segsim_teaching_remove_step(app, segsim_app_lesson(app)->step_count - 1);
    }
}

void segsim_teaching_carry_over(segsim_app *app, bool same_source) {
    segsim_teaching *teaching = &app->teaching;
    teaching->is_open &= same_source;
    teaching->picked = (segsim_panel_part){0};
    for (size_t i = 0; i < SEGSIM_MAX_MODULES; i++) {
        segsim_lesson *lesson = teaching->lessons[i];
        const bool is_there = same_source && i < segsim_session_module_count(&app->session);
        const segsim_board *given =
            is_there ? segsim_module_board(app->session.modules[i].module) : NULL;
        if (lesson && given && given->chip == lesson->given.chip) {
            lesson->given = *given;
            start_reading(app, i, lesson->read_until);
        } else {
            segsim_lesson_destroy(lesson);
            teaching->lessons[i] = NULL;
        }
    }
}
