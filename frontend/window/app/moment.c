#include "frontend/window/app/moment.h"

#include <inttypes.h>

#include "frontend/window/app/notices.h"
#include "frontend/window/app/widgets/time_text.h"
#include "sim/module/families/family.h"

/* The longest pause within a driver's update of the display. */
static const segsim_ns within_an_update = 5 * SEGSIM_MS;

static void start_seek(segsim_app *app, segsim_ns time) {
    segsim_time_control_seek(&app->time_control, segsim_min(time, segsim_app_length(app)));
    segsim_log_view_release(&app->log);
    app->strip.held = false;
}

void segsim_app_seek(segsim_app *app, segsim_ns time) {
    app->time_control.paused |= !segsim_app_plays(app);
    start_seek(app, time);
    if (app->waveform.follow == SEGSIM_FOLLOW_NOTHING) {
        segsim_app_follow(app, SEGSIM_FOLLOW_SCAN);
    }
}

void segsim_app_go_to(segsim_app *app, segsim_ns time) {
    app->time_control.paused = true;
    app->waveform.follow = SEGSIM_FOLLOW_NOTHING;
    start_seek(app, time);
}

static const segsim_transaction *transaction_in(const segsim_ring *log, uint64_t row) {
    return &((const segsim_log_entry *)segsim_ring_at(log, row))->transaction;
}

static bool was_dark(const segsim_app *app, segsim_ns time) {
    const segsim_shown_picture *picture =
        segsim_timeline_picture_at(&segsim_session_selected(&app->session)->timeline, time);
    unsigned lit = 0;
    for (size_t grid = 0; grid < SEGSIM_MAX_GRIDS; grid++) {
        lit |= picture->lit[grid];
    }
    return !lit;
}

/* Drivers write their first picture and then turn the display on. Returns the time from the end of
 * such a write until it shows, and 0 for any other transaction. */
static segsim_ns delay_of_effect(const segsim_app *app, uint64_t row) {
    const segsim_ring *log = &segsim_session_history(&app->session)->log;
    const segsim_spec *chip = segsim_app_board(app)->chip;
    const segsim_transaction *write = transaction_in(log, row);
    const segsim_transaction *next = transaction_in(log, row + 1);
    const bool is_turned_on = row + 1 < log->end && next->start - write->end < within_an_update &&
                              segsim_kind_of(chip, write->host[0]) == SEGSIM_WRITES_RAM &&
                              segsim_kind_of(chip, next->host[0]) == SEGSIM_SETS_DISPLAY;
    return is_turned_on ? next->end - write->end : 0;
}

/* `row` may stand for several rounds, or be SEGSIM_NO_ROW for one that the log has forgotten. */
static void go_to_round(segsim_app *app, uint64_t row, segsim_ns start, segsim_ns end) {
    const bool is_listed = row != SEGSIM_NO_ROW;
    segsim_app_go_to(app,
                     end + (is_listed && was_dark(app, start) ? delay_of_effect(app, row) : 0));
    segsim_waveform_view_show_moment(&app->waveform, start, end);
    app->instruments = true;
    app->log.shows_diagnostics = false;
    if (is_listed) {
        app->log.chosen = row;
        app->log.held = true;
        segsim_list_reveal(&app->log.transactions, row);
    }
}

void segsim_app_go_to_transaction(segsim_app *app, uint64_t row) {
    const segsim_transaction *transaction =
        transaction_in(&segsim_session_history(&app->session)->log, row);
    go_to_round(app, row, transaction->start, transaction->end);
}

void segsim_app_go_to_diagnostic(segsim_app *app, size_t row) {
    const segsim_history *history = segsim_session_history(&app->session);
    const segsim_diagnostic_row diagnostic =
        segsim_diagnostic_row_at(&app->session, app->session.selected, row);
    /* One that is about all the traffic has no time of its own. */
    const segsim_ns time = diagnostic.time ? diagnostic.time : segsim_first_traffic(history);
    segsim_app_go_to(app, time);
    segsim_waveform_view_show_edge(&app->waveform, history, time);
    app->waveform.hidden &= ~SEGSIM_BUS_PINS;
    app->log.shows_diagnostics = true;
    app->log.chosen_id = diagnostic.id;
}

