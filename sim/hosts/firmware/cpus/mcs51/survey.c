#include "sim/hosts/firmware/cpus/mcs51/survey.h"

#include <stdlib.h>
#include <string.h>

#include "sim/hosts/firmware/cpus/mcs51/decode.h"
#include "sim/hosts/firmware/cpus/mcs51/part.h"

enum {
    LJMP = 0x02,
    ORL_DIRECT_CONSTANT = 0x43,
    MOV_DIRECT_CONSTANT = 0x75,
    MOV_DPTR_CONSTANT = 0x90,
    POP = 0xD0,

    INLINE_CONSTANT_SIZE = 4,
    LONGEST_SWITCH = 0x1000,
};

typedef struct walk {
    const segsim_mcs51_image *image;
    segsim_mcs51_survey *survey;
    size_t waiting;
    uint16_t queue[SEGSIM_MCS51_CODE_SPACE];
    bool is_queued[SEGSIM_MCS51_CODE_SPACE];
    bool is_code[SEGSIM_MCS51_CODE_SPACE];
} walk;

static void enqueue(walk *w, unsigned target) {
    const uint16_t address = (uint16_t)target;
    if (!w->is_queued[address]) {
        w->is_queued[address] = true;
        w->queue[w->waiting++] = address;
    }
}

static unsigned byte_at(const walk *w, unsigned address) {
    return w->image->bytes[(uint16_t)address];
}

static unsigned word_at(const walk *w, unsigned address) {
    return byte_at(w, address) << 8 | byte_at(w, address + 1);
}

/* Some of Keil's helpers pop their return address into DPTR, and read data from there. */
static bool reads_inline_data(const walk *w, unsigned function) {
    for (unsigned at = function, count = 0; count < 4; count++) {
        if (word_at(w, at) == (POP << 8 | SFR_DPH) && word_at(w, at + 2) == (POP << 8 | SFR_DPL)) {
            return true;
        }
        at += segsim_mcs51_decode(w->image, (uint16_t)at).length;
    }
    return false;
}

/* A switch's table has an address and a value for each case, then 0000 and the default's address.
 * Returns whether there is one, with entries of this size. */
static bool follow_switch(walk *w, unsigned table, unsigned entry_size) {
    unsigned end = table;
    while (word_at(w, end) > end && word_at(w, end) < table + LONGEST_SWITCH) {
        end += entry_size;
    }
    if (end == table || word_at(w, end) != 0) {
        return false;
    }
    for (unsigned entry = table; entry < end; entry += entry_size) {
        enqueue(w, word_at(w, entry));
    }
    enqueue(w, word_at(w, end + 2));
    return true;
}

static void follow(walk *w, const segsim_mcs51_instruction *it, unsigned next) {
    if (it->has_target) {
        enqueue(w, it->target);
    }
    if (it->is_call && reads_inline_data(w, it->target)) {
        if (!follow_switch(w, next, 3) && !follow_switch(w, next, 4) &&
            !follow_switch(w, next, 6)) {
            enqueue(w, next + INLINE_CONSTANT_SIZE);
        }
    } else if (it->falls_through) {
        enqueue(w, next);
    }
}

static void record(segsim_mcs51_survey *survey, const segsim_mcs51_instruction *it) {
    const uint8_t address = it->addresses[0];
    survey->instructions++;
    survey->dead_ends += it->opcode == SEGSIM_MCS51_NO_OPCODE;
    survey->uses[address] = survey->uses[it->addresses[1]] = true;
    if (it->opcode == MOV_DIRECT_CONSTANT || it->opcode == ORL_DIRECT_CONSTANT) {
        survey->set_bits[address] |= (uint8_t)it->constant;
    }
    if (it->opcode == MOV_DIRECT_CONSTANT && address == SFR_TH1) {
        survey->stores_in_th1[it->constant] = true;
    }
    if (it->opcode == MOV_DPTR_CONSTANT) {
        survey->points_at_page[it->constant >> 8] = true;
    }
}

static void walk_from(walk *w, unsigned start) {
    enqueue(w, start);
    while (w->waiting) {
        const uint16_t address = w->queue[--w->waiting];
        const segsim_mcs51_instruction it = segsim_mcs51_decode(w->image, address);
        for (unsigned i = 0; i < it.length; i++) {
            w->is_code[(uint16_t)(address + i)] = true;
        }
        record(w->survey, &it);
        follow(w, &it, (unsigned)address + it.length);
    }
}

/* Linkers fill unused vectors with other code and data, so only a jump to code counts as one. */
static bool is_vector(const walk *w, uint16_t address) {
    const segsim_mcs51_instruction it = segsim_mcs51_decode(w->image, address);
    return !w->is_code[address] && it.opcode == LJMP && !w->is_code[it.target] &&
           segsim_mcs51_is_filled(w->image, it.target);
}

bool segsim_mcs51_survey_image(segsim_mcs51_survey *survey, const segsim_mcs51_image *image,
                               segsim_error *error) {
    walk *w = calloc(1, sizeof *w);
    if (!w) {
        return SEGSIM_FAIL(error, "out of memory");
    }
    memset(survey, 0, sizeof *survey);
    w->image = image;
    w->survey = survey;
    walk_from(w, 0);
    for (unsigned number = 0; number < SEGSIM_MCS51_MAX_INTERRUPTS; number++) {
        const uint16_t vector = (uint16_t)(8 * number + 3);
        if (is_vector(w, vector)) {
            walk_from(w, vector);
        }
    }
    free(w);
    return true;
}
