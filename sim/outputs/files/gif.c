#include "sim/outputs/files/gif.h"

#include <gif_lib.h>
#include <stdlib.h>

#include "sim/outputs/files/palette.h"
#include "sim/outputs/files/panel_stack.h"

#define CENTISECOND (SEGSIM_SECOND / 100)

enum {
    MOST_WIDTH = 720,
    STILLS_FOR_THE_PALETTE = 16,
    UNCHANGED = 0, /* the transparent entry */
};

typedef struct encoder {
    const segsim_gif_panel *panels;
    segsim_panel_stack stack;
    segsim_palette *palette;
    uint8_t *shown;   /* the palette entry of each pixel, after the pictures so far */
    uint8_t *changes; /* the same for the next picture, or UNCHANGED */
    GifFileType *gif;
} encoder;

static int write_bytes(GifFileType *gif, const GifByteType *bytes, int count) {
    return (int)fwrite(bytes, 1, (size_t)count, gif->UserData);
}

/* The lamp test brings in the colours of LEDs that light only in stills that are not sampled. */
static bool choose_palette(encoder *to) {
    for (size_t sample = 0; sample <= STILLS_FOR_THE_PALETTE; sample++) {
        for (size_t i = 0; i < to->stack.count; i++) {
            const segsim_animation *animation = to->panels[i].animation;
            segsim_panel_state state = {0};
            if (sample) {
                state = animation->stills[(animation->count - 1) * sample / STILLS_FOR_THE_PALETTE]
                            .state;
            } else {
                segsim_panel_state_all_lit(&state, to->panels[i].board->chip);
            }
            if (!segsim_panel_stack_draw(&to->stack, i, &state)) {
                return false;
            }
        }
        segsim_palette_consider(to->palette, &to->stack.canvas);
    }
    segsim_palette_choose(to->palette);
    return true;
}

static bool write_screen(const encoder *to) {
    GifColorType colours[SEGSIM_PALETTE_SIZE];
    for (unsigned i = 0; i < SEGSIM_PALETTE_SIZE; i++) {
        const segsim_colour colour = segsim_palette_colour(to->palette, i);
        colours[i] =
            (GifColorType){(uint8_t)(colour >> 16), (uint8_t)(colour >> 8), (uint8_t)colour};
    }
    const ColorMapObject map = {
        .ColorCount = SEGSIM_PALETTE_SIZE, .BitsPerPixel = 8, .Colors = colours};
    EGifSetGifVersion(to->gif, true);
    return EGifPutScreenDesc(to->gif, to->stack.canvas.width, to->stack.canvas.height, 8, 0, &map);
}

static bool write_endless_loop(GifFileType *gif) {
    static const char application[] = "NETSCAPE2.0";
    static const uint8_t for_ever[] = {1, 0, 0};
    return EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(gif, sizeof application - 1, application) &&
           EGifPutExtensionBlock(gif, sizeof for_ever, for_ever) && EGifPutExtensionTrailer(gif);
}

/* Returns the rectangle that holds the changes, which is never empty. */
static segsim_rect find_changes(encoder *to) {
    const segsim_canvas *canvas = &to->stack.canvas;
    int left = canvas->width;
    int top = canvas->height;
    int right = 0;
    int bottom = 0;
    size_t pixel = 0;
    for (int y = 0; y < canvas->height; y++) {
        const uint32_t *row = segsim_canvas_row(canvas, y);
        for (int x = 0; x < canvas->width; x++, pixel++) {
            const uint8_t entry = segsim_palette_nearest(to->palette, row[x]);
            to->changes[pixel] = UNCHANGED;
            if (entry != to->shown[pixel]) {
                to->changes[pixel] = to->shown[pixel] = entry;
                left = x < left ? x : left;
                right = x > right ? x : right;
                top = y < top ? y : top;
                bottom = y;
            }
        }
    }
    return left > right ? (segsim_rect){0, 0, 1, 1}
                        : (segsim_rect){left, top, right + 1 - left, bottom + 1 - top};
}

