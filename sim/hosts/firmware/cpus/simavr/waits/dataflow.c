#include "sim/hosts/firmware/cpus/simavr/waits/dataflow.h"

#include "sim/hosts/firmware/cpus/simavr/opcodes.h"
#include "sim/hosts/firmware/cpus/simavr/state.h"

#define PLACE SEGSIM_AVR_PLACE
#define PAIR(number) (UINT64_C(3) << (number))
#define CARRY SEGSIM_AVR_FLAG(S_C)
#define ZERO SEGSIM_AVR_FLAG(S_Z)
#define LOGIC_FLAGS (ZERO | SEGSIM_AVR_FLAG(S_N) | SEGSIM_AVR_FLAG(S_V) | SEGSIM_AVR_FLAG(S_S))
#define SUM_FLAGS (LOGIC_FLAGS | CARRY | SEGSIM_AVR_FLAG(S_H))

enum {
    STORES = 0x0200 /* in the opcode of a load or a store */
};

static segsim_avr_dataflow other(segsim_avr_places inputs, segsim_avr_places outputs) {
    return (segsim_avr_dataflow){.inputs = inputs, .outputs = outputs};
}

static segsim_avr_dataflow decisive(segsim_avr_places inputs, segsim_avr_places outputs) {
    return (segsim_avr_dataflow){.inputs = inputs, .outputs = outputs, .inputs_matter = true};
}

/* On Rd and Rr, or on an upper Rd and a constant. */
static segsim_avr_dataflow binary(unsigned opcode, segsim_avr_operation operation, bool stores,
                                  bool uses_carry) {
    const bool has_constant = opcode >= 0x3000;
    const unsigned target =
        has_constant ? segsim_avr_upper_rd_of(opcode) : segsim_avr_rd_of(opcode);
    const unsigned source = segsim_avr_rr_of(opcode);
    segsim_avr_places carried = uses_carry ? CARRY : 0;
    if (uses_carry && operation == SEGSIM_AVR_SUBTRACTS) {
        carried |= ZERO;
    }
    const bool is_sum = operation == SEGSIM_AVR_ADDS || operation == SEGSIM_AVR_SUBTRACTS;
    return (segsim_avr_dataflow){
        .operation = operation,
        .target = (uint8_t)target,
        .source = (uint8_t)(has_constant ? SEGSIM_AVR_CONSTANT : source),
        .constant = (uint8_t)segsim_avr_constant_of(opcode),
        .uses_carry = uses_carry,
        .inputs = PLACE(target) | (has_constant ? 0 : PLACE(source)) | carried,
        .outputs = (stores ? PLACE(target) : 0) | (is_sum ? SUM_FLAGS : LOGIC_FLAGS),
    };
}

/* INC, DEC, ADIW and SBIW. */
static segsim_avr_dataflow step_by(unsigned target, bool is_on_pair, bool adds, unsigned amount) {
    const segsim_avr_places places = is_on_pair ? PAIR(target) : PLACE(target);
    return (segsim_avr_dataflow){.operation = adds ? SEGSIM_AVR_ADDS : SEGSIM_AVR_SUBTRACTS,
                                 .target = (uint8_t)target,
                                 .source = SEGSIM_AVR_CONSTANT,
                                 .constant = (uint8_t)amount,
                                 .is_on_pair = is_on_pair,
                                 .inputs = places,
                                 .outputs = places | LOGIC_FLAGS | (is_on_pair ? CARRY : 0)};
}

static segsim_avr_dataflow jump(bool calls, segsim_avr_places pointer) {
    segsim_avr_dataflow flow = decisive(pointer, 0);
    flow.operation = calls ? SEGSIM_AVR_CALLS : SEGSIM_AVR_OTHER_OPERATION;
    return flow;
}

static segsim_avr_dataflow copy(unsigned target, unsigned source, bool is_on_pair) {
    const segsim_avr_places width = is_on_pair ? 3 : 1;
    return (segsim_avr_dataflow){.operation = SEGSIM_AVR_COPIES,
                                 .is_on_pair = is_on_pair,
                                 .target = (uint8_t)target,
                                 .source = (uint8_t)source,
                                 .inputs = width << source,
                                 .outputs = width << target};
}

