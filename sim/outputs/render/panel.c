#include "sim/outputs/render/panel.h"

#include "sim/module/families/family.h"

#include <stdlib.h>

#include "sim/outputs/render/led_glow.h"
#include "sim/outputs/render/panel_background.h"

enum {
    MAX_GLOWS = SEGSIM_MAX_DIGITS * SEGSIM_DIGIT_SEGMENTS + SEGSIM_MAX_LEDS
};

/* Dots lie so close that their whole halos would merge, and hide the unlit ones. */
static const float dot_glare = 0.4F;

struct segsim_panel {
    segsim_board board;
    segsim_font *font;
    segsim_glow_palette palette;

    /* What depends only on the size, with the area's corner as its origin. */
    segsim_canvas unlit; /* the panel with nothing lit; empty before the first drawing */
    segsim_layout layout;
    segsim_bloom bloom;
    size_t glow_count;
    segsim_led_glow glows[MAX_GLOWS];
};

void segsim_panel_state_from_frame(segsim_panel_state *state, const segsim_frame *frame) {
    const float cycle = frame->cycles ? 1 / (float)frame->cycles : 0;
    for (size_t grid = 0; grid < SEGSIM_MAX_GRIDS; grid++) {
        for (size_t seg = 0; seg < SEGSIM_SEG_LANES; seg++) {
            state->on_time[grid][seg] = (float)frame->on_cycles[grid][seg] * cycle;
        }
    }
}

void segsim_panel_state_from_registers(segsim_panel_state *state, const segsim_spec *chip,
                                       const segsim_registers *registers) {
    const float pulse = (float)segsim_pulse_sixteenths(chip, registers->brightness) /
                        SEGSIM_SLOT_STEPS * (float)chip->slot_cycles;
    const float on_time = pulse / (float)segsim_spec_frame_cycles(chip, registers->grids);
    const segsim_family *family = segsim_family_of(chip);
    const unsigned idle = family->idle_segs ? family->idle_segs(registers) : 0;
    const unsigned segs = segsim_spec_segs_in_mode(chip, registers->grids) & ~idle;
    for (size_t grid = 0; grid < SEGSIM_MAX_GRIDS; grid++) {
        const bool is_scanned = registers->display_on && grid < registers->grids;
        const unsigned lit = is_scanned ? segsim_ram_row(registers->ram, chip, grid) & segs : 0;
        for (size_t seg = 0; seg < SEGSIM_SEG_LANES; seg++) {
            state->on_time[grid][seg] = (lit >> seg & 1) ? on_time : 0;
        }
    }
}

static float usual_slots(const segsim_spec *chip) {
    return (float)segsim_spec_frame_cycles(chip, chip->max_grids) / (float)chip->slot_cycles;
}

void segsim_panel_state_all_lit(segsim_panel_state *state, const segsim_spec *chip) {
    const float duty = (float)segsim_pulse_sixteenths(chip, SEGSIM_BRIGHTEST) / SEGSIM_SLOT_STEPS;
    for (size_t grid = 0; grid < SEGSIM_MAX_GRIDS; grid++) {
        for (size_t seg = 0; seg < SEGSIM_SEG_LANES; seg++) {
            state->on_time[grid][seg] = duty / usual_slots(chip);
        }
    }
}

segsim_panel *segsim_panel_create(const segsim_board *board, segsim_font *font) {
    segsim_panel *panel = calloc(1, sizeof *panel);
    if (panel) {
        panel->board = *board;
        panel->font = font;
    }
    return panel;
}

static void free_sized_parts(segsim_panel *panel) {
    while (panel->glow_count) {
        segsim_led_glow_destroy(&panel->glows[--panel->glow_count]);
    }
    segsim_bloom_destroy(&panel->bloom);
    segsim_canvas_destroy(&panel->unlit);
}

void segsim_panel_destroy(segsim_panel *panel) {
    if (panel) {
        free_sized_parts(panel);
        free(panel);
    }
}

/* Frees the mask. */
static bool add_glow(segsim_panel *panel, segsim_led_mask *led_mask, segsim_wiring wiring,
                     const segsim_look *look, float glare) {
    segsim_led_glow *glow = &panel->glows[panel->glow_count++];
    *glow = (segsim_led_glow){.wiring = wiring,
                              .glare = glare,
                              .colour = look->colour ? look->colour : panel->board.colour};
    const bool created = segsim_led_glow_create(glow, led_mask, &panel->unlit, &panel->bloom);
    segsim_canvas_destroy(&led_mask->canvas);
    return created;
}

