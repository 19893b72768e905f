#include "sim/hosts/firmware/cpus/mcs51/state.h"

static void play_step(segsim_mcs51 *mcu, segsim_mcs51_waveform *waveform) {
    const segsim_mcs51_step *step = &waveform->steps[waveform->next++];
    if (!step->sets) {
        segsim_mcs51_output(mcu, step->pin, step->high);
    } else if (segsim_mcs51_sample(mcu, step->pin)) {
        waveform->received |= step->sets;
    }
    if (waveform->next < waveform->count) {
        waveform->due += waveform->steps[waveform->next].wait;
    } else {
        segsim_mcs51_waveform_done *const done = waveform->done;
        waveform->done = NULL;
        done(mcu, waveform);
    }
}

/* Plays one step of each waveform that is due, and sets the alarm for the next. */
static void on_alarm(segsim_mcs51 *mcu) {
    uint64_t due = SEGSIM_MCS51_NEVER;
    for (size_t id = 0; id < SEGSIM_MCS51_WAVEFORMS; id++) {
        segsim_mcs51_waveform *waveform = &mcu->waveforms[id];
        if (waveform->done && waveform->due == mcu->clock.now) {
            play_step(mcu, waveform);
        }
        due = waveform->done ? segsim_min(due, waveform->due) : due;
    }
    segsim_mcs51_set_alarm(&mcu->clock, SEGSIM_MCS51_ALARM_WAVEFORMS, due, on_alarm);
}

void segsim_mcs51_waveform_take_pins(segsim_mcs51 *mcu, segsim_mcs51_waveform_id id,
                                     segsim_mcs51_pins pins) {
    segsim_mcs51_waveform *waveform = &mcu->waveforms[id];
    const segsim_mcs51_pins given_back = waveform->taken & ~pins;
    waveform->taken = pins;
    waveform->done = pins ? waveform->done : NULL;
    segsim_mcs51_take_pins(mcu, given_back, false);
    segsim_mcs51_output(mcu, given_back, true);
    segsim_mcs51_take_pins(mcu, pins, true);
}

segsim_mcs51_waveform *segsim_mcs51_begin_waveform(segsim_mcs51 *mcu, segsim_mcs51_waveform_id id) {
    segsim_mcs51_waveform *waveform = &mcu->waveforms[id];
    waveform->received = waveform->next = waveform->count = 0;
    return waveform;
}

void segsim_mcs51_add_drive(segsim_mcs51_waveform *waveform, unsigned wait, segsim_mcs51_pins pin,
                            bool high) {
    waveform->steps[waveform->count++] =
        (segsim_mcs51_step){.pin = pin, .wait = (uint16_t)wait, .high = high};
}

void segsim_mcs51_add_sample(segsim_mcs51_waveform *waveform, unsigned wait, segsim_mcs51_pins pin,
                             unsigned sets) {
    waveform->steps[waveform->count++] =
        (segsim_mcs51_step){.pin = pin, .wait = (uint16_t)wait, .sets = (uint16_t)sets};
}

void segsim_mcs51_play_waveform(segsim_mcs51 *mcu, segsim_mcs51_waveform *waveform,
                                segsim_mcs51_waveform_done *done) {
    const uint64_t other = mcu->clock.alarms[SEGSIM_MCS51_ALARM_WAVEFORMS].due;
    waveform->done = done;
    waveform->due = mcu->clock.now + waveform->steps[0].wait;
    segsim_mcs51_set_alarm(&mcu->clock, SEGSIM_MCS51_ALARM_WAVEFORMS,
                           segsim_min(other, waveform->due), on_alarm);
}
