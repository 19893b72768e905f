/* The pane in which a panel is taught. */
#include "frontend/window/draw/buttons.h"

void segsim_paint_lesson(const segsim_paint_context *context) {
    const segsim_app *app = context->app;
    const segsim_lesson *lesson = segsim_app_lesson(app);
    const segsim_target *target = &app->pointer.target;
    segsim_paint_module_frame(context, SEGSIM_PANE_LESSON, "Teach the panel");
    segsim_paint_button(
        context, SEGSIM_DO_UNDO,
        (segsim_button){.label = "Undo",
                        .text_colour = lesson && lesson->step_count ? 0 : SEGSIM_SHADE_FAINT});
    segsim_paint_button(
        context, SEGSIM_DO_SAVE_BOARD,
        (segsim_button){SEGSIM_ICON_SAVE, "Save board",
                        .highlight = lesson && lesson->unsaved ? SEGSIM_HUE_BLUE : 0});
    char question[128];
    snprintf(question, sizeof question, "What did the real panel show at %s?",
             segsim_format_time(segsim_app_position(app), SEGSIM_MS).text);
    segsim_rect line = context->panes->lesson_question;
    segsim_put_left(context,
                    segsim_pen_of(context, SEGSIM_FACE_SANS, SEGSIM_TYPE_LABEL, SEGSIM_SHADE_TEXT),
                    &line, question);
    segsim_paint_field(context, context->panes->lesson_field, &app->teaching.field,
                       "Such as 12:59 or -E6-, with ? for a digit that is no character",
                       *app->teaching.field.text ? "Enter" : "");
    segsim_paint_page(context, &app->teaching.page, 0,
                      target->kind == SEGSIM_ON_LESSON_STEP ? target->number + 1 : 0);
}
