#include "sim/hosts/firmware/cpus/simavr/state.h"

#include "sim/hosts/firmware/cpus/simavr/opcodes.h"

/* simavr does SBI and CBI as a read and a write, which would clear every flag that is set. Only old
 * parts do that. */
static uint8_t without_other_flags(const segsim_avr *avr, uint8_t value, uint8_t flags) {
    const unsigned opcode = segsim_avr_opcode(avr);
    if (avr->layout->is_old || !segsim_avr_writes_one_bit(opcode)) {
        return value;
    }
    return (uint8_t)(value & ~(flags & ~segsim_avr_bit_of(opcode)));
}

static void write_register(avr_t *core, avr_io_addr_t address, uint8_t value, void *context) {
    segsim_avr *avr = context;
    const segsim_avr_register *reg = &avr->registers.at[address];
    const uint8_t old = core->data[address];
    if (reg->is_only_setting && value == old) {
        return;
    }
    value = without_other_flags(avr, value, reg->flags);
    const unsigned kept = reg->read_only | (reg->flags & ~value);
    const unsigned written = ~(unsigned)(reg->read_only | reg->flags | reg->strobes);
    core->data[address] = (uint8_t)((old & kept) | (value & written));
    avr->now = core->cycle;
    segsim_avr_disturb_wait(avr);
    for (const segsim_avr_listener *to = reg->listeners; to; to = to->next) {
        to->writer(avr, to->unit, (segsim_avr_write){address, old, value});
    }
    segsim_avr_update_interrupts(avr, reg->vectors);
}

static uint8_t read_register(avr_t *core, avr_io_addr_t address, void *context) {
    segsim_avr *avr = context;
    const segsim_avr_register *reg = &avr->registers.at[address];
    avr->now = core->cycle;
    avr->trace.reads_peripheral = true;
    return reg->reader(avr, reg->reader_unit, address);
}

segsim_avr_register *segsim_avr_define_register(segsim_avr *avr, unsigned address) {
    if (address) {
        avr->core.io[AVR_DATA_TO_IO(address)].w.c = write_register;
        avr->core.io[AVR_DATA_TO_IO(address)].w.param = avr;
    }
    return &avr->registers.at[address];
}

void segsim_avr_on_write(segsim_avr *avr, unsigned address, segsim_avr_writer *writer, void *unit) {
    if (!address) {
        return;
    }
    segsim_avr_listener **last = &segsim_avr_define_register(avr, address)->listeners;
    for (; *last; last = &(*last)->next) {
        if ((*last)->writer == writer && (*last)->unit == unit) {
            return;
        }
    }
    *last = &avr->registers.listeners[avr->registers.listener_count++];
    **last = (segsim_avr_listener){writer, unit, NULL};
}

void segsim_avr_on_read(segsim_avr *avr, unsigned address, segsim_avr_reader *reader, void *unit) {
    if (address) {
        avr->registers.at[address].reader = reader;
        avr->registers.at[address].reader_unit = unit;
        avr->core.io[AVR_DATA_TO_IO(address)].r.c = read_register;
        avr->core.io[AVR_DATA_TO_IO(address)].r.param = avr;
    }
}

unsigned segsim_avr_get(const segsim_avr *avr, segsim_avr_bits bits) {
    unsigned value = 0;
    for (unsigned rest = bits.mask, place = 1; rest; rest &= rest - 1, place <<= 1) {
        value |= avr->data[bits.address] & rest & -rest ? place : 0;
    }
    return value;
}

void segsim_avr_set(segsim_avr *avr, unsigned address, unsigned mask) {
    avr->data[address] |= (uint8_t)mask;
    segsim_avr_update_interrupts(avr, avr->registers.at[address].vectors);
}

void segsim_avr_clear(segsim_avr *avr, unsigned address, unsigned mask) {
    avr->data[address] &= (uint8_t)~mask;
    segsim_avr_update_interrupts(avr, avr->registers.at[address].vectors);
}

bool segsim_avr_has_power(segsim_avr *avr, segsim_avr_bits off, const char *name) {
    const bool is_off = segsim_avr_is_set(avr, off);
    if (is_off) {
        segsim_cpu_add_note(
            &avr->cpu, "The program uses the %s while PRR has it switched off, so it does nothing.",
            name);
    }
    return !is_off;
}
