/* One segment or LED of a board: where it is on the panel, and what it is called. */
#ifndef SEGSIM_RENDER_PART_H
#define SEGSIM_RENDER_PART_H

#include "sim/outputs/render/layout.h"

enum {
    SEGSIM_PART_NAME_SIZE = SEGSIM_NAME_SIZE + 8
};

typedef enum segsim_part_kind {
    SEGSIM_NO_PART,
    SEGSIM_PART_SEGMENT,
    SEGSIM_PART_LED,
} segsim_part_kind;

/* All 0 is no part. */
typedef struct segsim_panel_part {
    segsim_part_kind kind;
    size_t index;     /* of the digit or the LED */
    unsigned segment; /* 0 for a, to 7 for the point */
} segsim_panel_part;

/* The part at a pixel, which may be a segment that is not fitted. The colours of an LED share its
 * lens from left to right. */
segsim_panel_part segsim_part_at(const segsim_layout *layout, const segsim_board *board, int x,
                                 int y);

/* False if the board does not have this part. */
bool segsim_part_wiring(const segsim_board *board, segsim_panel_part part, segsim_wiring *wiring);

/* The next part between these pins, since several may share them. Start from no part. */
segsim_panel_part segsim_next_part_on(const segsim_board *board, segsim_wiring wiring,
                                      segsim_panel_part after);

/* "digit 2, segment g", or an LED's name. */
void segsim_name_part(const segsim_board *board, segsim_panel_part part,
                      char name[SEGSIM_PART_NAME_SIZE]);

void segsim_outline_part(const segsim_canvas *canvas, const segsim_layout *layout,
                         segsim_panel_part part, float thickness, segsim_colour colour);

static inline bool segsim_same_wiring(segsim_wiring a, segsim_wiring b) {
    return a.grid == b.grid && a.seg == b.seg;
}

#endif
