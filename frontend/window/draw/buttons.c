#include "frontend/window/draw/buttons.h"

enum {
    ICON_SIZE = 14, /* in points, as are the shapes below, from the icon's centre */
    MOST_CORNERS = 8,
    MOST_SHAPES = 3,
};

/* A line through its corners, or with no thickness a polygon. */
typedef struct shape {
    float thickness;
    size_t count;
    segsim_point corners[MOST_CORNERS];
} shape;

/* clang-format off */
#define CONE {0, 6, {{-8, -2}, {-5, -2}, {-1, -5.5F}, {-1, 5.5F}, {-5, 2}, {-8, 2}}}
#define NEAR_WAVE {1.4F, 4, {{2, -3}, {3.2F, -1.1F}, {3.2F, 1.1F}, {2, 3}}}

static const shape icons[SEGSIM_ICON_COUNT][MOST_SHAPES] = {
    [SEGSIM_ICON_PLAY] = {{0, 3, {{-4, -6}, {6, 0}, {-4, 6}}}},
    [SEGSIM_ICON_PAUSE] = {{3.6F, 2, {{-3.2F, -4.5F}, {-3.2F, 4.5F}}},
                           {3.6F, 2, {{3.2F, -4.5F}, {3.2F, 4.5F}}}},
    [SEGSIM_ICON_RESTART] = {{0, 3, {{5, -5}, {5, 5}, {-2.5F, 0}}}, {2, 2, {{-5, -4.5F}, {-5, 4.5F}}}},
    [SEGSIM_ICON_STEP] = {{0, 3, {{-4, -4}, {2, 0}, {-4, 4}}}, {1.6F, 2, {{4.5F, -4}, {4.5F, 4}}}},
    [SEGSIM_ICON_RECORD] = {{11, 2, {{0, 0}, {0, 0}}}},
    [SEGSIM_ICON_STOP] = {{0, 4, {{-4.5F, -4.5F}, {4.5F, -4.5F}, {4.5F, 4.5F}, {-4.5F, 4.5F}}}},
    [SEGSIM_ICON_SAVE] = {{1.5F, 2, {{0, -6}, {0, 2}}}, {1.5F, 3, {{-3.5F, -1}, {0, 2.5F}, {3.5F, -1}}},
                          {1.5F, 2, {{-5, 5.5F}, {5, 5.5F}}}},
    [SEGSIM_ICON_SPEAKER] = {CONE, NEAR_WAVE},
    [SEGSIM_ICON_SOUNDING] = {CONE, NEAR_WAVE,
                              {1.4F, 5, {{5, -6}, {6.9F, -3.2F}, {7.5F, 0}, {6.9F, 3.2F}, {5, 6}}}},
    [SEGSIM_ICON_MUTED] = {CONE, {1.5F, 2, {{2.5F, -2.8F}, {8, 2.8F}}}, {1.5F, 2, {{2.5F, 2.8F}, {8, -2.8F}}}},
    [SEGSIM_ICON_WAVE] = {{1.3F, 8, {{-7, 4.5F}, {-3.5F, 4.5F}, {-3.5F, -4.5F}, {0.5F, -4.5F}, {0.5F, 4.5F},
                                     {4.5F, 4.5F}, {4.5F, -4.5F}, {7, -4.5F}}}},
    [SEGSIM_ICON_MENU] = {{1.6F, 3, {{-4, -2}, {0, 2}, {4, -2}}}},
    [SEGSIM_ICON_BACK] = {{1.6F, 3, {{2, -4}, {-2, 0}, {2, 4}}}},
    [SEGSIM_ICON_FORWARD] = {{1.6F, 3, {{-2, -4}, {2, 0}, {-2, 4}}}},
    [SEGSIM_ICON_FOLDER] = {{1.4F, 7, {{-7, -5}, {-2.5F, -5}, {-1, -3}, {7, -3}, {7, 5}, {-7, 5}, {-7, -5}}}},
    [SEGSIM_ICON_MINUS] = {{1.6F, 2, {{-4, 0}, {4, 0}}}},
    [SEGSIM_ICON_PLUS] = {{1.6F, 2, {{-4, 0}, {4, 0}}}, {1.6F, 2, {{0, -4}, {0, 4}}}},
};
/* clang-format on */

static void paint_shape(const segsim_paint_context *context, const shape *part, segsim_rect box,
                        segsim_colour colour) {
    const float scale = context->panes->scale;
    segsim_point corners[MOST_CORNERS];
    for (size_t i = 0; i < part->count; i++) {
        corners[i].x = (float)box.x + (float)box.width / 2 + scale * part->corners[i].x;
        corners[i].y = (float)box.y + (float)box.height / 2 + scale * part->corners[i].y;
        if (i && part->thickness > 0) {
            segsim_draw_line(&context->canvas, corners[i - 1], corners[i], scale * part->thickness,
                             colour);
        }
    }
    if (part->count && part->thickness == 0) {
        segsim_fill_polygon(&context->canvas, corners, part->count, scale / 2, colour);
    }
}

static void paint_face(const segsim_paint_context *context, segsim_control_id id,
                       segsim_button button) {
    const bool pointed = segsim_points_at(context->app, SEGSIM_ON_CONTROL, id);
    segsim_colour face = SEGSIM_SHADE_BUTTON;
    face = button.highlight ? segsim_mix(SEGSIM_SHADE_BAR, button.highlight, 0.22F) : face;
    face = pointed ? segsim_mix(face, SEGSIM_SHADE_TEXT, 0.1F) : face;
    if (!button.flat || button.highlight || pointed) {
        segsim_fill_rounded(&context->canvas, context->panes->controls[id],
                            (float)segsim_pixels(context, 5), face);
    }
}

void segsim_paint_button(const segsim_paint_context *context, segsim_control_id id,
                         segsim_button button) {
    const segsim_colour usual = button.flat ? SEGSIM_SHADE_QUIET : SEGSIM_SHADE_TEXT;
    const segsim_colour text_colour = button.text_colour ? button.text_colour
                                      : button.highlight ? button.highlight
                                                         : usual;
    const segsim_colour label_colour = button.icon && !button.highlight ? usual : text_colour;
    const segsim_pen pen = segsim_body_pen(context, label_colour);
    const int icon_width = button.icon ? segsim_pixels(context, ICON_SIZE) : 0;
    const int gap = button.icon && button.label ? segsim_pixels(context, 6) : 0;
    const int width = icon_width + gap + (button.label ? segsim_text_width(&pen, button.label) : 0);
    segsim_rect row = context->panes->controls[id];
    paint_face(context, id, button);

    const int least_margin = button.label ? segsim_pixels(context, 3) : 0;
    const int margin = (row.width - width) / 2;
    segsim_cut_left(&row, margin > least_margin ? margin : least_margin);
    const segsim_rect icon = segsim_cut_left(&row, icon_width);
    for (size_t i = 0; i < MOST_SHAPES; i++) {
        paint_shape(context, &icons[button.icon][i], icon, text_colour);
    }
    segsim_cut_left(&row, gap);
    segsim_put_left(context, pen, &row, button.label ? button.label : "");
}