/* Opcodes up to 2FFF. */
static segsim_avr_dataflow on_two_registers(unsigned opcode) {
    const unsigned rd = segsim_avr_rd_of(opcode);
    const unsigned rr = segsim_avr_rr_of(opcode);
    switch (opcode >> 10) {
    case 0:
        if (opcode >> 8 == 1) { /* MOVW */
            return copy((opcode >> 3) & 0x1E, (opcode & 0x0F) << 1, true);
        }
        /* NOP, or a signed multiplication of upper registers */
        return opcode ? other(UINT64_C(0xFFFF0000), PAIR(0) | CARRY | ZERO) : other(0, 0);
    case 1: /* CPC */
        return binary(opcode, SEGSIM_AVR_SUBTRACTS, false, true);
    case 2: /* SBC */
        return binary(opcode, SEGSIM_AVR_SUBTRACTS, true, true);
    case 3: /* ADD */
        return binary(opcode, SEGSIM_AVR_ADDS, true, false);
    case 4: /* CPSE */
        return decisive(PLACE(rd) | PLACE(rr), 0);
    case 5: /* CP */
        return binary(opcode, SEGSIM_AVR_SUBTRACTS, false, false);
    case 6: /* SUB */
        return binary(opcode, SEGSIM_AVR_SUBTRACTS, true, false);
    case 7: /* ADC */
        return binary(opcode, SEGSIM_AVR_ADDS, true, true);
    case 8:
        return binary(opcode, SEGSIM_AVR_ANDS, true, false);
    case 9: /* EOR, which clears a register that it is given twice */
        return other(rd == rr ? 0 : PLACE(rd) | PLACE(rr), PLACE(rd) | LOGIC_FLAGS);
    case 10:
        return binary(opcode, SEGSIM_AVR_ORS, true, false);
    default: /* MOV */
        return copy(rd, rr, false);
    }
}

/* A load or a store. */
static segsim_avr_dataflow transfer(unsigned opcode, unsigned address, segsim_avr_places pointer,
                                    bool moves_pointer) {
    const segsim_avr_places value = PLACE(segsim_avr_rd_of(opcode));
    const segsim_avr_places moved = moves_pointer ? pointer : 0;
    const bool stores = opcode & STORES;
    if (address < SEGSIM_AVR_WORKING_REGISTERS || address == R_SREG) {
        return (segsim_avr_dataflow){.operation = SEGSIM_AVR_NOT_FOLLOWED};
    }
    segsim_avr_dataflow flow =
        stores ? decisive(pointer | value, moved) : decisive(pointer, value | moved);
    flow.operation = stores ? SEGSIM_AVR_STORES : SEGSIM_AVR_LOADS;
    flow.target = (uint8_t)segsim_avr_rd_of(opcode);
    flow.address = (uint16_t)address;
    flow.pointer = pointer;
    return flow;
}

static segsim_avr_dataflow through_pointer(unsigned opcode, const segsim_avr_step *step,
                                           unsigned pointer, int offset, bool moves) {
    const int address = (step->registers[pointer + 1] << 8 | step->registers[pointer]) + offset;
    return transfer(opcode, (uint16_t)address, PAIR(pointer), moves);
}

/* Opcodes 9000 to 93FF. */
static segsim_avr_dataflow load_or_store(const segsim_avr *avr, unsigned opcode,
                                         const segsim_avr_step *step) {
    const unsigned kind = opcode & 0x0F;
    if (kind == 0) {
        return transfer(opcode, segsim_avr_word_at(avr, step->pc + 2), 0, false);
    }
    if (kind == 0x0F) { /* PUSH and POP */
        return transfer(opcode, step->stack_pointer + !(opcode & STORES), 0, false);
    }
    if (kind >= 4 && kind < 8) { /* LPM and ELPM */
        return decisive(PAIR(R_ZL), PLACE(segsim_avr_rd_of(opcode)) | (kind & 1 ? PAIR(R_ZL) : 0));
    }
    static const uint8_t pointers[] = {R_ZL, 0, R_YL, R_XL};
    return through_pointer(opcode, step, pointers[kind / 4], kind % 4 == 2 ? -1 : 0, kind % 4);
}

/* Opcodes 9400 to 95FF. */
static segsim_avr_dataflow on_one_register(unsigned opcode) {
    const segsim_avr_places rd = PLACE(segsim_avr_rd_of(opcode));
    switch (opcode & 0x0F) {
    case 0: /* COM */
    case 5: /* ASR */
    case 6: /* LSR */
        return other(rd, rd | LOGIC_FLAGS | CARRY);
    case 1: /* NEG */
        return other(rd, rd | SUM_FLAGS);
    case 2: /* SWAP */
        return other(rd, rd);
    case 3:  /* INC */
    case 10: /* DEC */
        return step_by(segsim_avr_rd_of(opcode), false, opcode & 1, 1);
    case 7: /* ROR */
        return other(rd | CARRY, rd | LOGIC_FLAGS | CARRY);
    case 8:
        if (!(opcode & 0x0100)) { /* BSET and BCLR */
            return other(0, SEGSIM_AVR_FLAG(opcode >> 4 & 7));
        }
        if (!(opcode & 0xE0)) { /* RET and RETI */
            return (segsim_avr_dataflow){.operation = SEGSIM_AVR_RETURNS};
        }
        /* LPM and ELPM into r0; or SLEEP and WDR */
        return (opcode & 0xE0) == 0xC0 ? decisive(PAIR(R_ZL), PLACE(0)) : other(0, 0);
    case 9: /* jumps and calls through Z */
        return jump(opcode & 0x0100, PAIR(R_ZL));
    default: /* JMP and CALL */
        return jump(opcode & 2, 0);
    }
}

