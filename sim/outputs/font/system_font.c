#include "sim/outputs/font/system_font.h"

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include <stdlib.h>
#include <string.h>
#include FT_FREETYPE_H

enum {
    CACHE_BITS = 12,
    CACHE_SLOTS = 1 << CACHE_BITS,
    CACHE_LETTERS = CACHE_SLOTS / 2,
    CACHE_BYTES = 8 << 20,
};

/* The installed fonts, best first for one face. Each is opened when it is first needed. */
typedef struct ranking {
    bool made;
    FcFontSet *fonts;
    FT_Face *opened;
} ranking;

typedef struct cached_letter {
    uint64_t key; /* 0 in a free slot */
    uint8_t *bitmap;
    segsim_letter letter;
} cached_letter;

typedef struct system_font {
    segsim_font font;
    bool loaded;
    FcConfig *config;
    FT_Library library;
    ranking rankings[SEGSIM_FACE_COUNT];
    size_t letter_count;
    size_t byte_count;
    cached_letter cache[CACHE_SLOTS];
} system_font;

static FcFontSet *sort_fonts(FcConfig *config, segsim_face face) {
    static const char *const requests[SEGSIM_FACE_COUNT] = {
        [SEGSIM_FACE_SANS] = "DejaVu Sans,sans-serif:scalable=true",
        [SEGSIM_FACE_BOLD] = "DejaVu Sans,sans-serif:bold:scalable=true",
        [SEGSIM_FACE_MONO] = "DejaVu Sans Mono,monospace:scalable=true",
    };
    FcPattern *pattern = FcNameParse((const FcChar8 *)requests[face]);
    if (!pattern) {
        return NULL;
    }
    FcResult result;
    FcConfigSubstitute(config, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcFontSet *fonts = FcFontSort(config, pattern, FcTrue, NULL, &result);
    FcPatternDestroy(pattern);
    return fonts;
}

static ranking *ranking_for(system_font *font, segsim_face face) {
    if (!font->loaded) {
        font->loaded = true;
        font->config = FT_Init_FreeType(&font->library) == 0 ? FcInitLoadConfigAndFonts() : NULL;
    }
    ranking *ranked = &font->rankings[face];
    if (!ranked->made && font->config) {
        ranked->made = true;
        ranked->fonts = sort_fonts(font->config, face);
        if (ranked->fonts && ranked->fonts->nfont > 0) {
            ranked->opened = calloc((size_t)ranked->fonts->nfont, sizeof(FT_Face));
        }
    }
    return ranked->opened ? ranked : NULL;
}

static FT_Face open_ranked(const system_font *font, ranking *ranked, int rank) {
    const FcPattern *pattern = ranked->fonts->fonts[rank];
    FcChar8 *path = NULL;
    int index = 0;
    if (!ranked->opened[rank] && FcPatternGetString(pattern, FC_FILE, 0, &path) == FcResultMatch) {
        FcPatternGetInteger(pattern, FC_INDEX, 0, &index);
        FT_New_Face(font->library, (const char *)path, index, &ranked->opened[rank]);
    }
    return ranked->opened[rank];
}

static bool has_character(const FcPattern *pattern, uint32_t character) {
    FcCharSet *characters = NULL;
    return FcPatternGetCharSet(pattern, FC_CHARSET, 0, &characters) == FcResultMatch &&
           FcCharSetHasChar(characters, character);
}

static FT_GlyphSlot render_in(FT_Face face, int size, uint32_t character) {
    const FT_Int32 flags = FT_LOAD_RENDER | FT_LOAD_NO_BITMAP | FT_LOAD_TARGET_LIGHT;
    const bool rendered = face && FT_Set_Pixel_Sizes(face, 0, (FT_UInt)size) == 0 &&
                          FT_Load_Char(face, character, flags) == 0 &&
                          face->glyph->bitmap.pixel_mode == FT_PIXEL_MODE_GRAY;
    return rendered ? face->glyph : NULL;
}

/* A character that no font has becomes the first font's empty box. */
static FT_GlyphSlot render(system_font *font, segsim_face face, int size, uint32_t character) {
    ranking *ranked = ranking_for(font, face);
    if (!ranked) {
        font->font.is_absent = true;
        return NULL;
    }
    for (int rank = 0; rank < ranked->fonts->nfont; rank++) {
        FT_GlyphSlot glyph = has_character(ranked->fonts->fonts[rank], character)
                                 ? render_in(open_ranked(font, ranked, rank), size, character)
                                 : NULL;
        if (glyph) {
            return glyph;
        }
    }
    font->font.missing = font->font.missing ? font->font.missing : character;
    return render_in(open_ranked(font, ranked, 0), size, character);
}

static void empty_cache(system_font *font) {
    for (size_t i = 0; font->letter_count && i < CACHE_SLOTS; i++) {
        free(font->cache[i].bitmap);
        font->cache[i] = (cached_letter){0};
    }
    font->letter_count = 0;
    font->byte_count = 0;
}

/* The key's slot, or the free one where it belongs. */
static cached_letter *slot_of(system_font *font, uint64_t key) {
    size_t i = (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - CACHE_BITS));
    while (font->cache[i].key && font->cache[i].key != key) {
        i = (i + 1) % CACHE_SLOTS;
    }
    return &font->cache[i];
}