static bool write_picture(encoder *to, uint64_t centiseconds) {
    const GraphicsControlBlock control = {
        .DisposalMode = DISPOSE_DO_NOT,
        .DelayTime = (int)centiseconds,
        .TransparentColor = UNCHANGED,
    };
    GifByteType bytes[4];
    const int size = (int)EGifGCBToExtension(&control, bytes);
    const segsim_rect area = find_changes(to);
    bool written = EGifPutExtension(to->gif, GRAPHICS_EXT_FUNC_CODE, size, bytes) &&
                   EGifPutImageDesc(to->gif, area.x, area.y, area.width, area.height, false, NULL);
    for (ptrdiff_t y = area.y; written && y < area.y + area.height; y++) {
        written =
            EGifPutLine(to->gif, to->changes + y * to->stack.canvas.width + area.x, area.width);
    }
    return written;
}

/* Stills of different panels that come close together go into one picture. */
static bool write_pictures(encoder *to, segsim_ns duration) {
    size_t drawn[SEGSIM_MAX_MODULES] = {0};
    for (segsim_ns time = 0; time != SEGSIM_NEVER;) {
        const segsim_ns earliest_end = time + SEGSIM_SHORTEST_STILL;
        segsim_ns next = SEGSIM_NEVER;
        for (size_t i = 0; i < to->stack.count; i++) {
            const segsim_animation *animation = to->panels[i].animation;
            const segsim_still *still = &animation->stills[drawn[i]];
            if (drawn[i] < animation->count && still->time < earliest_end) {
                if (!segsim_panel_stack_draw(&to->stack, i, &still->state)) {
                    return false;
                }
                drawn[i]++;
            }
            if (drawn[i] < animation->count) {
                next = segsim_min(next, animation->stills[drawn[i]].time);
            }
        }
        const segsim_ns end = next == SEGSIM_NEVER ? segsim_max(duration, earliest_end) : next;
        if (!write_picture(to, end / CENTISECOND - time / CENTISECOND)) {
            return false;
        }
        time = next;
    }
    return true;
}

static bool prepare(encoder *to, size_t count, segsim_font *font) {
    const segsim_board *boards[SEGSIM_MAX_MODULES] = {0};
    for (size_t i = 0; i < count; i++) {
        boards[i] = to->panels[i].board;
        if (to->panels[i].animation->out_of_memory) {
            return false;
        }
    }
    if (!segsim_panel_stack_create(&to->stack, boards, count, MOST_WIDTH, font)) {
        return false;
    }
    const size_t pixels = (size_t)to->stack.canvas.width * (size_t)to->stack.canvas.height;
    to->shown = calloc(pixels, 1);
    to->changes = malloc(pixels);
    to->palette = segsim_palette_create();
    return to->shown && to->changes && to->palette && choose_palette(to);
}

/* A short run is played once, as a loop of it would only flicker. */
static bool encode(encoder *to, FILE *stream) {
    const segsim_ns duration = to->panels->animation->duration;
    int code = 0;
    to->gif = EGifOpen(stream, write_bytes, &code);
    if (!to->gif) {
        return false;
    }
    const bool written = write_screen(to) &&
                         (duration < SEGSIM_SECOND || write_endless_loop(to->gif)) &&
                         write_pictures(to, duration);
    return EGifCloseFile(to->gif, &code) && written;
}

bool segsim_commit_gif(const segsim_gif_panel *panels, size_t count, segsim_font *font,
                       segsim_outfile *file, segsim_error *error) {
    encoder to = {.panels = panels};
    const bool encoded = prepare(&to, count, font) && encode(&to, file->stream);
    segsim_panel_stack_destroy(&to.stack);
    free(to.palette);
    free(to.shown);
    free(to.changes);
    return segsim_commit_picture(file, encoded, error);
}

bool segsim_save_gif(segsim_gif_panel panel, segsim_font *font, segsim_destination destination,
                     segsim_error *error) {
    segsim_outfile file;
    return segsim_outfile_open(&file, destination, SEGSIM_FILE_GIF, error) &&
           segsim_commit_gif(&panel, 1, font, &file, error);
}
