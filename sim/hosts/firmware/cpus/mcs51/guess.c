#include "sim/hosts/firmware/cpus/mcs51/guess.h"

#include <limits.h>

#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/mcs51/parts/list.h"

/* How much a use of a register counts against a part. */
enum {
    IMPOSSIBLE = 8,
    UNUSUAL = 1,
};

enum {
    INSTRUCTIONS_FOR_A_DEAD_END = 100, /* a real program has a few, after calls that never return */
    BAUD_CRYSTAL_HZ = 11059200,
};

static unsigned avr_word(const segsim_mcs51_image *image, unsigned index) {
    const uint8_t *bytes = &image->bytes[(size_t)2 * index];
    return (unsigned)bytes[1] << 8 | bytes[0];
}

static bool is_avr_rjmp(unsigned word) {
    return (word & 0xF000) == 0xC000;
}

/* An AVR program opens with JMP or RJMP. An RJMP can also read as an 8051's jump, and then the
 * next vector settles it. */
bool segsim_mcs51_starts_like_avr(const segsim_mcs51_image *image) {
    const unsigned first = avr_word(image, 0);
    const unsigned second = avr_word(image, 1);
    const bool is_8051_jump = (first & 0x1F) == 0x01 || (first & 0xFF) == 0x02;
    return first == 0x940C ||
           (is_avr_rjmp(first) && (!is_8051_jump || is_avr_rjmp(second) || second == 0x9518));
}

bool segsim_mcs51_is_program(const segsim_mcs51_image *image, const segsim_mcs51_survey *survey) {
    /* Compilers open with a long jump. Such a program is taken even if it will crash. */
    const bool opens_with_jump =
        image->bytes[0] == 0x02 &&
        segsim_mcs51_is_filled(image, (uint16_t)(image->bytes[1] << 8 | image->bytes[2]));
    return !segsim_mcs51_starts_like_avr(image) &&
           (opens_with_jump ||
            survey->dead_ends <= survey->instructions / INSTRUCTIONS_FOR_A_DEAD_END);
}

static unsigned misfit_of_register(const segsim_mcs51_part *part, const segsim_mcs51_survey *survey,
                                   unsigned address) {
    enum {
        NUVOTON_TA = 0xC7
    };
    const segsim_mcs51_register *entry = segsim_mcs51_find_register(part, address);
    if (!entry || (survey->set_bits[address] & entry->absent_bits) ||
        ((entry->traits & SFR_IS_PROTECTED) && !survey->uses[NUVOTON_TA])) {
        return IMPOSSIBLE;
    }
    const bool sets_up_unused_port =
        (entry->traits & SFR_SETS_PINS) && !survey->uses[part->ports[entry->unit].latch];
    return sets_up_unused_port || (entry->unsimulated && !entry->unsimulated_bits) ? UNUSUAL : 0;
}

/* Mode 0 is the common one on STC's fast parts, where it reloads. On the others it has 13 bits, and
 * hardly anyone uses it. */
static bool loads_timer_in_mode_0(const segsim_mcs51_survey *survey) {
    return survey->uses[SFR_AUXR] && survey->uses[SFR_TH0] && survey->uses[SFR_TL0] &&
           !(survey->set_bits[SFR_TMOD] & TMOD_MODE);
}

static unsigned misfit_of(const segsim_mcs51_part *part, const segsim_mcs51_survey *survey) {
    unsigned misfit = 0;
    for (unsigned address = SFR_FIRST; address <= UINT8_MAX; address++) {
        misfit += survey->uses[address] ? misfit_of_register(part, survey, address) : 0;
    }
    if (loads_timer_in_mode_0(survey) && !part->reloads_in_mode_0) {
        misfit += UNUSUAL;
    }
    const bool has_extended_block =
        part->extended_enable.mask && segsim_mcs51_find_register(part, SFR_EXTENDED);
    if (survey->points_at_page[0xFE] && survey->uses[0xBA] && !has_extended_block) {
        misfit += IMPOSSIBLE;
    }
    return misfit;
}

segsim_mcs51_guess segsim_mcs51_guess_part(const segsim_mcs51_survey *survey) {
    segsim_mcs51_guess guess = {0};
    unsigned least = UINT_MAX;
    for (const segsim_mcs51_part *const *part = segsim_mcs51_likely_parts; *part; part++) {
        const unsigned misfit = misfit_of(*part, survey);
        if (misfit < least) {
            least = misfit;
            guess = (segsim_mcs51_guess){.part = *part};
        } else if (misfit == least) {
            segsim_append_item(guess.others, sizeof guess.others, (*part)->name);
        }
    }
    return guess;
}

uint32_t segsim_mcs51_guess_clock(const segsim_mcs51_part *part,
                                  const segsim_mcs51_survey *survey) {
    /* Reloads of timer 1 that give 9600, 4800, 2400 and 1200 baud from that crystal. */
    static const uint8_t reloads[] = {0xFD, 0xFA, 0xF4, 0xE8};
    for (size_t i = 0; !part->has_fixed_clock && i < SEGSIM_COUNT(reloads); i++) {
        if (survey->stores_in_th1[reloads[i]] && survey->uses[SFR_SCON]) {
            return BAUD_CRYSTAL_HZ;
        }
    }
    return part->usual_hz;
}
