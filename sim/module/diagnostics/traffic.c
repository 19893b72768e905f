#include "sim/module/diagnostics/traffic.h"

enum {
    MOST_MODES = 4,
    FINGERPRINTED_BYTES = 4096, /* enough for any comparison; a long run stops counting here */
};

static const segsim_diagnostic_set loss_ids =
    SEGSIM_DIAG_BIT(SEGSIM_DIAG_PARTIAL_BYTE) | SEGSIM_DIAG_BIT(SEGSIM_DIAG_MISSING_STOP) |
    SEGSIM_DIAG_BIT(SEGSIM_DIAG_BAD_ADDRESS) | SEGSIM_DIAG_BIT(SEGSIM_DIAG_ADDRESS_OVERFLOW);

static void count_up(uint8_t *count) {
    *count = (uint8_t)(*count + (*count < UINT8_MAX));
}

/* A driver that runs its commands together sends a second command where I2C has data. */
static bool goes_on_with_command(const segsim_transaction *transaction, const segsim_spec *spec) {
    const uint8_t first = transaction->host[0];
    const uint8_t second = transaction->host[1];
    return first < MOST_MODES && segsim_kind_of(spec, first) == SEGSIM_SETS_MODE &&
           segsim_kind_of(spec, second) != SEGSIM_SETS_MODE &&
           segsim_command_is_sensible(spec, second);
}

static void count_as_i2c(segsim_traffic *traffic, const segsim_transaction *transaction,
                         const segsim_spec *spec, bool changed_chip) {
    const uint8_t command = transaction->host[0];
    const uint8_t first = spec->msb_first ? command : segsim_reversed(command);
    const uint8_t address = first >> 1;
    const bool reads = first & 1;
    segsim_i2c_use *use = &traffic->i2c[address];
    if (address < SEGSIM_FIRST_I2C_ADDRESS || address > SEGSIM_LAST_I2C_ADDRESS) {
        return;
    }
    if (transaction->host_count == 1 && !transaction->chip_count) {
        traffic->probes_in_row =
            address == traffic->last_probed + 1 ? traffic->probes_in_row + 1 : 1;
        traffic->longest_scan = (uint8_t)segsim_max(traffic->longest_scan, traffic->probes_in_row);
        traffic->last_probed = address;
    } else if (reads && use->writes) {
        count_up(&use->followers);
        use->changed_chip |= changed_chip;
    } else if (!reads && !segsim_command_is_sensible(spec, command) &&
               !goes_on_with_command(transaction, spec)) {
        count_up(&use->writes);
        use->changed_chip |= changed_chip;
    }
}

static void mix_in(uint64_t *fingerprint, uint64_t value) {
    *fingerprint = *fingerprint * 257 + value;
}

static void add_to_fingerprint(segsim_traffic *traffic, const segsim_transaction *transaction) {
    mix_in(&traffic->tally.fingerprint, transaction->host_count);
    for (size_t i = 0; i < segsim_kept(transaction->host_count); i++) {
        mix_in(&traffic->tally.fingerprint, transaction->host[i]);
    }
    traffic->fingerprinted += transaction->host_count;
}

void segsim_traffic_add(segsim_traffic *traffic, const segsim_transaction *transaction,
                        const segsim_spec *spec, const segsim_diagnostics *diagnostics,
                        bool changed_chip) {
    segsim_tally *tally = &traffic->tally;
    const bool sensible =
        segsim_family_of(spec)->is_sensible(spec, transaction->host[0], transaction->host_count);
    const uint64_t losses = segsim_diagnostics_total(diagnostics, loss_ids);
    if (!sensible && tally->sensible == tally->transactions) {
        traffic->first_senseless = transaction->start;
    }
    /* A line that is stuck low reads as the mode command 00, so that command is not counted. */
    if (transaction->host[0] || !sensible) {
        tally->transactions++;
        tally->sensible += sensible;
        tally->kinds |= (unsigned)sensible << segsim_kind_of(spec, transaction->host[0]);
        tally->whole += sensible && losses == traffic->losses;
    }
    traffic->losses = losses;
    if (traffic->fingerprinted < FINGERPRINTED_BYTES) {
        add_to_fingerprint(traffic, transaction);
    }
    if (spec->bus == SEGSIM_BUS_TWO_WIRE) {
        count_as_i2c(traffic, transaction, spec, changed_chip);
    }
}
