/* A capture as a host: the window cuts its time into slices, and must see what replay does. */
#include "tests/unit/support.h"

#include <stdlib.h>
#include <unistd.h>

#include "sim/capture/capture.h"
#include "sim/output/vcd.h"

static void on_pins(void *context, segsim_ns time, segsim_levels levels) {
    segsim_vcd_write(context, 0, time, levels);
}

/* Enough traffic to outlast the prefix. */
static void record(FILE *file) {
    bench on = bench_of("sm1617");
    segsim_vcd_writer writer;
    segsim_observer observer = {.context = &writer, .pins = SEGSIM_LINE_PINS, .on_pins = on_pins};
    segsim_vcd_begin_chip(&writer, file, chip_named("sm1617"));
    on_pins(&writer, 0, segsim_sim_levels(on.sim));
    segsim_sim_observe(on.sim, &observer);
    for (int i = 0; i < 1200; i++) {
        bench_wait(&on, 10 * SEGSIM_US);
        bench_send(&on, "C0 06 5B 4F 66 6D 7D");
    }
    bench_send(&on, "8F");
    segsim_sim_destroy(on.sim);
}

typedef struct outcome {
    uint64_t transactions;
    segsim_ns sum_of_starts;
    segsim_ns end;
} outcome;

static void on_transaction(void *context, const segsim_transaction *transaction) {
    outcome *seen = context;
    seen->transactions++;
    seen->sum_of_starts += transaction->start;
}

static outcome play(const char *path, segsim_ns slice) {
    segsim_rig rig = {0};
    segsim_error error;
    outcome seen = {0};
    segsim_observer observer = {.context = &seen, .on_transaction = on_transaction};
    assert_true(segsim_open_capture(&rig, path, &(segsim_options){0}, &error));
    segsim_sim_observe(rig.sim, &observer);
    segsim_host_status status = SEGSIM_HOST_RUNNING;
    while (status == SEGSIM_HOST_RUNNING) {
        const segsim_ns until = segsim_sim_now(rig.sim) + slice;
        status = rig.host->run(rig.host, rig.sim, until, &error);
        assert_true(segsim_sim_now(rig.sim) <= until);
    }
    assert_int_equal(status, SEGSIM_HOST_DONE);
    assert_true(rig.host->progress(rig.host, rig.sim) == 1);
    assert_int_equal(segsim_sim_findings(rig.sim)->count, 0);
    seen.end = segsim_sim_now(rig.sim);
    segsim_rig_close(&rig);
    return seen;
}

TEST(slices_change_nothing) {
    char path[] = "/tmp/segsim-test-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    assert_non_null(file);
    record(file);
    fclose(file);
    const outcome whole = play(path, SEGSIM_HOUR);
    const outcome sliced = play(path, 3333);
    unlink(path);
    assert_int_equal(whole.transactions, 1201);
    assert_memory_equal(&whole, &sliced, sizeof whole);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(slices_change_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
