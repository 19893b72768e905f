/* The Verilog reference, as C sees it. segsim_chip.v and segsim_tm1650.v describe the ports. */
#ifndef SEGSIM_RTL_H
#define SEGSIM_RTL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct segsim_rtl segsim_rtl;

/* Electrical levels. A driver that the chip lacks, or is not using, shows its inactive level.
 * On the tm1650, A to DP are SEG1 to SEG8, and DIG1 to DIG4 are GRID1 to GRID4. */
typedef struct segsim_rtl_outputs {
    uint16_t seg;      /* bit n is SEG(n+1)'s driver; bits 14 and 15 are 0 */
    uint16_t grid;     /* bit n is GRID(n+1)'s driver */
    uint8_t pad_grids; /* grids in the mode that the shared SEG/GRID pads are set for */
    bool buzz;
    bool dout; /* false while the chip pulls its data line low */
    bool kp;   /* the tm1650's KP pull-up is on; DP/KP is high if this or SEG8's driver is */
} segsim_rtl_outputs;

/* A register that the chip lacks is 0. */
typedef struct segsim_rtl_registers {
    uint8_t ram[16]; /* 0 past the chip's RAM */
    uint8_t grids;
    uint8_t brightness; /* LLL as written, so 0 is the tm1650's brightest */
    uint8_t address;
    bool fixed_address;
    bool display_on;
    bool scan_stopped;
    uint32_t keys;         /* latched; bit 3 * (KS - 1) + (K - 1) is set for a pressed key */
    uint32_t buzzer_limit; /* in oscillator cycles */
    uint32_t buzzer_timer;
    /* Only on the tm1650. */
    bool seven_segment;
    bool standby;
    bool key_interrupt;
    uint8_t key_code;
    uint8_t last_result; /* of a key scan: a code with P set, or 0 */
} segsim_rtl_registers;

/* `chip` is a lower-case name, and not an alias. NULL if it was not built, or without memory.
 * Instances share nothing, so each may have its own thread. */
segsim_rtl *segsim_rtl_create(const char *chip);
void segsim_rtl_destroy(segsim_rtl *rtl);

/* Power-on with the bus at these levels. The RAM keeps its content. */
void segsim_rtl_reset(segsim_rtl *rtl, bool clk, bool din, bool stb);

/* At most one level may differ from the last call's. Returns `dout`. */
bool segsim_rtl_set_bus(segsim_rtl *rtl, bool clk, bool din, bool stb);

/* Bit n is the level of K(n+1), or of KI(n+1) on the tm1650. */
void segsim_rtl_set_k(segsim_rtl *rtl, uint8_t levels);

/* Ticks the oscillator `cycles` times, or until the first tick that changes an output. Returns
 * the number of ticks. */
uint64_t segsim_rtl_run(segsim_rtl *rtl, uint64_t cycles);

/* Visits the blocks of memory that hold its state. A copy of them may later be put back, unless
 * the Verilog has strings or queues. */
void segsim_rtl_list_memory(segsim_rtl *rtl,
                            void (*visit)(void *context, void *memory, size_t size), void *context);

segsim_rtl_outputs segsim_rtl_read_outputs(const segsim_rtl *rtl);
segsim_rtl_registers segsim_rtl_read_registers(const segsim_rtl *rtl);

#ifdef __cplusplus
}
#endif

#endif