/* Opcodes 9000 to 9FFF. */
static segsim_avr_dataflow miscellaneous(const segsim_avr *avr, unsigned opcode,
                                         const segsim_avr_step *step) {
    if (opcode < 0x9400) {
        return load_or_store(avr, opcode, step);
    }
    if (opcode < 0x9600) {
        return on_one_register(opcode);
    }
    if (opcode < SEGSIM_AVR_CBI) { /* ADIW and SBIW */
        return step_by(segsim_avr_pair_of(opcode), true, opcode < SEGSIM_AVR_SBIW,
                       (opcode >> 2 & 0x30) | (opcode & 0x0F));
    }
    if (opcode < 0x9C00) { /* on a bit of an I/O register */
        return other(0, 0);
    }
    return other(PLACE(segsim_avr_rd_of(opcode)) | PLACE(segsim_avr_rr_of(opcode)),
                 PAIR(0) | CARRY | ZERO);
}

static segsim_avr_dataflow in_or_out(unsigned opcode) {
    const unsigned rd = segsim_avr_rd_of(opcode);
    const bool is_out = opcode & 0x0800;
    segsim_avr_dataflow flow = is_out ? decisive(PLACE(rd), 0) : other(0, PLACE(rd));
    if ((opcode & 0x060F) == 0x060F) {
        flow = is_out ? other(PLACE(rd), SUM_FLAGS) : other(SUM_FLAGS, PLACE(rd));
        flow.operation = is_out ? SEGSIM_AVR_RESTORES_SREG : SEGSIM_AVR_SAVES_SREG;
    }
    flow.target = (uint8_t)rd;
    return flow;
}

/* Opcodes from F000. */
static segsim_avr_dataflow on_a_bit(unsigned opcode) {
    const unsigned rd = segsim_avr_rd_of(opcode);
    if (opcode >= 0xF800 && opcode < SEGSIM_AVR_SBRC) { /* BLD and BST */
        return decisive(PLACE(rd), opcode & 0x0200 ? 0 : PLACE(rd));
    }
    const bool is_branch = opcode < 0xF800;
    segsim_avr_dataflow flow = decisive(is_branch ? SEGSIM_AVR_FLAG(opcode & 7) : PLACE(rd), 0);
    flow.operation = SEGSIM_AVR_TESTS;
    flow.constant = (uint8_t)(is_branch ? UINT8_MAX : segsim_avr_bit_of(opcode));
    return flow;
}

segsim_avr_dataflow segsim_avr_dataflow_of(const segsim_avr *avr, const segsim_avr_step *step) {
    const unsigned opcode = segsim_avr_word_at(avr, step->pc);
    switch (opcode >> 12) {
    case 0x0:
    case 0x1:
    case 0x2:
        return on_two_registers(opcode);
    case 0x3: /* CPI */
        return binary(opcode, SEGSIM_AVR_SUBTRACTS, false, false);
    case 0x4: /* SBCI */
        return binary(opcode, SEGSIM_AVR_SUBTRACTS, true, true);
    case 0x5: /* SUBI */
        return binary(opcode, SEGSIM_AVR_SUBTRACTS, true, false);
    case 0x6:
        return binary(opcode, SEGSIM_AVR_ORS, true, false);
    case 0x7:
        return binary(opcode, SEGSIM_AVR_ANDS, true, false);
    case 0x8:
    case 0xA: /* LDD and STD */
        return through_pointer(opcode, step, opcode & 8 ? R_YL : R_ZL,
                               (int)((opcode >> 8 & 0x20) | (opcode >> 7 & 0x18) | (opcode & 7)),
                               false);
    case 0x9:
        return miscellaneous(avr, opcode, step);
    case 0xB:
        return in_or_out(opcode);
    case 0xE: /* LDI */
        return other(0, PLACE(segsim_avr_upper_rd_of(opcode)));
    case 0xF:
        return on_a_bit(opcode);
    default: /* RJMP and RCALL */
        return jump(opcode & 0x1000, 0);
    }
}
