#include "sim/hosts/capture/formats/threshold.h"

#include <math.h>
#include <stdlib.h>

#include "sim/base/clock.h"
#include "sim/base/text.h"

/* The bins are those of a floating-point number, so that no spike can spoil their resolution. They
 * are 1/256 V wide up to 0.25 V, and then there are 64 to each doubling. */
enum {
    BINS = SEGSIM_HISTOGRAM_BINS,
    ZERO_BIN = BINS / 2,
    BINS_PER_OCTAVE = 64,
    TOP_VOLTS = 4096,
    FEWEST_SAMPLES = 3, /* of a level */
};
static const float first_octave = 0.25F;

/* An oscilloscope's steps can be nearly as coarse as the first, so a smaller swing counts only if
 * some samples lie inside it. */
static const double coarsest_step = 0.15;
static const double least_swing = 0.03;
/* A flat channel shows no swing to judge it by. This is the most that a TTL low may be. */
static const double flat_threshold = 0.8;
static const double hysteresis_share = 0.15; /* of the swing */

static int bin_of(double volts) {
    const float size = (float)fmin(fabs(volts), TOP_VOLTS);
    int step = (int)(size / first_octave * BINS_PER_OCTAVE);
    if (size >= first_octave) {
        int exponent;
        const float fraction = frexpf(size / first_octave, &exponent);
        step = (exponent - 1) * BINS_PER_OCTAVE + (int)(fraction * 2 * BINS_PER_OCTAVE);
    }
    return volts < 0 ? ZERO_BIN - step : ZERO_BIN + step;
}

static double volts_of(int bin) {
    const int step = abs(bin - ZERO_BIN);
    const int octave = step / BINS_PER_OCTAVE;
    const double within = (double)(step % BINS_PER_OCTAVE) / BINS_PER_OCTAVE;
    const double size = first_octave * (octave ? ldexp(1 + within, octave - 1) : within);
    return bin < ZERO_BIN ? -size : size;
}

void segsim_histogram_add(segsim_histogram *histogram, double volts) {
    if (!isnan(volts)) {
        const int bin = bin_of(volts);
        histogram->all[bin]++;
        histogram->steady[bin] += fabs(volts - histogram->last) <= 0.1 * fabs(volts);
        histogram->last = volts;
    }
}

/* Bins, with both ends included. */
typedef struct bin_range {
    int first;
    int last;
} bin_range;

static const bin_range all_bins = {0, BINS - 1};

static bin_range around(double volts, double distance) {
    return (bin_range){bin_of(volts - distance), bin_of(volts + distance)};
}

static uint64_t count_in(const uint64_t *bins, bin_range range) {
    uint64_t count = 0;
    for (int bin = range.first; bin <= range.last; bin++) {
        count += bins[bin];
    }
    return count;
}

static double median_of(const uint64_t *bins, bin_range range) {
    const uint64_t half = (count_in(bins, range) + 1) / 2;
    int bin = range.first;
    for (uint64_t seen = bins[bin]; seen < half; seen += bins[bin]) {
        bin++;
    }
    return volts_of(bin);
}

/* The first bin from one end that has more than `skipped` samples at or beyond it. */
static int extreme_bin(const uint64_t *bins, int from, int direction, uint64_t skipped) {
    int bin = from;
    for (uint64_t seen = bins[bin]; seen <= skipped; seen += bins[bin]) {
        bin += direction;
    }
    return bin;
}

/* The voltages as two groups. */
typedef struct split {
    double low; /* the median of each */
    double high;
    uint64_t smaller_count;
    bool distinct; /* they are logic levels, not the halves of one level's noise */
} split;

/* Noise is densest in its middle, and a logic signal at its ends. Ringing or slow edges can hide
 * that, but no noise swings by a volt, or by a third of one upwards from ground. */
static bool are_levels(const uint64_t *bins, double low, double high) {
    const double swing = high - low;
    const uint64_t at_low = count_in(bins, around(low, swing / 6));
    const uint64_t between = count_in(bins, around(low + swing / 2, swing / 6));
    const uint64_t at_high = count_in(bins, around(high, swing / 6));
    if (swing < (between ? least_swing : coarsest_step) ||
        swing < fmax(fabs(low), fabs(high)) / 10) {
        return false;
    }
    return swing >= (fabs(low) < swing / 4 ? 0.33 : 1) ||
           ((double)between < 0.7 * (double)segsim_max(at_low, at_high) &&
            between < 2 * segsim_min(at_low, at_high));
}

/* The last bin of the lower group. Each group keeps one of the extremes. */
static int boundary_of(split levels, bin_range extremes) {
    const double middle = (levels.low + levels.high) / 2;
    return bin_of(fmax(volts_of(extremes.first), fmin(middle, volts_of(extremes.last - 1))));
}

/* It starts midway between the extremes, not at the mean, so a long idle time does not move it.
 * The boundary can only go on in the direction of its first move, so it comes to rest. */
static split split_in_two(const uint64_t *bins, bin_range extremes) {
    split result = {.low = volts_of(extremes.first), .high = volts_of(extremes.last)};
    if (extremes.first == extremes.last) {
        return result;
    }
    bin_range below = all_bins;
    bin_range above = all_bins;
    while (below.last != boundary_of(result, extremes)) {
        below.last = boundary_of(result, extremes);
        above.first = below.last + 1;
        result.low = median_of(bins, below);
        result.high = median_of(bins, above);
    }
    result.smaller_count = segsim_min(count_in(bins, below), count_in(bins, above));
    result.distinct =
        result.smaller_count >= FEWEST_SAMPLES && are_levels(bins, result.low, result.high);
    return result;
}

/* A rare level is only spikes if the other samples hold two levels of their own, each far more
 * common. The ripple on a level is too small beside the true swing to pass for that. */
