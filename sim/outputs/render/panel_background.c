#include "sim/outputs/render/panel_background.h"

#include <math.h>

#include "sim/base/text.h"
#include "sim/outputs/render/float_math.h"
#include "sim/outputs/render/led_mask.h"

enum {
    WHITE = 0xFFFFFF,
    BLACK = 0x000000,
    SURROUNDINGS = 0x07080A,
    GLASS_TOP = 0x1A1C21,
    GLASS_BOTTOM = 0x0E0F12,
    PRINT = 0xA4AAB4,
};

/* A line that is about this many millimetres thick, in whole pixels so that it stays crisp. */
static int hairline(float scale, float millimetres) {
    return (int)segsim_maxf(roundf(scale * millimetres), 1);
}

/* A reflection of the room's light on a corner of the glass. */
static void draw_reflection(const segsim_canvas *canvas, segsim_rect plate, float radius) {
    const float slope = 0.55F;
    const segsim_rect area = segsim_rect_overlap(canvas->clip, plate);
    for (int y = area.y; y < area.y + area.height; y++) {
        const float down = (float)(y - plate.y) + 0.5F;
        const float into_corner =
            segsim_maxf(radius - segsim_minf(down, (float)plate.height - down), 0);
        const int left = (int)ceilf(radius - sqrtf(radius * radius - into_corner * into_corner));
        const float right = (float)plate.width * 0.42F - down * slope;
        const float opacity = 0.03F * (1 - down / (float)plate.height);
        segsim_fill(canvas, (segsim_rect){plate.x + left, y, (int)right - left, 1},
                    segsim_translucent(WHITE, opacity));
        if (right > (float)left) {
            segsim_fill(canvas, (segsim_rect){plate.x + (int)right, y, 1, 1},
                        segsim_translucent(WHITE, opacity * (right - floorf(right))));
        }
    }
}

static void draw_glass(const segsim_canvas *canvas, const segsim_layout *layout) {
    const segsim_rect plate = segsim_box_pixels(layout->plate);
    const float radius = 3.5F * layout->scale;
    const int rim = hairline(layout->scale, 0.16F);
    segsim_fill(canvas, canvas->clip, SURROUNDINGS);
    segsim_shade_rounded(canvas, segsim_rect_inset(plate, -rim), radius + (float)rim, 0x4A4E57,
                         0x1B1D21);
    segsim_shade_rounded(canvas, plate, radius, GLASS_TOP, GLASS_BOTTOM);
    if (layout->display.height > 0) {
        const segsim_rect window = segsim_box_pixels(layout->display);
        const float corner = 1.8F * layout->scale;
        segsim_shade_rounded(canvas, segsim_rect_inset(window, -rim), corner + (float)rim, 0x050506,
                             0x2A2D33);
        segsim_shade_rounded(canvas, window, corner, 0x060608, 0x0A0A0D);
    }
    draw_reflection(canvas, plate, radius);
}

/* A square key is a round button. */
static float key_radius(segsim_rect key) {
    const float side = segsim_minf((float)key.width, (float)key.height);
    return key.width == key.height ? side / 2 : side * 0.22F;
}

/* A keycap that sits on the key's lower edge. */
static void draw_shortcut(const segsim_canvas *canvas, const char *shortcut, segsim_box key,
                          float scale, segsim_font *font) {
    static const char *const arrows[][2] = {
        {"Up", "\u2191"}, {"Down", "\u2193"}, {"Left", "\u2190"}, {"Right", "\u2192"}};
    const char capital[] = {(char)(shortcut[0] - 'a' + 'A'), '\0'};
    const char *text = shortcut[0] >= 'a' && shortcut[0] <= 'z' ? capital : shortcut;
    for (size_t i = 0; i < SEGSIM_COUNT(arrows); i++) {
        text = segsim_same_name(shortcut, arrows[i][0]) ? arrows[i][1] : text;
    }
    const segsim_pen pen = {font, SEGSIM_FACE_SANS, (int)lroundf(1.5F * scale), 0x9098A4};
    const int width = segsim_text_width(&pen, text);
    if (!width || pen.size < 7) {
        return;
    }
    const float height = 2.3F * scale;
    const segsim_rect cap = segsim_box_pixels((segsim_box){
        key.x, key.y + key.height / 2, segsim_maxf((float)width + scale, height), height});
    segsim_fill_rounded(canvas, cap, 0.5F * scale, 0x111317);
    segsim_stroke_rounded(canvas, cap, 0.5F * scale, (float)hairline(scale, 0.08F), 0x3A3E46);
    segsim_draw_text_in(canvas, &pen, cap, SEGSIM_ALIGN_CENTRE, text);
}

