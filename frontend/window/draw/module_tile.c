/* The caption of one module among several: its number, board, wires and diagnostics. */
#include <string.h>

#include "frontend/window/draw/widgets.h"
#include "sim/base/folder.h"
#include "sim/base/text.h"

/* Takes its room off the right of the caption. A narrow one has only the count. */
static void paint_badge(const segsim_paint_context *context, segsim_rect *caption,
                        segsim_diagnostic_summary summary) {
    const segsim_colour hue = segsim_level_hue(summary.worst);
    const segsim_pen pen = segsim_pen_of(context, SEGSIM_FACE_BOLD, SEGSIM_TYPE_SMALL, hue);
    char text[64] = "";
    segsim_append(text, sizeof text, "%s", summary.id);
    if (summary.count > 1) {
        segsim_append(text, sizeof text, " +%zu", summary.count - 1);
    }
    if (2 * segsim_text_width(&pen, text) > caption->width) {
        snprintf(text, sizeof text, "%zu", summary.count);
    }
    const int width = segsim_text_width(&pen, text) + segsim_pixels(context, 14);
    const segsim_rect badge =
        segsim_padded(segsim_cut_right(caption, width), 0, segsim_pixels(context, 3));
    segsim_fill_rounded(&context->canvas, badge, (float)badge.height / 2,
                        segsim_mix(SEGSIM_SHADE_WELL, hue, 0.25F));
    segsim_put_centred(context, pen, badge, text);
    segsim_cut_right(caption, segsim_pixels(context, 6));
}

/* Lists the wires that only this module is on, or with none of those the shared ones.
 * A wire that is named after its pin is left out. */
static void list_wires(const segsim_testbench *testbench, size_t module, char *text, size_t size) {
    const segsim_module_plan *plan = testbench->plans[module];
    unsigned named = 0;
    unsigned shared = 0;
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        const char *name = plan->wire_names[line];
        named |= *name && !segsim_same_name(name, segsim_line_name(plan->board.chip, line))
                     ? 1U << line
                     : 0;
        for (size_t other = 0; other < testbench->module_count; other++) {
            const bool same =
                testbench->plans[other]->config.wires[line] == plan->config.wires[line];
            shared |= other != module && same ? 1U << line : 0;
        }
    }
    const unsigned listed = named & ~shared ? named & ~shared : named;
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        if (listed >> line & 1) {
            segsim_append(text, size, "%s%s=%s", *text ? " " : "",
                          segsim_line_name(plan->board.chip, line), plan->wire_names[line]);
        }
    }
}

void segsim_paint_tile(const segsim_paint_context *context, size_t module) {
    const segsim_app *app = context->app;
    const segsim_module_plan *plan = app->session.testbench->plans[module];
    const bool selected = module == app->session.selected;
    const segsim_module_tile *tile = &app->tiles[module];
    segsim_fill(&context->canvas, tile->caption,
                selected ? segsim_mix(SEGSIM_SHADE_BAR, SEGSIM_HUE_BLUE, 0.18F) : SEGSIM_SHADE_BAR);
    segsim_stroke_rounded(&context->canvas, tile->whole, (float)segsim_pixels(context, 2),
                          (float)segsim_pixels(context, 1),
                          selected ? SEGSIM_HUE_BLUE : SEGSIM_SHADE_RULE);

    segsim_rect caption = tile->caption;
    segsim_cut_left(&caption, segsim_pixels(context, 8));
    segsim_cut_right(&caption, segsim_pixels(context, 4));
    if (app->summaries[module].count) {
        paint_badge(context, &caption, app->summaries[module]);
    }
    char number[24];
    char wires[SEGSIM_LINE_COUNT * (SEGSIM_NAME_SIZE + 8)] = "";
    const char *name = segsim_base_name(plan->name);
    snprintf(number, sizeof number, "%zu", module + 1);
    list_wires(app->session.testbench, module, wires, sizeof wires);
    segsim_put_left(context,
                    segsim_pen_of(context, SEGSIM_FACE_BOLD, SEGSIM_TYPE_BODY,
                                  selected ? SEGSIM_HUE_BLUE : SEGSIM_SHADE_QUIET),
                    &caption, number);
    segsim_pen pen = segsim_small_pen(context, selected ? SEGSIM_SHADE_TEXT : SEGSIM_SHADE_QUIET);
    segsim_put_left(context, pen, &caption, *name ? name : plan->board.chip->name);
    pen.colour = selected ? SEGSIM_SHADE_QUIET : SEGSIM_SHADE_FAINT;
    if (segsim_text_width(&pen, wires) <= caption.width) {
        segsim_put_left(context, pen, &caption, wires);
    }
}
