/* The system's fonts, through fontconfig and FreeType. A character that the first choice lacks
 * comes from any installed font that has it. With no font installed, text is left out.
 * segsim_advise_on_font() reports a missing font or character. */
#ifndef SEGSIM_FONT_SYSTEM_FONT_H
#define SEGSIM_FONT_SYSTEM_FONT_H

#include "sim/outputs/render/font.h"
#include "sim/testbench/testbench.h"

/* Cheap, since nothing is loaded before the first letter. Two fonts share nothing. NULL, without
 * memory, is as good as a font to every function that takes one. */
segsim_font *segsim_system_font_open(void);
void segsim_system_font_close(segsim_font *font);

/* Adds a note if the font has lacked anything so far. */
void segsim_note_missing_font(segsim_testbench *testbench, const segsim_font *font);

#endif
