/* The lists of transactions and diagnostics. */
#include <inttypes.h>

#include "frontend/window/draw/buttons.h"
#include "sim/base/text.h"

static segsim_pen mono_pen(const segsim_paint_context *context, segsim_colour colour) {
    return segsim_pen_of(context, SEGSIM_FACE_MONO, SEGSIM_TYPE_BODY, colour);
}

static void put_count(const segsim_paint_context *context, segsim_rect *line, uint64_t count) {
    char text[32];
    snprintf(text, sizeof text, "×%" PRIu64, count);
    const segsim_pen pen = segsim_body_pen(context, SEGSIM_SHADE_FAINT);
    if (count > 1) {
        segsim_put_right(
            context, pen,
            segsim_cut_right(line, segsim_text_width(&pen, text) + segsim_pixels(context, 6)),
            text);
    }
}

static void put_bytes(const segsim_paint_context *context, segsim_rect *line, const uint8_t *bytes,
                      size_t count, segsim_colour hue) {
    char text[3 * SEGSIM_KEPT_BYTES];
    segsim_format_hex(text, sizeof text, bytes, segsim_kept(count));
    if (count) {
        segsim_put_left(context, mono_pen(context, hue), line, text);
    }
}

static segsim_colour row_shade(const segsim_app *app, uint64_t number) {
    if (number == app->log.chosen) {
        return SEGSIM_SHADE_CHOSEN;
    }
    if (segsim_search_matches(&app->search, segsim_session_history(&app->session), number)) {
        return segsim_mix(SEGSIM_SHADE_PANE, SEGSIM_HUE_GREEN, 0.13F);
    }
    return segsim_points_at(app, SEGSIM_ON_TRANSACTION, number) ? SEGSIM_SHADE_CARD
                                                                : SEGSIM_SHADE_PANE;
}

static void paint_transaction(const segsim_paint_context *context, uint64_t number) {
    const segsim_app *app = context->app;
    const segsim_log_entry *entry =
        segsim_ring_at(&segsim_session_history(&app->session)->log, number);
    const segsim_transaction *transaction = &entry->transaction;
    const segsim_rect row = segsim_list_row(&app->log.transactions, number);
    const segsim_colour shade = row_shade(app, number);
    segsim_fill(&context->canvas, row, shade);
    segsim_rect line = segsim_padded(row, segsim_pixels(context, SEGSIM_MARGIN), 0);
    segsim_put_left(context, mono_pen(context, SEGSIM_SHADE_FAINT), &line,
                    segsim_format_time(transaction->start, SEGSIM_US).text);
    put_count(context, &line, entry->count);
    const int meaning_column = line.x + segsim_pixels(context, 144);
    put_bytes(context, &line, transaction->host, 1, SEGSIM_HUE_BLUE);
    put_bytes(context, &line, transaction->host + 1, segsim_kept(transaction->host_count) - 1,
              SEGSIM_SHADE_TEXT);
    put_bytes(context, &line, transaction->chip, transaction->chip_count, SEGSIM_HUE_VIOLET);
    segsim_cut_left(&line, meaning_column > line.x ? meaning_column - line.x : 0);
    char meaning[SEGSIM_MEANING_SIZE];
    segsim_transaction_meaning(transaction, segsim_app_board(app), meaning);
    segsim_put_left(context, segsim_body_pen(context, SEGSIM_SHADE_QUIET), &line, meaning);
    /* What lies ahead of the present is fainter. */
    if (entry->first_start >= segsim_app_position(app)) {
        segsim_fill(&context->canvas, row, segsim_translucent(shade, 0.45F));
    }
}

static void paint_transactions(const segsim_paint_context *context) {
    const segsim_list *list = &context->app->log.transactions;
    for (uint64_t n = list->top; n < list->bottom; n++) {
        paint_transaction(context, n);
    }
    if (list->first == list->end) {
        segsim_put_centred(context, segsim_body_pen(context, SEGSIM_SHADE_FAINT), list->area,
                           "Nothing has been sent yet");
    }
    segsim_paint_list_thumb(context, list);
}

static void paint_diagnostics(const segsim_paint_context *context) {
    const segsim_app *app = context->app;
    const segsim_target *target = &app->pointer.target;
    segsim_paint_page(context, &app->log.diagnostics, app->log.chosen_link,
                      target->kind == SEGSIM_ON_DIAGNOSTIC ? target->number + 1 : 0);
}

static void paint_search(const segsim_paint_context *context) {
    const segsim_search *search = &context->app->search;
    const segsim_ring *log = &segsim_session_history(&context->app->session)->log;
    char count[64] = "";
    if (search->place) {
        snprintf(count, sizeof count, "%zu of %zu", search->place, search->total);
    } else if (*search->field.text && !search->total && log->first) {
        snprintf(count, sizeof count, "0 in the last %" PRIu64, log->end - log->first);
    } else if (*search->field.text) {
        snprintf(count, sizeof count, "%zu found", search->total);
    }
    segsim_paint_field(context, context->panes->controls[SEGSIM_DO_FIND], &search->field,
                       "Find C0 3F, or display on", count);
    segsim_paint_button(context, SEGSIM_DO_FIND_PREVIOUS,
                        (segsim_button){SEGSIM_ICON_BACK, .flat = true});
    segsim_paint_button(context, SEGSIM_DO_FIND_NEXT,
                        (segsim_button){SEGSIM_ICON_FORWARD, .flat = true});
}

static void paint_tabs(const segsim_paint_context *context) {
    const bool diagnostics = context->app->log.shows_diagnostics;
    const segsim_diagnostic_summary summary =
        context->app->summaries[context->app->session.selected];
    const size_t count = summary.count;
    char label[32] = "Diagnostics";
    if (count) {
        segsim_append(label, sizeof label, " (%zu)", count);
    }
    const segsim_colour hue = count ? segsim_level_hue(summary.worst) : SEGSIM_HUE_BLUE;
    const segsim_button first = {
        .label = "Transactions", .highlight = diagnostics ? 0 : SEGSIM_HUE_BLUE, .flat = true};
    const segsim_button second = {.label = label,
                                  .highlight = diagnostics ? hue : 0,
                                  .text_colour = count ? hue : 0,
                                  .flat = true};
    segsim_paint_button(context, SEGSIM_DO_SHOW_TRANSACTIONS, first);
    segsim_paint_button(context, SEGSIM_DO_SHOW_DIAGNOSTICS, second);
}

void segsim_paint_log(const segsim_paint_context *context) {
    segsim_paint_frame(context, SEGSIM_PANE_LOG, "");
    paint_tabs(context);
    paint_search(context);
    (context->app->log.shows_diagnostics ? paint_diagnostics : paint_transactions)(context);
}
