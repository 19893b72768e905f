/* A board's electrical values. A board file, the command line and libsegsim set them by name. */
#ifndef SEGSIM_BOARD_ELECTRICS_H
#define SEGSIM_BOARD_ELECTRICS_H

#include "sim/base/clock.h"
#include "sim/module/board/pins.h"

#define SEGSIM_NO_PULL_UP UINT32_MAX

enum {
    SEGSIM_USUAL_SUPPLY_MV = 5000
};

typedef struct segsim_electrics {
    uint32_t pull_up_ohms; /* on each bus line, or SEGSIM_NO_PULL_UP */
    uint32_t capacitance_pf;
    uint32_t supply_mv;
    uint32_t host_mv; /* the host's high level; 0 for the supply's */
    bool supply_is_given;
} segsim_electrics;

typedef enum segsim_electric {
    SEGSIM_ELECTRIC_PULL_UP,
    SEGSIM_ELECTRIC_CAPACITANCE,
    SEGSIM_ELECTRIC_SUPPLY,
    SEGSIM_ELECTRIC_HOST_VOLTAGE,
    SEGSIM_ELECTRIC_COUNT,
} segsim_electric;

typedef struct segsim_electric_info {
    const char *key;
    const char *example;
} segsim_electric_info;

extern const segsim_electric_info segsim_electric_keys[SEGSIM_ELECTRIC_COUNT];

/* After a failure, discard `electrics`. */
bool segsim_electrics_set(segsim_electrics *electrics, segsim_electric which, const char *text,
                          segsim_error *error);

/* Either may be SEGSIM_NO_PULL_UP. */
uint32_t segsim_in_parallel(uint32_t first_ohms, uint32_t second_ohms);

/* The board's pull-up and the chip's own in parallel, or SEGSIM_NO_PULL_UP. */
uint32_t segsim_line_pull_up(const segsim_electrics *electrics, const segsim_spec *chip,
                             segsim_line line);

/* How long a released line takes to reach the chip's VIH; SEGSIM_NEVER with no pull-up. */
segsim_ns segsim_rise_time(const segsim_spec *chip, uint32_t ohms, uint32_t picofarads);

/* The most capacitance with which it takes no longer than `time`. */
uint64_t segsim_capacitance_for(const segsim_spec *chip, uint32_t ohms, segsim_ns time);

#endif
