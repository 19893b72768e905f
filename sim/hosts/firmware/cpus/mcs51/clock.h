/* Time inside the MCU is a count of system clocks. Nothing is stepped clock by clock: a peripheral
 * works out when it next acts and sets an alarm, and the core runs freely until the first alarm. */
#ifndef SEGSIM_MCS51_CLOCK_H
#define SEGSIM_MCS51_CLOCK_H

#include "sim/base/clock.h"
#include "sim/hosts/firmware/cpus/mcs51/part.h"

#define SEGSIM_MCS51_NEVER UINT64_MAX

/* Alarms that are due together ring in this order. */
typedef enum segsim_mcs51_alarm_id {
    SEGSIM_MCS51_ALARM_PAUSE, /* where the host wants the run to end; it has no action */
    SEGSIM_MCS51_ALARM_HOST,
    SEGSIM_MCS51_ALARM_TIMERS,
    SEGSIM_MCS51_ALARM_UARTS,
    SEGSIM_MCS51_ALARM_WAVEFORMS,
    SEGSIM_MCS51_ALARM_ADC,
    SEGSIM_MCS51_ALARM_WATCHDOG,
    SEGSIM_MCS51_ALARM_WAKE_TIMER,
    SEGSIM_MCS51_ALARMS,
} segsim_mcs51_alarm_id;

typedef void segsim_mcs51_action(segsim_mcs51 *mcu);

typedef struct segsim_mcs51_alarm {
    uint64_t due;
    segsim_ns time; /* if it was set by time, so that it holds when the clock changes or stops */
    segsim_mcs51_action *action;
} segsim_mcs51_alarm;

typedef struct segsim_mcs51_clock {
    uint64_t now;
    uint64_t horizon; /* the core may run freely before this */
    uint32_t hz;      /* the system clock is hz / divider, since the clock and time below */
    uint32_t divider;
    uint64_t since_clock;
    segsim_ns since_time;
    segsim_mcs51_alarm alarms[SEGSIM_MCS51_ALARMS];
} segsim_mcs51_clock;

/* Starts the count again from 0, undivided. Only the host's two alarms are kept. */
void segsim_mcs51_restart_clock(segsim_mcs51_clock *clock, segsim_ns time, uint32_t hz);

void segsim_mcs51_set_frequency(segsim_mcs51_clock *clock, uint32_t hz, uint32_t divider);

/* Lets time pass with the clock stopped, up to the first alarm that was set by time. */
void segsim_mcs51_wait_with_clock_stopped(segsim_mcs51_clock *clock);

segsim_ns segsim_mcs51_time_at(const segsim_mcs51_clock *clock, uint64_t count);

static inline segsim_ns segsim_mcs51_time(const segsim_mcs51_clock *clock) {
    return segsim_mcs51_time_at(clock, clock->now);
}

/* The first count that is neither before `time` nor in the past. */
uint64_t segsim_mcs51_clock_from(const segsim_mcs51_clock *clock, segsim_ns time);

/* Each replaces the alarm's earlier setting. An alarm rings once. */
void segsim_mcs51_set_alarm(segsim_mcs51_clock *clock, segsim_mcs51_alarm_id id, uint64_t due,
                            segsim_mcs51_action *action);
void segsim_mcs51_set_alarm_by_time(segsim_mcs51_clock *clock, segsim_mcs51_alarm_id id,
                                    segsim_ns time, segsim_mcs51_action *action);
void segsim_mcs51_cancel_alarm(segsim_mcs51_clock *clock, segsim_mcs51_alarm_id id);

static inline bool segsim_mcs51_alarm_is_set(const segsim_mcs51_clock *clock,
                                             segsim_mcs51_alarm_id id) {
    return clock->alarms[id].due != SEGSIM_MCS51_NEVER;
}

segsim_mcs51_alarm_id segsim_mcs51_next_alarm(const segsim_mcs51_clock *clock);

#endif
