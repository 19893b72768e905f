/* How well a picture suits a board: whether its light falls on LEDs, and reads as something. */
#ifndef SEGSIM_VERDICT_LEGIBILITY_H
#define SEGSIM_VERDICT_LEGIBILITY_H

#include "sim/module/board/reading.h"

/* Each segment counts as an LED. Of two boards that suit, the one with fewer is preferred. */
size_t segsim_count_board_leds(const segsim_board *board);

/* The grids on which the frame lights a place that has no LED. */
size_t segsim_count_stray_grids(const segsim_board *board, const segsim_frame *frame);

/* These last two are for plain and built-in boards, which have at most SEGSIM_MAX_GRIDS digits. */

/* Whether any grid is stray, apart from points that a driver sets to light the colon. */
bool segsim_loses_light(const segsim_board *board, const segsim_frame *frame);

/* About 3 for each different numeral, and below 0 for nonsense. Any picture on a dot matrix is 0.
 * `before` is the picture that this one replaced. */
double segsim_legibility(const segsim_board *board, const segsim_frame *frame,
                         const segsim_frame *before);

#endif
