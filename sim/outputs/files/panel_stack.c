#include "sim/outputs/files/panel_stack.h"

#include "sim/outputs/render/float_math.h"

enum {
    LEAST_SIDE = 200
};

static int side_within(float length, float most) {
    return (int)segsim_maxf(segsim_minf(length, most), LEAST_SIDE);
}

bool segsim_panel_stack_create(segsim_panel_stack *stack, const segsim_board *const *boards,
                               size_t count, int most_width, segsim_font *font) {
    const float frame_width = (float)most_width;
    const float frame_height = frame_width * 9 / 16;
    int width = 0;
    int height = 0;
    bool created = true;
    *stack = (segsim_panel_stack){.count = count};
    for (size_t i = 0; i < count; i++) {
        const float aspect = segsim_layout_aspect(boards[i]);
        const int own_width = side_within(frame_height * aspect, frame_width);
        width = own_width > width ? own_width : width;
        stack->areas[i].y = height;
        stack->areas[i].height = side_within(frame_width / aspect, frame_height);
        height += stack->areas[i].height;
        stack->panels[i] = segsim_panel_create(boards[i], font);
        created = created && stack->panels[i];
    }
    for (size_t i = 0; i < count; i++) {
        stack->areas[i].width = width;
    }
    return created && segsim_canvas_create(&stack->canvas, width, height);
}

void segsim_panel_stack_destroy(segsim_panel_stack *stack) {
    for (size_t i = 0; i < stack->count; i++) {
        segsim_panel_destroy(stack->panels[i]);
    }
    segsim_canvas_destroy(&stack->canvas);
}

bool segsim_panel_stack_draw(segsim_panel_stack *stack, size_t index,
                             const segsim_panel_state *state) {
    return segsim_panel_draw(stack->panels[index], &stack->canvas, stack->areas[index], state);
}

bool segsim_commit_picture(segsim_outfile *file, bool encoded, segsim_error *error) {
    /* Committing says why a write failed. */
    if (encoded || ferror(file->stream)) {
        return segsim_outfile_commit(file, error);
    }
    segsim_error_set(error, "%s: out of memory for the picture", file->path);
    segsim_outfile_discard(file);
    return false;
}
