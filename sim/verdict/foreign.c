#include "sim/verdict/foreign.h"

#include "sim/base/text.h"

enum {
    PROBES_OF_A_SCAN = 8,
};

typedef struct i2c_summary {
    char addresses[64];
    unsigned address_count;
    bool changed_chip;
} i2c_summary;

/* A single odd transaction may be any mistake, so an address needs two. */
static i2c_summary sum_up(const segsim_traffic *traffic) {
    i2c_summary summary = {0};
    for (unsigned address = SEGSIM_FIRST_I2C_ADDRESS; address <= SEGSIM_LAST_I2C_ADDRESS;
         address++) {
        const segsim_i2c_use *use = &traffic->i2c[address];
        if (use->writes + use->followers >= 2) {
            segsim_append(summary.addresses, sizeof summary.addresses, "%s%02X",
                          summary.address_count++ ? ", " : "", address);
            summary.changed_chip |= use->changed_chip;
        }
    }
    return summary;
}

void segsim_find_i2c_traffic(const segsim_module *module, segsim_diagnostics *diagnostics) {
    const segsim_traffic *traffic = segsim_module_traffic(module);
    const char *chip = segsim_module_board(module)->chip->name;
    if (traffic->tally.sensible == traffic->tally.transactions) {
        return;
    }
    const i2c_summary i2c = sum_up(traffic);
    const char *plural = i2c.address_count > 1 ? "es" : "";
    const segsim_ns time = traffic->first_senseless;
    if (traffic->longest_scan >= PROBES_OF_A_SCAN) {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_FOREIGN_TRAFFIC, time,
                     "An I2C scan runs over the lines. The %s answers at every address, and takes "
                     "each for a command.",
                     chip);
        segsim_diagnostics_blame(diagnostics, SEGSIM_DIAG_FOREIGN_TRAFFIC, SEGSIM_HARM_CERTAIN);
    } else if (i2c.address_count && traffic->tally.whole >= 2) {
        SEGSIM_RAISE(
            diagnostics, SEGSIM_DIAG_FOREIGN_TRAFFIC, time,
            "I2C traffic for address%s %s shares the lines, and the %s takes it for commands%s.",
            plural, i2c.addresses, chip, i2c.changed_chip ? " that change its display" : "");
        segsim_diagnostics_blame(diagnostics, SEGSIM_DIAG_FOREIGN_TRAFFIC,
                                 i2c.changed_chip ? SEGSIM_HARM_CERTAIN : SEGSIM_HARM_UNLIKELY);
    } else if (i2c.address_count) {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_WRONG_CHIP, time,
                     "The traffic makes no sense to the %s. It is I2C for address%s %s.", chip,
                     plural, i2c.addresses);
    }
}
