/* What the files of the child-process CPU share. */
#ifndef SEGSIM_PROCESS_STATE_H
#define SEGSIM_PROCESS_STATE_H

#include "sim/hosts/firmware/cpus/process/native_board.h"
#include "sim/hosts/firmware/cpus/process/subprocess.h"

/* Each has a bit for each pin. */
typedef struct segsim_process_port {
    segsim_port_drive drive;
    uint8_t is_set; /* by set_level */
    uint8_t set_high;
    uint8_t rise_watched;
    uint8_t fall_watched;
    uint8_t has_edge;
    uint8_t published_levels; /* as the child has them */
} segsim_process_port;

typedef enum segsim_process_phase {
    SEGSIM_PROCESS_OFF,         /* a child starts at `started` */
    SEGSIM_PROCESS_CHILDS_TURN, /* so leave its memory alone */
    SEGSIM_PROCESS_HOSTS_TURN,  /* the log is played, and then `request` is served */
    SEGSIM_PROCESS_ENDED,
} segsim_process_phase;

/* What has happened in real time since the child's own time last moved. */
typedef struct segsim_process_stall {
    uint64_t child_time;
    segsim_ns processor_time_at_start;
    segsim_ns processor_time_when_busy; /* when it was last seen to work */
    segsim_ns waited;                   /* since then */
} segsim_process_stall;

typedef struct segsim_process {
    segsim_cpu cpu;
    segsim_cpu_ops ops; /* with the board's example pins */
    const segsim_native_board *board;
    const char *what;
    char **argv;
    segsim_subprocess child;
    segsim_process_phase phase;
    segsim_process_stall stall;

    segsim_ns now;
    segsim_ns started;
    segsim_ns wake_time; /* of wake_at */
    segsim_process_port ports[SEGSIM_CPU_PORTS];
    uint32_t millivolts[SEGSIM_CPU_PINS];
    bool voltages_changed;
    bool interrupted; /* an edge or input ends the child's wait */
    uint64_t input_sent;
    uint64_t restarts;

    /* What the child left when it passed the turn or died. */
    segsim_child_request request;
    segsim_ns request_time;
    segsim_ns wait_end;
    size_t log_count;
    size_t log_played;
    char text[SEGSIM_CHILD_TEXT_SIZE];
} segsim_process;

/* turns.c: the CPU's run. */
segsim_cpu_event segsim_process_run(segsim_cpu *cpu, segsim_ns until, segsim_error *error);

/* inputs.c: the CPU's operations of these names, and what the child is told of them. */
void segsim_process_set_level(segsim_cpu *cpu, segsim_cpu_pin pin, bool high);
void segsim_process_clear_level(segsim_cpu *cpu, segsim_cpu_pin pin);
bool segsim_process_set_voltage(segsim_cpu *cpu, segsim_cpu_pin pin, uint32_t millivolts,
                                segsim_error *error);
void segsim_process_input_arrived(segsim_cpu *cpu);
void segsim_process_play_entry(segsim_process *process, const segsim_child_entry *entry);
void segsim_process_release_pins(segsim_process *process);
void segsim_process_publish_inputs(segsim_process *process);

/* endings.c: each kills the child, and sets `request` and `text` as the child would have. */
void segsim_process_explain_exit(segsim_process *process);
void segsim_process_explain_damage(segsim_process *process);
/* The same, but only if the child's time has stood still for too long. `waited` is the real time
 * since the last call. */
bool segsim_process_end_if_stalled(segsim_process *process, segsim_ns waited);

/* The error for a FAIL. */
void segsim_process_report_failure(const segsim_process *process, segsim_error *error);

#endif
