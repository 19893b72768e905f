#include "sim/module/diagnostics/flicker.h"

#include "sim/base/units.h"

/* The eye takes a longer gap for a blink, and gaps that repeat sooner for steady, dimmer light. */
static const segsim_ns shortest_blink = 100 * SEGSIM_MS;
static const segsim_ns shortest_seen_period = 15 * SEGSIM_MS;

enum {
    GAPS_OF_A_HABIT = 3 /* setting up can make one or two */
};

void segsim_flicker_check_change(segsim_flicker_check *flicker, bool lit, bool display_on,
                                 segsim_ns frame_time, segsim_diagnostics *diagnostics,
                                 segsim_ns now) {
    flicker->lit = lit;
    if (!lit) {
        flicker->went_dark = now;
        flicker->by_switch = !display_on;
        return;
    }
    const segsim_ns gap = now - flicker->went_dark;
    const segsim_ns period = now - flicker->came_on;
    const bool seen = flicker->ever_lit && gap >= frame_time && gap < shortest_blink &&
                      period >= shortest_seen_period;
    flicker->ever_lit = true;
    flicker->came_on = now;
    if (seen && ++flicker->gaps >= GAPS_OF_A_HABIT) {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_FLICKER, flicker->went_dark,
                     "The %s again and again, so the panel is dark for %s in every %s.",
                     flicker->by_switch ? "display is turned off and on"
                                        : "picture is cleared and redrawn",
                     segsim_format_duration(gap).text, segsim_format_duration(period).text);
    }
}
