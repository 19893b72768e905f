#include "sim/hosts/firmware/cpus/simavr/state.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include <sim_core.h>

#include "sim/hosts/firmware/cpus/simavr/opcodes.h"

enum {
    /* simavr reports a wild access and then makes it, so each memory gets all that an instruction
     * can address. Pages that are never touched cost nothing. */
    DATA_SPACE = 1 << 16,
    FLASH_SPACE = (1 << 24) + (1 << 10),

    RAMPZ = 0x5B,
    EIND = 0x5C,

    ROUNDS_AT_A_TIME = 3000,
};

/* simavr tells of a crash only through its log. */
static void read_log(avr_t *core, const int level, const char *format, va_list arguments) {
    (void)arguments;
    segsim_avr *avr = core ? core->custom.data : NULL;
    if (!avr || level != LOG_ERROR || avr->crash.fault) {
        return;
    }
    segsim_avr_fault fault = SEGSIM_AVR_NO_FAULT;
    if (core->pc >= core->flashend) {
        fault = SEGSIM_AVR_LEFT_FLASH;
    } else if (strstr(format, "Invalid Opcode")) {
        fault = SEGSIM_AVR_BAD_OPCODE;
    } else if (strstr(format, "Invalid read")) {
        fault = SEGSIM_AVR_BAD_READ;
    } else if (strstr(format, "Invalid write")) {
        fault = SEGSIM_AVR_BAD_WRITE;
    }
    if (fault) {
        avr->crash = (segsim_avr_crash){fault, core->cycle, core->pc, _avr_sp_get(core)};
        core->state = cpu_Crashed;
    }
}

static void take_over_log(void) {
    avr_global_logger_set(read_log);
}

/* This is how simavr passes on WDR and SPM. */
static int on_instruction(avr_io_t *io, uint32_t request, void *unused) {
    (void)request, (void)unused;
    segsim_avr *avr = io->avr->custom.data;
    avr->now = avr->core.cycle;
    if (segsim_avr_opcode(avr) == SEGSIM_AVR_SPM) {
        segsim_avr_program_flash(avr);
    } else {
        segsim_avr_feed_watchdog(avr);
    }
    return 0;
}

bool segsim_avr_create_core(segsim_avr *avr, segsim_error *error) {
    static pthread_once_t log_taken = PTHREAD_ONCE_INIT;
    pthread_once(&log_taken, take_over_log);
    const segsim_avr_model *model = avr->part.model;
    avr_t *core = &avr->core;
    core->custom.data = avr;
    core->ioend = (uint16_t)(model->ram_start - 1);
    core->ramend = (uint16_t)(core->ioend + model->ram_size);
    core->flashend = (model->flash_kib << 10) - 1;
    core->vector_size = model->flash_kib > 8 ? 4 : 2;
    core->rampz = model->flash_kib > 64 ? RAMPZ : 0;
    core->eind = model->flash_kib > 128 ? EIND : 0;
    core->address_size = core->eind ? 3 : 2;
    avr->instruction_hook = (avr_io_t){.avr = core, .ioctl = on_instruction};
    core->io_port = &avr->instruction_hook;
    core->data = avr->data = calloc(DATA_SPACE, 1);
    core->flash = calloc(FLASH_SPACE, 1);
    if (!core->data || !core->flash) {
        return SEGSIM_FAIL(error, "out of memory");
    }
    memcpy(core->flash, avr->image->flash, core->flashend + 1);
    return true;
}

void segsim_avr_destroy_core(segsim_avr *avr) {
    free(avr->core.data);
    free(avr->core.flash);
}

void segsim_avr_reset_core(segsim_avr *avr) {
    avr_t *core = &avr->core;
    memset(core->data + SEGSIM_AVR_FIRST_IO_REGISTER, 0,
           core->ioend + 1U - SEGSIM_AVR_FIRST_IO_REGISTER);
    memset(core->sreg, 0, sizeof core->sreg);
    _avr_sp_set(core, core->ramend);
    core->state = cpu_Running;
    core->interrupt_state = 0;
    core->cycle = 0;
    core->pc = 0;
}

/* Takes the next step of a program that is not asleep. */
static void run_program(segsim_avr *avr) {
    avr_t *core = &avr->core;
    if (core->state == cpu_Sleeping) {
        core->state = cpu_Running;
        segsim_avr_fall_asleep(avr);
    } else if (!segsim_avr_is_interrupted(avr)) {
        if (avr->steps_through_waits) {
            segsim_avr_run_batch(avr, segsim_avr_horizon(avr) - core->cycle);
        } else {
            segsim_avr_run_or_skip(avr);
        }
    } else if (core->interrupt_state) {
        /* simavr sets this when interrupts become enabled. One more instruction runs first. */
        segsim_avr_run_batch(avr, 1);
    } else {
        const unsigned vector = segsim_avr_accept_interrupt(avr);
        if (avr->steps_through_waits || !segsim_avr_skip_handler(avr, vector)) {
            segsim_avr_jump_to_vector(avr, vector);
        }
    }
}

/* It stops between an instruction and the events of later cycles, so that where a run is cut makes
 * no difference. */
void segsim_avr_run_core(segsim_avr *avr) {
    avr_t *core = &avr->core;
    for (unsigned rounds = 0; !avr->crash.fault && !avr->watchdog.wants_reset; rounds++) {
        if (avr->events.next_due <= core->cycle && avr->events.next_due < avr->end) {
            segsim_avr_run_next_event(avr);
        } else if (core->cycle >= avr->end || rounds >= ROUNDS_AT_A_TIME) {
            avr->now = segsim_max(avr->now, segsim_min(core->cycle, avr->end));
            return;
        } else if (avr->sleep.mode == SEGSIM_AVR_AWAKE) {
            run_program(avr);
        } else {
            if (segsim_avr_is_interrupted(avr)) {
                segsim_avr_begin_waking(avr);
            }
            core->cycle = segsim_avr_horizon(avr);
        }
    }
}
