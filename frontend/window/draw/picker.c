/* The menu of demos, boards and chips. */
#include "frontend/window/draw/widgets.h"

static void put_heading(const segsim_paint_context *context, segsim_rect cell, const char *text) {
    cell = segsim_padded(cell, segsim_pixels(context, SEGSIM_MARGIN), 0);
    segsim_cut_top(&cell, cell.height / 4);
    segsim_put_left(context,
                    segsim_pen_of(context, SEGSIM_FACE_BOLD, SEGSIM_TYPE_LABEL, SEGSIM_SHADE_TEXT),
                    &cell, text);
}

static void paint_choice(const segsim_paint_context *context, int column, int row) {
    const segsim_picker *picker = &context->app->picker;
    const segsim_choice *choice = &picker->choices[column][row];
    segsim_rect cell = segsim_picker_cell(context->panes, picker, column, row);
    if (choice->kind == SEGSIM_CHOICE_HEADING) {
        put_heading(context, cell, choice->name);
        return;
    }
    if (column == picker->column && row == picker->row) {
        segsim_fill_rounded(&context->canvas, cell, (float)segsim_pixels(context, 5),
                            segsim_mix(SEGSIM_SHADE_CARD, SEGSIM_HUE_BLUE, 0.18F));
    }
    cell = segsim_padded(cell, segsim_pixels(context, SEGSIM_MARGIN), segsim_pixels(context, 3));
    segsim_rect name = segsim_cut_top(&cell, cell.height / 2);
    segsim_put_left(context,
                    segsim_pen_of(context, SEGSIM_FACE_SANS, SEGSIM_TYPE_LABEL,
                                  choice->current ? SEGSIM_HUE_BLUE : SEGSIM_SHADE_TEXT),
                    &name, choice->name);
    segsim_put_left(context, segsim_small_pen(context, SEGSIM_SHADE_QUIET), &cell, choice->summary);
}

void segsim_paint_picker(const segsim_paint_context *context) {
    static const char *const headings[SEGSIM_PICKER_COLUMNS] = {"Demos", "Boards", "Chips",
                                                                "More chips"};
    const segsim_picker *picker = &context->app->picker;
    segsim_rect card = segsim_picker_card(context->panes, picker);
    segsim_paint_card(context, card, SEGSIM_SHADE_FAINT);
    for (int column = 0; column < SEGSIM_PICKER_COLUMNS; column++) {
        put_heading(context, segsim_picker_cell(context->panes, picker, column, -1),
                    headings[column]);
        for (int row = 0; row < picker->counts[column]; row++) {
            paint_choice(context, column, row);
        }
    }
    segsim_rect foot = segsim_padded(segsim_cut_bottom(&card, segsim_pixels(context, 40)),
                                     segsim_pixels(context, 20), 0);
    segsim_put_left(
        context, segsim_body_pen(context, SEGSIM_SHADE_FAINT), &foot,
        "Ctrl+O opens a scenario, a board, a capture or firmware. So does a drop on the window.");
}
