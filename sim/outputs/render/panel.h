/* The picture of a board: LEDs glowing behind smoked glass, with their labels and keys. */
#ifndef SEGSIM_RENDER_PANEL_H
#define SEGSIM_RENDER_PANEL_H

#include "models/engine.h"
#include "sim/module/board/light_meter.h"
#include "sim/outputs/render/font.h"
#include "sim/outputs/render/layout.h"

typedef struct segsim_panel_state {
    /* The share of the time, from 0 to 1, for which each LED was on. */
    float on_time[SEGSIM_MAX_GRIDS][SEGSIM_SEG_LANES];
    segsim_keys pressed;
    segsim_keys held; /* latched down by a right click or by Shift */
    segsim_keys hovered;
} segsim_panel_state;

/* All three set `on_time`, and leave the keys. The second gives the light of the frames to come, if
 * the registers stay. The third is a lamp test at full brightness. */
void segsim_panel_state_from_frame(segsim_panel_state *state, const segsim_frame *frame);
void segsim_panel_state_from_registers(segsim_panel_state *state, const segsim_spec *chip,
                                       const segsim_registers *registers);
void segsim_panel_state_all_lit(segsim_panel_state *state, const segsim_spec *chip);

typedef struct segsim_panel segsim_panel;

/* The board is copied, and the font, which may be NULL, is borrowed. NULL without memory. */
segsim_panel *segsim_panel_create(const segsim_board *board, segsim_font *font);
void segsim_panel_destroy(segsim_panel *panel);

/* Paints all of `area`, with the parts where segsim_lay_out() puts them. It is quick while the
 * area's size stays the same. False without memory. */
bool segsim_panel_draw(segsim_panel *panel, const segsim_canvas *canvas, segsim_rect area,
                       const segsim_panel_state *state);

#endif