static bool is_one_character(const char *text) {
    return *text && segsim_next_char(&text) && !*text;
}

void segsim_draw_key(const segsim_canvas *canvas, segsim_colour accent, const segsim_key *key,
                     segsim_rect rect, float scale, segsim_key_pose pose, segsim_font *font) {
    accent = key->look.colour ? key->look.colour : accent;
    const segsim_colour print = key->look.colour ? segsim_mix(accent, WHITE, 0.25F) : 0xC8CDD6;
    const struct {
        segsim_colour rim_top, rim_bottom, top, bottom, label;
    } looks[] = {
        [SEGSIM_KEY_IDLE] = {0x4C515A, 0x22252A, 0x272A30, 0x191B1F, print},
        [SEGSIM_KEY_HOVERED] = {0x7C838F, 0x444952, 0x32363E, 0x22252A, WHITE},
        [SEGSIM_KEY_PRESSED] = {segsim_mix(BLACK, accent, 0.7F), accent,
                                segsim_mix(0x0C0D0F, accent, 0.08F),
                                segsim_mix(0x14161A, accent, 0.24F), WHITE},
        [SEGSIM_KEY_HELD] = {segsim_mix(accent, WHITE, 0.5F), segsim_mix(accent, WHITE, 0.5F),
                             segsim_mix(BLACK, accent, 0.36F), segsim_mix(BLACK, accent, 0.52F),
                             WHITE},
    };
    const segsim_box box = {(float)rect.x + (float)rect.width / 2,
                            (float)rect.y + (float)rect.height / 2, (float)rect.width,
                            (float)rect.height};
    const float radius = key_radius(rect);
    const int rim = hairline(scale, pose >= SEGSIM_KEY_PRESSED ? 0.26F : 0.14F);
    segsim_shade_rounded(canvas, rect, radius, looks[pose].rim_top, looks[pose].rim_bottom);
    segsim_shade_rounded(canvas, segsim_rect_inset(rect, rim), radius - (float)rim, looks[pose].top,
                         looks[pose].bottom);

    const float em = is_one_character(key->label) ? box.height * 0.46F
                                                  : segsim_minf(box.height * 0.34F, 2.2F * scale);
    const float sunk = pose >= SEGSIM_KEY_PRESSED ? 0.12F * scale : 0;
    segsim_draw_label(canvas, (segsim_pen){font, SEGSIM_FACE_SANS, 0, looks[pose].label},
                      (segsim_box){box.x, box.y + sunk, box.width - 1.2F * scale, em}, key->label);
    draw_shortcut(canvas, key->shortcut, box, scale, font);
}

static void draw_key_shadow(const segsim_canvas *canvas, segsim_rect key, float scale) {
    for (int layer = 1; layer <= 3; layer++) {
        const int spread = hairline(scale, 0.14F * (float)layer);
        segsim_rect shadow = segsim_rect_inset(key, -spread);
        shadow.y += spread / 2;
        segsim_fill_rounded(canvas, shadow, key_radius(key) + (float)spread,
                            segsim_translucent(BLACK, 0.22F));
    }
}

void segsim_draw_background(const segsim_canvas *canvas, const segsim_board *board,
                            const segsim_layout *layout, segsim_font *font) {
    draw_glass(canvas, layout);
    for (size_t i = 0; i < board->led_count; i++) {
        segsim_draw_label(canvas, (segsim_pen){font, SEGSIM_FACE_SANS, 0, PRINT},
                          layout->led_labels[i], board->leds[i].label);
    }
    for (size_t i = 0; i < board->key_count; i++) {
        const segsim_rect rect = segsim_box_pixels(layout->keys[i]);
        draw_key_shadow(canvas, rect, layout->scale);
        segsim_draw_key(canvas, board->colour, &board->keys[i], rect, layout->scale,
                        SEGSIM_KEY_IDLE, font);
    }
}