static const segsim_letter *keep(system_font *font, uint64_t key, FT_GlyphSlot glyph) {
    const FT_Bitmap *source = &glyph->bitmap;
    const size_t size = (size_t)source->width * source->rows;
    uint8_t *bitmap = malloc(size + 1);
    if (!bitmap) {
        return NULL;
    }
    for (size_t row = 0; size && row < source->rows; row++) {
        memcpy(bitmap + row * source->width, source->buffer + (ptrdiff_t)row * source->pitch,
               source->width);
    }
    if (font->letter_count == CACHE_LETTERS || font->byte_count + size > CACHE_BYTES) {
        empty_cache(font);
    }
    font->letter_count++;
    font->byte_count += size;
    cached_letter *slot = slot_of(font, key);
    slot->key = key;
    slot->bitmap = bitmap;
    slot->letter = (segsim_letter){
        .box = {glyph->bitmap_left, -glyph->bitmap_top, (int)source->width, (int)source->rows},
        .advance = (int)((glyph->advance.x + 32) / 64),
        .coverage = bitmap,
    };
    return &slot->letter;
}

static const segsim_letter *find_letter(segsim_font *base, segsim_face face, int size,
                                        uint32_t character) {
    system_font *font = (system_font *)base;
    const uint64_t key = (uint64_t)size << 40 | (uint64_t)face << 32 | character;
    const cached_letter *slot = slot_of(font, key);
    if (slot->key) {
        return &slot->letter;
    }
    FT_GlyphSlot glyph = render(font, face, size, character);
    return glyph ? keep(font, key, glyph) : NULL;
}

segsim_font *segsim_system_font_open(void) {
    system_font *font = calloc(1, sizeof *font);
    if (font) {
        font->font.letter = find_letter;
    }
    return (segsim_font *)font;
}

void segsim_system_font_close(segsim_font *font) {
    system_font *own = (system_font *)font;
    if (!own) {
        return;
    }
    empty_cache(own);
    for (size_t face = 0; face < SEGSIM_FACE_COUNT; face++) {
        free(own->rankings[face].opened);
        if (own->rankings[face].fonts) {
            FcFontSetDestroy(own->rankings[face].fonts);
        }
    }
    if (own->config) {
        FcConfigDestroy(own->config);
    }
    FT_Done_FreeType(own->library); /* and its faces with it */
    free(own);
}

void segsim_note_missing_font(segsim_testbench *testbench, const segsim_font *font) {
    const segsim_font_advice advice = segsim_advise_on_font(font);
    if (*advice.text) {
        segsim_testbench_add_note(testbench, "%s", advice.text);
    }
}
