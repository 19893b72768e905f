#include "tests/mcs51/bare.h"

void segsim_cpu_drove_port(const segsim_cpu *cpu, unsigned port, segsim_port_drive drive) {
    bare_drove_port(cpu->ops->now(cpu), port, &drive);
}

void segsim_cpu_reads_port(const segsim_cpu *cpu, unsigned port, unsigned pins) {
    (void)cpu, (void)port, (void)pins;
}

void segsim_cpu_woke(const segsim_cpu *cpu) {
    (void)cpu;
}

bool bare_run(segsim_cpu *cpu, segsim_ns until, segsim_error *error) {
    while (cpu->ops->now(cpu) < until) {
        if (cpu->ops->run(cpu, until, error) == SEGSIM_CPU_CRASHED) {
            return false;
        }
    }
    return true;
}
