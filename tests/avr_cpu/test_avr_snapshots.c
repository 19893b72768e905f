/* A snapshot of an AVR brings back its whole state, whatever has happened since. */
#include "tests/avr_cpu/probed_avr.h"
#include "tests/avr_cpu/random_program.h"
#include "tests/unit/support.h"

static void go_on(probed_avr *avr, segsim_ns from, uint64_t seed) {
    segsim_error error;
    const segsim_cpu_ops *ops = avr->cpu->ops;
    probed_avr_run(avr, from + 6 * SEGSIM_MS);
    assert_true((seed % 2 ? ops->reset : ops->power_cycle)(avr->cpu, from + 6 * SEGSIM_MS, &error));
    probed_avr_run(avr, from + 25 * SEGSIM_MS);
}

TEST(the_same_future_follows_a_restored_snapshot) {
    for (uint64_t seed = 1; seed <= 40; seed++) {
        const segsim_ns time = seed * 123457;
        probed_avr *avr =
            probed_avr_create(seed % 4 < 2 ? random_program(seed) : random_sleeping_program(seed));
        probed_avr_run(avr, time);
        segsim_snapshot snapshot = {0};
        avr->cpu->ops->save(avr->cpu, &snapshot);
        assert_in_range(snapshot.allocated, 2048 + 1024, 16 << 10);
        segsim_snapshot_save(&snapshot, avr, sizeof *avr);
        const uint64_t saved = probed_avr_digest(avr);
        go_on(avr, time, seed);
        const uint64_t future = probed_avr_digest(avr);
        assert_int_not_equal(future, saved);

        segsim_snapshot_restore(&snapshot);
        assert_int_equal(probed_avr_digest(avr), saved);
        go_on(avr, time, seed);
        assert_int_equal(probed_avr_digest(avr), future);
        segsim_snapshot_free(&snapshot);
        probed_avr_destroy(avr);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_same_future_follows_a_restored_snapshot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
