/* A chip at its pins. Each family's C model has this interface, and so have the Verilog and the two
 * in lockstep. A chip's only clock is a count of oscillator edges. To run one:
 *
 *     while (chip->cycle < until) {
 *         chip->ops->run(chip, until);
 *         ... read chip->outputs, and feed the key matrix back with chip->ops->set_k() ...
 *     }
 *     chip->ops->set_bus(chip, levels);
 *
 * Left out: voltages, currents, pad delays (the wires add them), the oscillator's drift and the
 * vendors' test modes. */
#ifndef SEGSIM_MODELS_ENGINE_H
#define SEGSIM_MODELS_ENGINE_H

#include "models/serial.h"

enum {
    SEGSIM_OWN_REGISTERS = 6
};

/* Electrical levels. A driver that the chip lacks, or is not using, shows its inactive level. */
typedef struct segsim_outputs {
    uint16_t seg;         /* bit n is SEG(n+1)'s driver; bits 14 and 15 are 0 */
    uint16_t grid;        /* bit n is GRID(n+1)'s driver */
    uint8_t pad_grids;    /* the mode that decides which of its two drivers a shared pad shows */
    uint8_t seg_pull_ups; /* SEG pins that are held high, too weakly to light an LED */
    bool buzz;
    bool dout; /* false while the chip pulls its data line low */
} segsim_outputs;

/* What a debugger would show. One that the chip lacks is 0. */
typedef struct segsim_registers {
    uint8_t ram[SEGSIM_MAX_RAM];
    uint8_t grids;
    uint8_t brightness; /* from 0, the dimmest, to 7 */
    bool display_on;
    segsim_keys keys; /* that a read would return */
    uint32_t buzzer_limit;
    uint32_t buzzer_timer;
    uint8_t own[SEGSIM_OWN_REGISTERS]; /* the family's header names these */
} segsim_registers;

typedef struct segsim_engine segsim_engine;

typedef void segsim_memory_visitor(void *context, void *memory, size_t size);

typedef struct segsim_engine_ops {
    /* `ram` is what the RAM happens to hold, and `bus_levels` a mask of SEGSIM_BUS_CLK and so on.
     * The K pins start inactive. */
    void (*power_on)(segsim_engine *engine, const uint8_t *ram, unsigned bus_levels);
    /* At most one level may differ from the last call's. The edge follows oscillator edge `cycle`.
     */
    void (*set_bus)(segsim_engine *engine, unsigned levels);
    /* Bit n is the level of K(n+1). */
    void (*set_k)(segsim_engine *engine, unsigned levels);
    /* Moves `cycle` on by at least one towards `until`, but not past a change of outputs. */
    void (*run)(segsim_engine *engine, uint64_t until);
    /* Whole key scans lie ahead, in which nothing will change. An engine that `skips` moves `cycle`
     * past them. Any other must still be run through them. */
    void (*skip)(segsim_engine *engine, uint64_t cycles);
    bool skips;
    /* Where a C model keeps its segsim_serial, or 0. Its owner may shift the middle bits of a byte
     * through that, since they reach nothing else in the chip. */
    size_t serial_offset;
    segsim_registers (*registers)(const segsim_engine *engine);
    /* A C model is a plain struct of `size` bytes, which may be copied. Others have more memory,
     * which they list for snapshots and release. */
    size_t size;
    void (*list_memory)(segsim_engine *engine, segsim_memory_visitor *visit, void *context);
    void (*release)(segsim_engine *engine);
} segsim_engine_ops;

/* The first member of each engine's own struct. Its creator sets `ops` and `spec`. */
struct segsim_engine {
    const segsim_engine_ops *ops;
    const segsim_spec *spec;
    uint64_t cycle;       /* oscillator edges since power-on */
    uint64_t next_change; /* the owner may itself move `cycle` on to any cycle before this */
    segsim_outputs outputs;
    const struct segsim_mismatch *mismatch; /* set once two engines in lockstep have differed */
};

static inline bool segsim_same_outputs(const segsim_outputs *a, const segsim_outputs *b) {
    return a->seg == b->seg && a->grid == b->grid && a->pad_grids == b->pad_grids &&
           a->seg_pull_ups == b->seg_pull_ups && a->buzz == b->buzz && a->dout == b->dout;
}

#endif
