/* Hardware that shifts bits out and in makes real edges on its pins. It lists the steps of a whole
 * transfer, and they are then played in time. */
#ifndef SEGSIM_MCS51_WAVEFORM_H
#define SEGSIM_MCS51_WAVEFORM_H

#include "sim/hosts/firmware/cpus/mcs51/part.h"

typedef enum segsim_mcs51_waveform_id {
    SEGSIM_MCS51_SPI,
    SEGSIM_MCS51_I2C,
    SEGSIM_MCS51_UART0, /* in mode 0, which only a part's first two UARTs can have */
    SEGSIM_MCS51_UART1,
    SEGSIM_MCS51_WAVEFORMS,
} segsim_mcs51_waveform_id;

enum {
    SEGSIM_MCS51_WAVEFORM_STEPS = 48 /* more than a START and nine bits of four steps each */
};

typedef struct segsim_mcs51_step {
    segsim_mcs51_pins pin; /* with none, it only waits */
    uint16_t wait;         /* in clocks, after the step before */
    uint16_t sets;         /* if not 0, it samples: the bit of `received` that a high pin sets */
    bool high;             /* or else it drives this */
} segsim_mcs51_step;

typedef struct segsim_mcs51_waveform segsim_mcs51_waveform;

typedef void segsim_mcs51_waveform_done(segsim_mcs51 *mcu, const segsim_mcs51_waveform *waveform);

struct segsim_mcs51_waveform {
    segsim_mcs51_pins taken;          /* from their latches, while the hardware is enabled */
    segsim_mcs51_waveform_done *done; /* NULL unless it is playing */
    uint64_t due;
    uint16_t received;
    uint8_t next;
    uint8_t count;
    segsim_mcs51_step steps[SEGSIM_MCS51_WAVEFORM_STEPS];
};

/* Gives back the pins that it had and that are not among these. With none, it also stops. */
void segsim_mcs51_waveform_take_pins(segsim_mcs51 *mcu, segsim_mcs51_waveform_id id,
                                     segsim_mcs51_pins pins);

/* To make a transfer: begin, add its steps, and play. */
segsim_mcs51_waveform *segsim_mcs51_begin_waveform(segsim_mcs51 *mcu, segsim_mcs51_waveform_id id);
void segsim_mcs51_add_drive(segsim_mcs51_waveform *waveform, unsigned wait, segsim_mcs51_pins pin,
                            bool high);
void segsim_mcs51_add_sample(segsim_mcs51_waveform *waveform, unsigned wait, segsim_mcs51_pins pin,
                             unsigned sets);
void segsim_mcs51_play_waveform(segsim_mcs51 *mcu, segsim_mcs51_waveform *waveform,
                                segsim_mcs51_waveform_done *done);

#endif
