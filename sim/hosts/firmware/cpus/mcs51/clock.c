#include "sim/hosts/firmware/cpus/mcs51/clock.h"

segsim_ns segsim_mcs51_time_at(const segsim_mcs51_clock *clock, uint64_t count) {
    return clock->since_time +
           segsim_time_of_cycle((count - clock->since_clock) * clock->divider, clock->hz);
}

uint64_t segsim_mcs51_clock_from(const segsim_mcs51_clock *clock, segsim_ns time) {
    if (time <= clock->since_time) {
        return clock->now;
    }
    const uint64_t before = segsim_cycles_at(time - clock->since_time - 1, clock->hz);
    return segsim_max(clock->since_clock + before / clock->divider + 1, clock->now);
}

void segsim_mcs51_set_alarm(segsim_mcs51_clock *clock, segsim_mcs51_alarm_id id, uint64_t due,
                            segsim_mcs51_action *action) {
    clock->alarms[id] = (segsim_mcs51_alarm){due, SEGSIM_MCS51_NEVER, action};
    clock->horizon = segsim_min(clock->horizon, due);
}

void segsim_mcs51_set_alarm_by_time(segsim_mcs51_clock *clock, segsim_mcs51_alarm_id id,
                                    segsim_ns time, segsim_mcs51_action *action) {
    segsim_mcs51_set_alarm(clock, id, segsim_mcs51_clock_from(clock, time), action);
    clock->alarms[id].time = time;
}

void segsim_mcs51_cancel_alarm(segsim_mcs51_clock *clock, segsim_mcs51_alarm_id id) {
    segsim_mcs51_set_alarm(clock, id, SEGSIM_MCS51_NEVER, NULL);
}

segsim_mcs51_alarm_id segsim_mcs51_next_alarm(const segsim_mcs51_clock *clock) {
    segsim_mcs51_alarm_id next = 0;
    for (segsim_mcs51_alarm_id id = 1; id < SEGSIM_MCS51_ALARMS; id++) {
        next = clock->alarms[id].due < clock->alarms[next].due ? id : next;
    }
    return next;
}

/* Makes `time` the time of the present count. */
static void set_time(segsim_mcs51_clock *clock, segsim_ns time) {
    clock->since_time = time;
    clock->since_clock = clock->now;
    for (segsim_mcs51_alarm_id id = 0; id < SEGSIM_MCS51_ALARMS; id++) {
        const segsim_mcs51_alarm *alarm = &clock->alarms[id];
        if (alarm->time != SEGSIM_MCS51_NEVER) {
            segsim_mcs51_set_alarm_by_time(clock, id, alarm->time, alarm->action);
        }
    }
}

void segsim_mcs51_restart_clock(segsim_mcs51_clock *clock, segsim_ns time, uint32_t hz) {
    for (segsim_mcs51_alarm_id id = SEGSIM_MCS51_ALARM_HOST + 1; id < SEGSIM_MCS51_ALARMS; id++) {
        segsim_mcs51_cancel_alarm(clock, id);
    }
    clock->now = 0;
    clock->hz = hz;
    clock->divider = 1;
    set_time(clock, time);
}

void segsim_mcs51_set_frequency(segsim_mcs51_clock *clock, uint32_t hz, uint32_t divider) {
    if (hz != clock->hz || divider != clock->divider) {
        const segsim_ns time = segsim_mcs51_time(clock);
        clock->hz = hz;
        clock->divider = divider;
        set_time(clock, time);
    }
}

void segsim_mcs51_wait_with_clock_stopped(segsim_mcs51_clock *clock) {
    segsim_ns first = SEGSIM_MCS51_NEVER;
    for (segsim_mcs51_alarm_id id = 0; id < SEGSIM_MCS51_ALARMS; id++) {
        first = segsim_min(first, clock->alarms[id].time);
    }
    set_time(clock, first);
}
