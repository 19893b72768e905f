/* An error, a question, the file browser: whichever dialog is up. */
#include "frontend/window/draw/widgets.h"

static void paint_choice(const segsim_paint_context *context, uint64_t number) {
    const segsim_dialog *dialog = &context->app->dialog;
    const segsim_dialog_choice *choice = &dialog->choices[number];
    const int margin = segsim_pixels(context, SEGSIM_MARGIN);
    segsim_rect line = segsim_padded(segsim_list_row(&dialog->list, number), margin, 0);
    if (number == dialog->highlighted || segsim_points_at(context->app, SEGSIM_ON_CHOICE, number)) {
        segsim_fill_rounded(&context->canvas, line, (float)segsim_pixels(context, 5),
                            number == dialog->highlighted
                                ? segsim_mix(SEGSIM_SHADE_CARD, SEGSIM_HUE_BLUE, 0.22F)
                                : SEGSIM_SHADE_RULE);
    }
    if (choice->is_heading) {
        segsim_put_left(
            context, segsim_pen_of(context, SEGSIM_FACE_BOLD, SEGSIM_TYPE_BODY, SEGSIM_SHADE_QUIET),
            &line, choice->label);
        return;
    }
    line = segsim_padded(line, segsim_pixels(context, 8), 0);
    segsim_put_left(context,
                    segsim_pen_of(context, SEGSIM_FACE_SANS, SEGSIM_TYPE_LABEL, SEGSIM_SHADE_TEXT),
                    &line, choice->label);
    if (line.width > 0) {
        segsim_put_right(context, segsim_small_pen(context, SEGSIM_SHADE_QUIET), line,
                         choice->detail);
    }
}

void segsim_paint_dialog(const segsim_paint_context *context) {
    const segsim_dialog *dialog = &context->app->dialog;
    const segsim_dialog_form *form = dialog->form;
    segsim_paint_card(context, dialog->card, form->is_error ? SEGSIM_HUE_RED : SEGSIM_SHADE_FAINT);
    segsim_rect line = dialog->title;
    segsim_put_left(context,
                    segsim_pen_of(context, SEGSIM_FACE_BOLD, SEGSIM_TYPE_TITLE,
                                  form->is_error ? SEGSIM_HUE_RED : SEGSIM_SHADE_TEXT),
                    &line, dialog->title_text);
    segsim_paint_page(context, &dialog->page, 0, 0);
    if (form->placeholder) {
        segsim_paint_field(context, dialog->field_box, &dialog->field, form->placeholder, "");
    }
    for (uint64_t n = dialog->list.top; n < dialog->list.bottom; n++) {
        paint_choice(context, n);
    }
    segsim_paint_list_thumb(context, &dialog->list);
    line = dialog->footer;
    segsim_put_left(context, segsim_body_pen(context, SEGSIM_SHADE_FAINT), &line, form->footer);
}
