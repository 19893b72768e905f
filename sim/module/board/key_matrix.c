#include "sim/module/board/key_matrix.h"

/* K lines that share a SEG line become one net. One pass is enough, as in Warshall's algorithm. */
static void merge_nets(segsim_matrix *matrix) {
    for (unsigned via = 0; via < SEGSIM_MAX_K; via++) {
        for (unsigned k = 0; k < SEGSIM_MAX_K; k++) {
            if (matrix->joined[k] & matrix->joined[via]) {
                matrix->joined[k] |= matrix->joined[via];
            }
        }
    }
}

segsim_matrix segsim_matrix_holding(const segsim_spec *chip, segsim_keys held, bool diodes) {
    /* Keys on grid pins have resistors, which keep them apart as diodes would. */
    segsim_matrix matrix = {
        .held = held,
        .diodes = diodes || chip->keys.scans_on_grids,
        .scanning_grids = chip->keys.scans_on_grids ? (1U << chip->keys.ks_lines) - 1 : 0,
    };
    const unsigned stride = segsim_spec_key_stride(chip);
    for (segsim_keys rest = held; rest; rest &= rest - 1) {
        const unsigned bit = (unsigned)__builtin_ctz(rest);
        matrix.joined[bit % stride] |= (uint16_t)(1U << bit / stride);
    }
    if (!matrix.diodes) {
        merge_nets(&matrix);
    }
    return matrix;
}

uint16_t segsim_matrix_short(const segsim_matrix *matrix) {
    for (unsigned k = 0; !matrix->diodes && k < SEGSIM_MAX_K; k++) {
        if (matrix->joined[k] & (matrix->joined[k] - 1)) {
            return matrix->joined[k];
        }
    }
    return 0;
}
