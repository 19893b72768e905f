/* Characters as seven-segment patterns: bit 0 is segment a, bit 6 is g and bit 7 the point. */
#ifndef SEGSIM_BOARD_GLYPHS_H
#define SEGSIM_BOARD_GLYPHS_H

#include <stdbool.h>
#include <stdint.h>

enum {
    SEGSIM_POINT = 0x80
};

/* False for a character with no shape. A letter with a shape in only one case uses it for both. */
bool segsim_glyph_pattern(uint32_t character, uint8_t *pattern);

/* The same, for the character's first form that uses only these segments. */
bool segsim_glyph_pattern_within(uint32_t character, uint8_t segments, uint8_t *pattern);

/* What a pattern reads as, in UTF-8, ignoring its point: a digit rather than a letter, and "?" for
 * an unknown shape. */
const char *segsim_glyph_text(uint8_t pattern);

/* Whether appliances commonly show this pattern: a blank, a numeral, a minus or a clear letter. */
bool segsim_glyph_is_common(uint8_t pattern);

/* Whether some font draws this ASCII character as this pattern, ignoring the point. */
bool segsim_glyph_has_form(char character, uint8_t pattern);

#endif
