/* Runs an 8051 program with nothing on its pins, and prints what it does.
 *
 *     mcs51_trace FILE steps COUNT                   the 8052's registers after each instruction
 *     mcs51_trace FILE MCU HZ NS [NS PIN LEVEL]...   each change of the pins that it pulls low */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "sim/hosts/firmware/cpus/program_file.h"
#include "tests/mcs51/bare.h"

static bool prints_pins;

void bare_drove_port(segsim_ns time, unsigned port, const segsim_port_drive *drive) {
    if (prints_pins) {
        printf("port %" PRIu64 " %u %u %u\n", time, port, drive->low, drive->high);
    }
}

static uint64_t number(const char *text) {
    return strtoull(text, NULL, 10);
}

static void print_bytes(const char *label, const uint8_t *bytes, size_t count) {
    printf("%s", label);
    for (size_t i = 0; i < count; i++) {
        printf(" %u", bytes[i]);
    }
    printf("\n");
}

/* It pauses one clock after each instruction's end. As in ucsim, one that is followed by the entry
 * to an interrupt makes one step with the next. */
static bool print_steps(segsim_mcs51 *mcu, uint64_t count, segsim_error *error) {
    const segsim_mcs51_core *core = &mcu->core;
    const uint8_t *sfr = mcu->sfr;
    bool runs = bare_run(&mcu->cpu, 1, error);
    while (runs && count) {
        const bool ends_instruction = core->in_instruction;
        const uint64_t end = core->busy_until;
        runs = bare_run(&mcu->cpu, segsim_mcs51_time_at(&mcu->clock, end) + 1, error);
        if (ends_instruction && core->in_instruction) {
            printf("step %" PRIu64 " %u %u %u %u %u %u", end, core->pc, sfr[SFR_ACC], sfr[SFR_B],
                   sfr[SFR_PSW] & 0xFEU, sfr[SFR_SP],
                   segsim_mcs51_register_pair(mcu, SFR_DPH, SFR_DPL));
            print_bytes("", mcu->ram + (sfr[SFR_PSW] & PSW_BANK), 8);
            count--;
        }
    }
    print_bytes("iram", mcu->ram, sizeof mcu->ram);
    print_bytes("xram", mcu->xram.bytes, 512);
    return runs;
}

static bool print_pins(segsim_cpu *cpu, segsim_ns end, char **inputs, segsim_error *error) {
    prints_pins = true;
    for (; inputs[0] && inputs[1] && inputs[2]; inputs += 3) {
        segsim_cpu_pin pin;
        if (!cpu->ops->find_pin(cpu, inputs[1], &pin, error) ||
            !bare_run(cpu, number(inputs[0]), error)) {
            return false;
        }
        cpu->ops->set_level(cpu, pin, number(inputs[2]));
    }
    const bool runs = bare_run(cpu, end, error);
    print_bytes("iram", ((segsim_mcs51 *)cpu)->ram, 256);
    for (size_t i = 0; i < cpu->note_count; i++) {
        printf("note %s\n", cpu->notes[i]);
    }
    return runs;
}

int main(int count, char **arguments) {
    segsim_error error = {"see trace.c for the arguments"};
    size_t size = 0;
    char *bytes = count >= 4 ? segsim_read_program_file(arguments[1], &size, &error) : NULL;
    bool runs = false;
    if (bytes) {
        const bool steps = count == 4;
        const segsim_options options = {
            .mcu = steps ? "8052" : arguments[2],
            .clock_hz = steps ? 12000000 : (uint32_t)number(arguments[3]),
        };
        segsim_cpu *cpu = segsim_mcs51_create(bytes, size, &options, &error);
        runs = cpu && (steps ? print_steps((segsim_mcs51 *)cpu, number(arguments[3]), &error)
                             : print_pins(cpu, number(arguments[4]), arguments + 5, &error));
        free(cpu);
    }
    free(bytes);
    if (!runs) {
        fprintf(stderr, "%s\n", error.message);
    }
    return !runs;
}
