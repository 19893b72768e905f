#include "tests/avr_cpu/probed_avr.h"

#include <stdlib.h>
#include <string.h>

#include "tests/unit/support.h"

static uint64_t digest_of(uint64_t digest, const void *memory, size_t size) {
    for (size_t i = 0; i < size; i++) {
        digest = (digest ^ ((const uint8_t *)memory)[i]) * UINT64_C(0x100000001B3);
    }
    return digest;
}

static void on_drive(segsim_part *part, segsim_pin_wiring *wiring, bool has_started) {
    probed_avr *avr = (probed_avr *)part;
    if (!has_started) {
        const segsim_ns time = avr->cpu->ops->now(avr->cpu);
        avr->edges++;
        avr->edge_digest = digest_of(avr->edge_digest, &time, sizeof time);
        avr->edge_digest = digest_of(avr->edge_digest, wiring->drives, sizeof wiring->drives);
    }
}

static void on_read(segsim_part *part, segsim_pin_wiring *wiring, segsim_cpu_pin pin) {
    (void)wiring, (void)pin;
    ((probed_avr *)part)->pin_reads++;
}

probed_avr *probed_avr_create(segsim_image *image) {
    segsim_error error;
    probed_avr *avr = calloc(1, sizeof *avr);
    assert_non_null(avr);
    assert_non_null(image);
    avr->cpu = avr->wiring.cpu = segsim_avr_create(image, &(segsim_options){0}, &error);
    assert_non_null(avr->cpu);
    assert_true(segsim_pin_history_start(&avr->wiring.history, 64, 1, &error));
    avr->cpu->wiring = &avr->wiring;
    avr->probe = (segsim_part){.on_drive = on_drive, .on_read = on_read};
    memset(&avr->probe.pins, UINT8_MAX, sizeof avr->probe.pins);
    avr->wiring.part = &avr->probe;
    return avr;
}

void probed_avr_destroy(probed_avr *avr) {
    avr->cpu->ops->destroy(avr->cpu);
    segsim_pin_history_free(&avr->wiring.history);
    free(avr);
}

void probed_avr_run(probed_avr *avr, segsim_ns until) {
    segsim_error error = {""};
    segsim_cpu_event event = SEGSIM_CPU_RESET;
    while (event == SEGSIM_CPU_RESET || avr->cpu->ops->now(avr->cpu) < until) {
        event = avr->cpu->ops->run(avr->cpu, until, &error);
        assert_string_equal(error.message, "");
    }
}

uint64_t probed_avr_digest(const probed_avr *avr) {
    const segsim_avr *inside = (const segsim_avr *)avr->cpu;
    const avr_t *core = &inside->core;
    /* SREG is in core->sreg. Its byte of the data is only simavr's scratch space. */
    uint64_t digest = digest_of(avr->edge_digest, core->data, R_SREG);
    digest = digest_of(digest, core->data + R_SREG + 1, core->ramend - (unsigned)R_SREG);
    digest = digest_of(digest, inside->image->eeprom, inside->part.model->eeprom_size);
    digest = digest_of(digest, &inside->timers[1].high_byte, 1);
    digest = digest_of(digest, &inside->watchdog.fed, sizeof inside->watchdog.fed);
    digest = digest_of(digest, core->sreg, sizeof core->sreg);
    digest = digest_of(digest, &core->cycle, sizeof core->cycle);
    return digest_of(digest, &core->pc, sizeof core->pc);
}
