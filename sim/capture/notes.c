#include "sim/capture/plan.h"

#include <string.h>

#include "sim/base/text.h"
#include "sim/base/units.h"

static void explain_roles(segsim_rig *rig, const segsim_capture_plan *plan) {
    const segsim_channel_text map = segsim_describe_roles(plan->feed.reader, &plan->setup.roles);
    const char *quote = strpbrk(map.text, " [(") ? "\"" : "";
    segsim_rig_add_note(rig, "The channels were chosen by their signals, as with --map %s%s%s.",
                        quote, map.text, quote);
}

static void explain_fit(segsim_rig *rig, const segsim_fit *fit) {
    char chips[3 * sizeof fit->equals] = "";
    segsim_append(chips, sizeof chips, "%s%s%s", fit->best->name, *fit->equals ? ", " : "",
                  fit->equals);
    if (*fit->runners_up) {
        segsim_append(chips, sizeof chips, " (and less well %s)", fit->runners_up);
    }
    segsim_rig_add_note(rig,
                        "The traffic fits %s. This is the %s on a plain board; choose with --chip "
                        "or --board.",
                        chips, fit->best->name);
}

static void explain_sampling(segsim_rig *rig, const segsim_capture_plan *plan) {
    const segsim_check_set unchecked = segsim_sim_unchecked(rig->sim);
    char ids[256] = "";
    for (segsim_check check = 0; check < SEGSIM_CHECK_COUNT; check++) {
        if (unchecked & SEGSIM_CHECK_BIT(check)) {
            segsim_append_item(ids, sizeof ids, segsim_checks[check].id);
        }
    }
    if (unchecked) {
        segsim_rig_add_note(rig, "A sample rate of %s%s cannot check these limits: %s.",
                            segsim_format_frequency(plan->sampling.hz).text,
                            plan->feed.reader->sample_hz ? "" : ", as the time stamps suggest,",
                            ids);
    }
}

static size_t count_edges(const segsim_samples *prefix, segsim_channel_set channel) {
    size_t count = 0;
    for (size_t i = 1; i < prefix->count; i++) {
        count += ((prefix->list[i - 1].low ^ prefix->list[i].low) & channel) != 0;
    }
    return count;
}

static bool is_swapped(const segsim_capture_plan *plan, segsim_line a, segsim_line b,
                       segsim_trial_setup *swapped) {
    *swapped = plan->setup;
    swapped->roles.of[a] = plan->setup.roles.of[b];
    swapped->roles.of[b] = plan->setup.roles.of[a];
    const segsim_trial trial = segsim_run_trial(&plan->feed.samples, swapped, SIZE_MAX);
    return segsim_trial_makes_sense(&trial) && trial.whole > plan->rehearsal.whole;
}

static bool blame_channels(const segsim_capture_plan *plan, char *cause, size_t size) {
    const segsim_spec *chip = plan->setup.chip;
    const segsim_line last = chip->bus == SEGSIM_BUS_STROBE ? SEGSIM_LINE_STB : SEGSIM_LINE_DATA;
    segsim_trial_setup swapped;
    for (segsim_line a = 0; a <= last; a++) {
        if (!count_edges(&plan->feed.samples, plan->setup.roles.of[a])) {
            snprintf(cause, size, "%s never changes: check its probe, the trigger and --map",
                     segsim_line_name(chip, a));
            return true;
        }
        for (segsim_line b = a + 1; b <= last; b++) {
            if (is_swapped(plan, a, b, &swapped)) {
                snprintf(cause, size, "%s and %s seem to be swapped: try --map %s",
                         segsim_line_name(chip, a), segsim_line_name(chip, b),
                         segsim_describe_roles(plan->feed.reader, &swapped.roles).text);
                return true;
            }
        }
    }
    return false;
}

/* " in its first 2 s", unless the prefix is the whole capture. */
static segsim_channel_text extent_of(const segsim_feed *feed) {
    segsim_channel_text extent = {""};
    if (!feed->reader->ended) {
        const segsim_ns last = (segsim_ns)feed->samples.list[feed->samples.count - 1].time;
        segsim_append(extent.text, sizeof extent.text, " in its first %s",
                      segsim_format_duration(last).text);
    }
    return extent;
}

static bool has_released_lines(const segsim_capture_plan *plan) {
    const segsim_samples *prefix = &plan->feed.samples;
    const segsim_sample *last = &prefix->list[prefix->count - 1];
    for (const segsim_sample *sample = prefix->list; sample < last; sample++) {
        if (sample[0].low & ~(sample[1].low | sample[1].high) &
            plan->setup.roles.of[SEGSIM_LINE_DATA]) {
            return true;
        }
    }
    return false;
}

static void explain_traffic(segsim_rig *rig, const segsim_capture_plan *plan) {
    const segsim_trial *seen = &plan->rehearsal;
    const segsim_options *options = plan->options;
    char cause[sizeof(segsim_channel_text)] =
        "Check --map and the sample rate, or leave out --chip to see which chips fit";
    const bool garbled = 2 * seen->whole <= seen->transactions;
    const bool blamed = garbled && blame_channels(plan, cause, sizeof cause);
    if (!seen->fingerprint) {
        segsim_rig_add_note(rig, "The capture holds no transaction for the %s%s. %s.",
                            plan->setup.chip->name, extent_of(&plan->feed).text, cause);
    } else if (blamed) {
        segsim_rig_add_note(rig, "%s.", cause);
    }
    if (seen->writes_data && !seen->sets_display && !options->host_drive && !options->display_on) {
        segsim_rig_add_note(rig,
                            "The capture writes display data, but does not turn the display on%s. "
                            "If it was on already, add --display-on.",
                            extent_of(&plan->feed).text);
    }
    if ((seen->raised & SEGSIM_CHECK_BIT(SEGSIM_CHECK_MISSING_ACK)) && has_released_lines(plan)) {
        segsim_rig_add_note(rig, "The data line has z levels and lacks the chip's ACKs. If this "
                                 "is only what the host drives, add --host-drive.");
    }
}

void segsim_explain_plan(segsim_rig *rig, const segsim_capture_plan *plan) {
    if (plan->roles_inferred) {
        explain_roles(rig, plan);
    }
    if (plan->fit.best) {
        explain_fit(rig, &plan->fit);
    }
    explain_traffic(rig, plan);
    explain_sampling(rig, plan);
    if (plan->feed.origin) {
        segsim_rig_add_note(rig, "Times are counted from the capture's first sample.");
    }
    if (plan->feed.reader->cut_short) {
        segsim_rig_add_note(rig,
                            "The file stops in the middle of its last line, which was left out.");
    }
}