static bool add_glows(segsim_panel *panel) {
    const segsim_board *board = &panel->board;
    segsim_led_mask led_mask;
    for (size_t i = 0; i < board->digit_count; i++) {
        const segsim_digit *digit = &board->digits[i];
        for (unsigned segment = 0; segment < SEGSIM_DIGIT_SEGMENTS; segment++) {
            if (segsim_digit_has(digit, segment) &&
                !(segsim_make_segment_mask(&led_mask, panel->layout.digits[i], segment) &&
                  add_glow(panel, &led_mask, digit->segments[segment], &digit->look, 1))) {
                return false;
            }
        }
    }
    for (size_t i = 0; i < board->led_count; i++) {
        const segsim_led *led = &board->leds[i];
        if (!segsim_make_led_mask(&led_mask, panel->layout.leds[i], led, panel->font) ||
            !add_glow(panel, &led_mask, led->wiring, &led->look,
                      led->role == SEGSIM_LED_DOT ? dot_glare : 1)) {
            return false;
        }
    }
    return true;
}

static bool prepare_for_size(segsim_panel *panel, int width, int height) {
    if (panel->unlit.width == width && panel->unlit.height == height) {
        return true;
    }
    free_sized_parts(panel);
    if (segsim_canvas_create(&panel->unlit, width, height) &&
        segsim_bloom_create(&panel->bloom, width, height)) {
        segsim_lay_out(&panel->layout, &panel->board, panel->unlit.clip);
        segsim_draw_background(&panel->unlit, &panel->board, &panel->layout, panel->font);
        if (add_glows(panel)) {
            return true;
        }
    }
    free_sized_parts(panel);
    return false;
}

static segsim_key_pose pose_of(const segsim_panel_state *state, segsim_keys key) {
    if (state->held & key) {
        return SEGSIM_KEY_HELD;
    }
    if (state->pressed & key) {
        return SEGSIM_KEY_PRESSED;
    }
    return (state->hovered & key) ? SEGSIM_KEY_HOVERED : SEGSIM_KEY_IDLE;
}

static void draw_active_keys(const segsim_panel *panel, const segsim_canvas *canvas,
                             segsim_rect area, const segsim_panel_state *state) {
    for (size_t i = 0; i < panel->board.key_count; i++) {
        const segsim_key *key = &panel->board.keys[i];
        const segsim_key_pose pose = pose_of(state, key->position);
        segsim_rect rect = segsim_box_pixels(panel->layout.keys[i]);
        rect.x += area.x;
        rect.y += area.y;
        if (pose != SEGSIM_KEY_IDLE) {
            segsim_draw_key(canvas, panel->board.colour, key, rect, panel->layout.scale, pose,
                            panel->font);
        }
    }
}

/* A maker chooses LEDs to suit the chip, so sixteen grids are no dimmer than six. */
static float power_of(const segsim_panel *panel, const segsim_led_glow *glow,
                      const segsim_panel_state *state) {
    return state->on_time[glow->wiring.grid][glow->wiring.seg] * usual_slots(panel->board.chip);
}

bool segsim_panel_draw(segsim_panel *panel, const segsim_canvas *canvas, segsim_rect area,
                       const segsim_panel_state *state) {
    const segsim_canvas view = segsim_canvas_clipped(canvas, area);
    if (!view.clip.width) {
        return true;
    }
    if (!prepare_for_size(panel, area.width, area.height)) {
        return false;
    }
    segsim_blit(&view, area.x, area.y, &panel->unlit);
    draw_active_keys(panel, &view, area, state);
    for (size_t i = 0; i < panel->glow_count; i++) {
        const float power = power_of(panel, &panel->glows[i], state);
        if (power > 0) {
            segsim_led_glow_add_halo(&panel->glows[i], &panel->bloom, power);
        }
    }
    segsim_bloom_draw(&panel->bloom, &view, area.x, area.y);
    for (size_t i = 0; i < panel->glow_count; i++) {
        const float power = power_of(panel, &panel->glows[i], state);
        if (power > 0) {
            segsim_led_glow_draw(&panel->glows[i], &panel->palette, &view, area.x, area.y, power);
        }
    }
    return true;
}