static bool is_spikes(split outer, split inner, uint64_t total) {
    return outer.smaller_count < total / 50 && outer.smaller_count < inner.smaller_count / 4 &&
           inner.high - inner.low >= fmin((outer.high - outer.low) / 12, 0.45);
}

/* Ever more of the outermost samples are passed over, since any number of them may be spikes. */
static split find_levels(const uint64_t *bins, uint64_t total) {
    split best = {0};
    for (uint64_t skipped = 0; 2 * skipped < total; skipped = 2 * skipped + 1) {
        const bin_range extremes = {extreme_bin(bins, all_bins.first, 1, skipped),
                                    extreme_bin(bins, all_bins.last, -1, skipped)};
        const split inner = split_in_two(bins, extremes);
        if (inner.distinct && (!best.distinct || is_spikes(best, inner, total))) {
            best = inner;
        }
    }
    return best;
}

/* A slow edge passes through the middle evenly. A third level stands out from both its sides. */
static bool stands_out(const uint64_t *bins, double volts, double reach) {
    const uint64_t count = count_in(bins, around(volts, reach));
    return count >= FEWEST_SAMPLES &&
           count > 2 * count_in(bins, around(volts - 2.5 * reach, reach)) &&
           count > 2 * count_in(bins, around(volts + 2.5 * reach, reach));
}

static void find_middle(segsim_threshold *threshold, const segsim_histogram *histogram) {
    const double swing = threshold->high - threshold->low;
    const double reach = swing / 16;
    uint64_t most = 0;
    for (int percent = 30; percent <= 70; percent += 2) {
        const double volts = threshold->low + swing * percent / 100;
        const uint64_t count = count_in(histogram->steady, around(volts, reach));
        if (count > most && stands_out(histogram->steady, volts, reach) &&
            stands_out(histogram->all, volts, reach)) {
            most = count;
            threshold->has_middle = true;
            threshold->middle = median_of(histogram->steady, around(volts, reach));
        }
    }
}

segsim_threshold segsim_threshold_choose(const segsim_histogram *histogram,
                                         segsim_signed_voltage given) {
    const uint64_t total = count_in(histogram->all, all_bins);
    const split levels = find_levels(histogram->all, total);
    segsim_threshold threshold = {
        .volts = flat_threshold,
        .hysteresis = INFINITY,
        .given = given.is_given,
        .surveyed = total,
        .low = levels.distinct ? levels.low : median_of(histogram->all, all_bins),
    };
    threshold.high = levels.distinct ? levels.high : threshold.low;
    if (levels.distinct) {
        find_middle(&threshold, histogram);
        /* The middle level counts as low: the chip is pulling the line down. */
        const double low = threshold.has_middle ? threshold.middle : threshold.low;
        threshold.volts = (low + threshold.high) / 2;
        threshold.hysteresis = (threshold.high - low) * hysteresis_share;
    }
    if (given.is_given) {
        threshold.volts = given.millivolts / 1000.0;
        const double room = fmin(threshold.volts - threshold.low, threshold.high - threshold.volts);
        threshold.hysteresis = room > 0 ? fmin(threshold.hysteresis, 2 * hysteresis_share * room)
                                        : fabs(threshold.volts) / 20;
    }
    return threshold;
}

bool segsim_threshold_compare(segsim_threshold *threshold, double volts,
                              segsim_crossings *crossings) {
    if (isnan(volts)) {
        return threshold->is_high;
    }
    const double limit =
        threshold->volts + (threshold->is_high ? -threshold->hysteresis : threshold->hysteresis);
    if (!threshold->started) {
        threshold->started = true;
        threshold->is_high = (isinf(limit) ? threshold->low : volts) > threshold->volts;
    } else if (threshold->is_high ? volts < limit : volts > limit) {
        threshold->is_high = !threshold->is_high;
        crossings->count++;
        /* An infinite voltage gives NaN, of which fmax() makes 0. */
        crossings->earliness += fmax((volts - limit) / (volts - threshold->last), 0);
    }
    threshold->last = volts;
    return threshold->is_high;
}

int64_t segsim_crossings_time(segsim_crossings crossings, int64_t before, int64_t now) {
    if (!crossings.count || now <= before) {
        return now;
    }
    const double longest = (double)((uint64_t)now - (uint64_t)before - 1);
    const double early = fmin(longest * crossings.earliness / crossings.count, 1e15);
    return now - (int64_t)early;
}

/* Rounded to what the bins can show, and never "-0". */
static double rounded(double volts) {
    const double steps = fabs(volts) < 1 ? 100 : 10;
    return round(volts * steps) / steps + 0.0;
}

void segsim_threshold_describe(const segsim_threshold *threshold, char *buffer, size_t size) {
    const bool flat = threshold->surveyed && threshold->high <= threshold->low;
    if (flat && !threshold->given) {
        segsim_append(buffer, size, "shows no two levels, and was taken as %s at about %g V",
                      threshold->low > threshold->volts ? "high" : "low", rounded(threshold->low));
        return;
    }
    segsim_append(buffer, size, "switches at %g V",
                  threshold->given ? threshold->volts : rounded(threshold->volts));
    if (flat) {
        segsim_append(buffer, size, " (it stays near %g V)", rounded(threshold->low));
    } else if (threshold->has_middle) {
        segsim_append(
            buffer, size, " (its levels are %g V, %g V and, as when two outputs fight, %g V)",
            rounded(threshold->low), rounded(threshold->high), rounded(threshold->middle));
    } else if (threshold->surveyed) {
        segsim_append(buffer, size, " (its levels are %g V and %g V)", rounded(threshold->low),
                      rounded(threshold->high));
    }
}