/* The row that lists a transaction, perhaps as the first of several rounds. */
static uint64_t row_of(const segsim_ring *log, segsim_ns start) {
    for (uint64_t row = log->first; row < log->end; row++) {
        const segsim_log_entry *entry = segsim_ring_at(log, row);
        if (entry->first_start == start || entry->transaction.start == start) {
            return row;
        }
    }
    return SEGSIM_NO_ROW;
}

void segsim_app_go_to_write(segsim_app *app, segsim_wiring wiring) {
    const segsim_session_module *module = segsim_session_selected(&app->session);
    const segsim_write *write = segsim_timeline_last_write(
        &module->timeline, segsim_wiring_address(segsim_app_board(app)->chip, wiring),
        segsim_wiring_bit(wiring));
    if (!write) {
        segsim_app_toast(app, "Nothing has written this bit since power-on.");
        return;
    }
    go_to_round(app, row_of(&module->history.log, write->start), write->start, write->end);
}

void segsim_app_go_to_picture(segsim_app *app, uint64_t number) {
    const segsim_ring *pictures = &segsim_session_selected(&app->session)->timeline.pictures;
    if (number >= pictures->first && number < pictures->end) {
        app->time_control.paused = true;
        segsim_app_seek(app,
                        ((const segsim_shown_picture *)segsim_ring_at(pictures, number))->time);
    }
}

void segsim_app_go_to_mark(segsim_app *app, segsim_strip_mark mark) {
    if (mark.kind == SEGSIM_MARK_DIAGNOSTIC) {
        segsim_app_go_to_diagnostic(app, mark.diagnostic);
    } else {
        app->time_control.paused = true;
        segsim_app_seek(app, mark.time);
    }
}

void segsim_app_go_to_cause(segsim_app *app) {
    if (app->banner.kind == SEGSIM_BANNER_CAUSE) {
        app->instruments = true;
        segsim_app_select(app, app->banner.module);
        segsim_app_go_to_diagnostic(app, 0);
    } else if (app->banner.kind == SEGSIM_BANNER_UNMET) {
        app->time_control.paused = true;
        segsim_app_select(app, app->banner.module);
        segsim_app_seek(app, app->session.reported.first_unmet.time);
    } else {
        segsim_app_toast(app, "The verdict has found no cause of trouble.");
    }
}

static void tell_of_no_match(segsim_app *app) {
    const segsim_ring *log = &segsim_session_history(&app->session)->log;
    if (log->first) {
        segsim_app_toast(
            app,
            "Nothing matches in the last %" PRIu64 " rows. Those before %s are no longer kept.",
            log->end - log->first,
            segsim_format_time(transaction_in(log, log->first)->start, SEGSIM_MS).text);
    } else {
        segsim_app_toast(app, "Nothing matches in what has been played so far.");
    }
}

void segsim_app_go_to_match(segsim_app *app, int direction) {
    const uint64_t from = app->log.chosen == SEGSIM_NO_ROW ? app->log.present : app->log.chosen;
    const uint64_t row =
        segsim_search_on(&app->search, segsim_session_history(&app->session), from, direction);
    if (row != SEGSIM_NO_ROW) {
        segsim_app_go_to_transaction(app, row);
    } else if (*app->search.field.text) {
        tell_of_no_match(app);
    }
}

void segsim_app_select(segsim_app *app, size_t module) {
    if (module == app->session.selected) {
        return;
    }
    app->session.selected = module;
    app->strip.held = false;
    app->teaching.picked = (segsim_panel_part){0};
    segsim_log_view_release(&app->log);
    segsim_search_update(&app->search, segsim_session_history(&app->session));
    /* A view that stands still keeps its place, so that two modules can be compared there. */
    if (app->waveform.follow != SEGSIM_FOLLOW_NOTHING) {
        segsim_app_follow(app, app->waveform.follow);
    }
}

void segsim_app_follow(segsim_app *app, segsim_follow follow) {
    segsim_log_view_release(&app->log);
    app->waveform.mark = SEGSIM_NEVER;
    if (follow == SEGSIM_FOLLOW_BUS) {
        segsim_waveform_view_show_bus(&app->waveform, segsim_session_history(&app->session));
    } else {
        segsim_waveform_view_show_scan(&app->waveform, segsim_app_module(app));
    }
}
