#include "sim/module/board/glyphs.h"

#include <string.h>

#include "sim/base/text.h"

typedef struct glyph {
    const char *text;
    uint8_t pattern;
} glyph;

/* The first match wins in both directions. So digits come first, and second forms last. */
static const glyph glyphs[] = {
    {" ", 0x00},
    {"0", 0x3F},
    {"1", 0x06},
    {"2", 0x5B},
    {"3", 0x4F},
    {"4", 0x66},
    {"5", 0x6D},
    {"6", 0x7D},
    {"7", 0x07},
    {"8", 0x7F},
    {"9", 0x6F},
    {"7", 0x27},
    {"9", 0x67},
    {"A", 0x77},
    {"b", 0x7C},
    {"C", 0x39},
    {"c", 0x58},
    {"d", 0x5E},
    {"E", 0x79},
    {"F", 0x71},
    {"G", 0x3D},
    {"H", 0x76},
    {"h", 0x74},
    {"I", 0x06},
    {"i", 0x10},
    {"J", 0x1E},
    {"L", 0x38},
    {"l", 0x30},
    {"N", 0x37},
    {"n", 0x54},
    {"O", 0x3F},
    {"o", 0x5C},
    {"P", 0x73},
    {"q", 0x67},
    {"r", 0x50},
    {"S", 0x6D},
    {"t", 0x78},
    {"U", 0x3E},
    {"u", 0x1C},
    {"y", 0x6E},
    {"Z", 0x5B},
    {"g", 0x6F},
    {"-", 0x40},
    {"_", 0x08},
    {"=", 0x48},
    {"[", 0x39},
    {"]", 0x0F},
    {"\u00B0", 0x63},
    {"'", 0x20},
    {"\"", 0x22},
    {"a", 0x5F},
    {"e", 0x7B},
    {"J", 0x0E},
    {"i", 0x04},
    {"'", 0x02},
    /* Public drivers' forms for letters that seven segments cannot really show. */
    {"r", 0x33},
    {"r", 0x31},
    {"J", 0x0C},
    {"J", 0x16},
    {"J", 0x1F},
    {"k", 0x75},
    {"k", 0x69},
    {"k", 0x70},
    {"k", 0x72},
    {"m", 0x15},
    {"m", 0x55},
    {"m", 0x14},
    {"w", 0x2A},
    {"w", 0x7E},
    {"w", 0x1D},
    {"w", 0x3C},
    {"w", 0x14},
    {"q", 0x6B},
    {"Z", 0x1B},
    {"Z", 0x47},
    {"G", 0x35},
    {"l", 0x18},
    {"v", 0x1C},
    {"V", 0x3E},
    {"X", 0x76},
};

static bool find_exactly(uint32_t character, uint8_t segments, uint8_t *pattern) {
    for (size_t i = 0; i < SEGSIM_COUNT(glyphs); i++) {
        const char *text = glyphs[i].text;
        if (segsim_next_char(&text) == character && !(glyphs[i].pattern & ~segments)) {
            *pattern = glyphs[i].pattern;
            return true;
        }
    }
    return false;
}

bool segsim_glyph_pattern(uint32_t character, uint8_t *pattern) {
    return segsim_glyph_pattern_within(character, UINT8_MAX, pattern);
}

bool segsim_glyph_pattern_within(uint32_t character, uint8_t segments, uint8_t *pattern) {
    const uint32_t case_bit = 'a' - 'A';
    const bool letter = (character | case_bit) >= 'a' && (character | case_bit) <= 'z';
    return find_exactly(character, segments, pattern) ||
           (letter && find_exactly(character ^ case_bit, segments, pattern));
}

const char *segsim_glyph_text(uint8_t pattern) {
    for (size_t i = 0; i < SEGSIM_COUNT(glyphs); i++) {
        if (glyphs[i].pattern == (pattern & ~SEGSIM_POINT)) {
            return glyphs[i].text;
        }
    }
    return "?";
}

bool segsim_glyph_is_common(uint8_t pattern) {
    const char *text = segsim_glyph_text(pattern);
    uint8_t usual = 0;
    if (*text >= '0' && *text <= '9') {
        return true;
    }
    return strstr(" -AbCcdEFHhLnoPrtUuy\u00B0", text) &&
           segsim_glyph_pattern(segsim_next_char(&text), &usual) &&
           usual == (pattern & ~SEGSIM_POINT);
}

bool segsim_glyph_has_form(char character, uint8_t pattern) {
    for (size_t i = 0; i < SEGSIM_COUNT(glyphs); i++) {
        if (glyphs[i].pattern == (pattern & ~SEGSIM_POINT) && glyphs[i].text[0] == character) {
            return true;
        }
    }
    return false;
}
