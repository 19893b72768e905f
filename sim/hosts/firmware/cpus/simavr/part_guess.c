#include "sim/hosts/firmware/cpus/simavr/part_guess.h"

#include "sim/base/text.h"

enum {
    START_UP_WORDS = 6, /* it clears r1 and SREG, and then loads the stack's top into r29:r28 */
    LOW_REGISTER = 28,
};

/* avr-libc's _VECTORS_SIZE and RAMEND. */
static const struct {
    const char *name;
    uint8_t table_bytes;
    uint16_t stack_top;
} parts[] = {
    {"atmega8", 38, 0x45F},       {"atmega16", 84, 0x45F},    {"atmega32", 84, 0x85F},
    {"atmega128", 140, 0x10FF},   {"atmega48", 52, 0x2FF},    {"atmega88", 52, 0x4FF},
    {"atmega168", 104, 0x4FF},    {"atmega328p", 104, 0x8FF}, {"atmega164p", 124, 0x4FF},
    {"atmega324p", 124, 0x8FF},   {"atmega644", 112, 0x10FF}, {"atmega644p", 124, 0x10FF},
    {"atmega1284p", 140, 0x40FF}, {"atmega169p", 92, 0x4FF},  {"atmega2560", 228, 0x21FF},
    {"atmega1281", 204, 0x21FF},  {"atmega32u4", 172, 0xAFF}, {"at90usb162", 116, 0x2FF},
    {"attiny13", 20, 0x9F},       {"attiny24", 34, 0xDF},     {"attiny44", 34, 0x15F},
    {"attiny84", 34, 0x25F},      {"attiny25", 30, 0xDF},     {"attiny45", 30, 0x15F},
    {"attiny85", 30, 0x25F},      {"attiny2313", 38, 0xDF},   {"attiny2313a", 42, 0xDF},
    {"attiny4313", 42, 0x15F},
};

static unsigned word_at(const segsim_image *image, uint32_t index) {
    const uint8_t *bytes = image->flash + (size_t)2 * index;
    return index < SEGSIM_MAX_FLASH / 2 ? bytes[0] | (unsigned)bytes[1] << 8 : 0;
}

static bool is_rjmp(unsigned word) {
    return (word & 0xF000) == 0xC000;
}

static bool is_jmp(unsigned word) {
    return (word & 0xFE0E) == 0x940C;
}

/* The linker may shorten a vector's JMP to an RJMP and a NOP. */
static unsigned measure_table(const segsim_image *image) {
    const uint32_t step = is_jmp(word_at(image, 0)) || !word_at(image, 1) ? 2 : 1;
    uint32_t index = 0;
    while (is_rjmp(word_at(image, index)) || (step == 2 && is_jmp(word_at(image, index)))) {
        index += step;
    }
    return 2 * index;
}

static unsigned find_stack_top(const segsim_image *image) {
    const unsigned reset = word_at(image, 0);
    const uint32_t start = is_jmp(reset) ? word_at(image, 1) : (reset & 0xFFF) + 1;
    unsigned top = 0;
    for (uint32_t index = start; index < start + START_UP_WORDS; index++) {
        const unsigned word = word_at(image, index);
        const unsigned target = 16 + (word >> 4 & 0xF);
        if ((word & 0xF000) == 0xE000 && target / 2 == LOW_REGISTER / 2) { /* LDI */
            top |= ((word >> 4 & 0xF0) | (word & 0xF)) << 8 * (target - LOW_REGISTER);
        }
    }
    return top;
}

const char *segsim_avr_guess_part(const segsim_image *image) {
    const unsigned table_bytes = measure_table(image);
    const unsigned stack_top = find_stack_top(image);
    for (size_t i = 0; i < SEGSIM_COUNT(parts); i++) {
        if (parts[i].table_bytes == table_bytes && parts[i].stack_top == stack_top) {
            return parts[i].name;
        }
    }
    return NULL;
}
