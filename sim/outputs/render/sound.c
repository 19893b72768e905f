#include "sim/outputs/render/sound.h"

#include <math.h>

#include "sim/outputs/render/float_math.h"

enum {
    CUTOFF_HZ = 18000, /* so that the kernel has fallen away by half the sample rate */
    PIEZO_HZ = 4000,
    PIEZO_Q = 2,
    LOUDNESS = 20000, /* the pin's whole swing, as a sample */
};

/* A step's slope, `x` samples from its middle: a sinc in a Blackman window. */
static double slope_at(double x) {
    const double band = 2.0 * CUTOFF_HZ / SEGSIM_SOUND_HZ;
    const double angle = 2 * M_PI * x / SEGSIM_SOUND_TAPS;
    const double window = 0.42 + 0.5 * cos(angle) + 0.08 * cos(2 * angle);
    return window * (x == 0 ? band : sin(M_PI * band * x) / (M_PI * x));
}

static void on_pins(void *sound, segsim_ns time, segsim_pin_levels levels) {
    segsim_sound_set_level(sound, time, levels & SEGSIM_BUZZ_PIN);
}

void segsim_sound_start(segsim_sound *sound, segsim_ns time, segsim_sound_sink *sink,
                        void *context) {
    *sound = (segsim_sound){
        .sink = sink,
        .context = context,
        .observer = {.context = sound, .pins = SEGSIM_BUZZ_PIN, .on_pins = on_pins},
        .start = time,
    };
    for (int phase = 0; phase <= SEGSIM_SOUND_PHASES; phase++) {
        const double middle = SEGSIM_SOUND_TAPS / 2.0 - 1 + (double)phase / SEGSIM_SOUND_PHASES;
        for (int tap = 0; tap < SEGSIM_SOUND_TAPS; tap++) {
            sound->kernel[phase][tap] = (float)slope_at(tap - middle);
        }
    }
}

/* A two-pole band-pass, given the slope of its input: its zero at DC cancels the sum that would
 * turn slopes back into levels. Returns the slope of its output. */
static float resonate(segsim_resonator *resonator, float slope) {
    const double angle = 2 * M_PI * PIEZO_HZ / SEGSIM_SOUND_HZ;
    const double damping = sin(angle) / (2 * PIEZO_Q);
    float *last = resonator->last;
    const double next = (damping * (slope + resonator->last_slope) + 2 * cos(angle) * last[0] -
                         (1 - damping) * last[1]) /
                        (1 + damping);
    const bool died_away = fabs(next) + fabsf(last[0]) < 1e-9;
    resonator->last_slope = slope;
    last[1] = died_away ? 0 : last[0];
    last[0] = died_away ? 0 : (float)next;
    return last[0] - last[1];
}

static void deliver(segsim_sound *sound) {
    if (sound->waiting) {
        sound->stopped = !sound->sink(sound->context, sound->block, sound->waiting);
        sound->waiting = 0;
    }
}

static segsim_ns elapsed(const segsim_sound *sound, segsim_ns time) {
    return segsim_max(time, sound->start) - sound->start;
}

static void make_samples(segsim_sound *sound, segsim_ns time) {
    const uint64_t due = segsim_cycles_at(elapsed(sound, time), SEGSIM_SOUND_HZ);
    for (; sound->made < due && !sound->stopped; sound->made++) {
        float *slope = &sound->slopes[sound->made % SEGSIM_SOUND_TAPS];
        resonate(&sound->cavity, resonate(&sound->disc, *slope));
        const float sample = LOUDNESS * sound->cavity.last[0];
        *slope = 0;
        sound->block[sound->waiting++] =
            (int16_t)lrintf(segsim_minf(segsim_maxf(sample, INT16_MIN), INT16_MAX));
        if (sound->waiting == SEGSIM_SOUND_BLOCK) {
            deliver(sound);
        }
    }
}

void segsim_sound_set_level(segsim_sound *sound, segsim_ns time, bool level) {
    if (level == sound->level) {
        return;
    }
    make_samples(sound, time);
    sound->level = level;
    const uint64_t into_sample = elapsed(sound, time) % SEGSIM_SECOND * SEGSIM_SOUND_HZ %
                                 SEGSIM_SECOND * SEGSIM_SOUND_PHASES;
    const float *early = sound->kernel[into_sample / SEGSIM_SECOND];
    const float *late = sound->kernel[into_sample / SEGSIM_SECOND + 1];
    const float between = (float)(into_sample % SEGSIM_SECOND) / (float)SEGSIM_SECOND;
    for (unsigned tap = 0; tap < SEGSIM_SOUND_TAPS; tap++) {
        const float slope = early[tap] + between * (late[tap] - early[tap]);
        sound->slopes[(sound->made + tap) % SEGSIM_SOUND_TAPS] += level ? slope : -slope;
    }
}

void segsim_sound_flush(segsim_sound *sound, segsim_ns time) {
    make_samples(sound, time);
    deliver(sound);
}
