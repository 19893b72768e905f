/* Skipping a wait gives the same edges at the same times, and the same state, as running it. */
#include <stdlib.h>
#include <unistd.h>

#include "sim/base/random.h"
#include "sim/base/text.h"
#include "tests/avr_cpu/probed_avr.h"
#include "tests/avr_cpu/random_program.h"
#include "tests/unit/support.h"

typedef struct totals {
    uint64_t edges;
    uint64_t stepped_reads;
    uint64_t skipped_reads;
    uint64_t stops;
    uint64_t stops_in_sleep_loops;
} totals;

/* The two are stopped at random times, mostly far apart. Only one of them stops at the rest. */
static void compare(segsim_image *one, segsim_image *other, uint64_t seed, segsim_ns duration,
                    totals *sum) {
    segsim_random random = {seed};
    probed_avr *stepping = probed_avr_create(one);
    probed_avr *skipping = probed_avr_create(other);
    segsim_avr_step_through_waits(stepping->cpu);
    for (segsim_ns time = 0; time < duration;) {
        time += 1 + segsim_random_below(&random, segsim_random_below(&random, 4) ? 3000000 : 20000);
        probed_avr_run(skipping, time);
        sum->stops++;
        sum->stops_in_sleep_loops +=
            ((const segsim_avr *)skipping->cpu)->waits.sleep_loop.turns_left > 0;
        if (segsim_random_below(&random, 3)) {
            probed_avr_run(stepping, time);
            if (probed_avr_digest(stepping) != probed_avr_digest(skipping)) {
                fail_msg("seed %d differs at %d ns", (int)seed, (int)time);
            }
        }
    }
    sum->edges += stepping->edges;
    sum->stepped_reads += stepping->pin_reads;
    sum->skipped_reads += skipping->pin_reads;
    probed_avr_destroy(stepping);
    probed_avr_destroy(skipping);
}

/* Set SEGSIM_AVR_PROGRAMS for a longer search. */
static uint64_t program_count(void) {
    const char *asked = getenv("SEGSIM_AVR_PROGRAMS");
    return asked ? strtoull(asked, NULL, 10) : 300;
}

TEST(random_programs_do_the_same) {
    const uint64_t count = program_count();
    totals sum = {0};
    for (uint64_t seed = 1; seed <= count; seed++) {
        compare(random_program(seed), random_program(seed), seed, 20 * SEGSIM_MS, &sum);
    }
    print_message("%d edges; %d of %d turns were run\n", (int)sum.edges, (int)sum.skipped_reads,
                  (int)sum.stepped_reads);
    assert_true(sum.edges > 100 * count);
    assert_true(sum.skipped_reads < sum.stepped_reads * 9 / 10);
}

TEST(random_sleeping_programs_do_the_same) {
    totals sum = {0};
    for (uint64_t seed = 1; seed <= 2 * program_count(); seed++) {
        compare(random_sleeping_program(seed), random_sleeping_program(seed), seed, 12 * SEGSIM_MS,
                &sum);
    }
    print_message("%d edges; %d of %d stops were among skipped turns\n", (int)sum.edges,
                  (int)sum.stops_in_sleep_loops, (int)sum.stops);
    assert_true(sum.edges > 10 * program_count());
    assert_true(sum.stops_in_sleep_loops > sum.stops / 10);
}

TEST(any_use_of_any_parts_registers_does_the_same) {
    const segsim_avr_model *model = segsim_avr_models;
    totals sum = {0};
    for (uint64_t seed = 1; seed <= program_count() / 2; seed++) {
        compare(random_register_program(seed, model), random_register_program(seed, model), seed,
                4 * SEGSIM_MS, &sum);
        model = model[1].layout ? model + 1 : segsim_avr_models;
    }
    assert_true(sum.edges > 10 * program_count());
}

TEST(compiled_programs_do_the_same) {
    static const char *const paths[] = {PROGRAMS "/wait_delay_ms.elf", PROGRAMS "/wait_delay.elf",
                                        PROGRAMS "/wait_millis.elf", PROGRAMS "/wait_micros.elf",
                                        PROGRAMS "/wait_sleep.elf"};
    for (size_t i = 0; i < SEGSIM_COUNT(paths); i++) {
        if (access(paths[i], R_OK) != 0) {
            skip();
        }
        segsim_error error;
        totals sum = {0};
        compare(segsim_image_read(paths[i], &error), segsim_image_read(paths[i], &error), i,
                600 * SEGSIM_MS, &sum);
        assert_true(sum.edges > 200);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_programs_do_the_same),
        cmocka_unit_test(random_sleeping_programs_do_the_same),
        cmocka_unit_test(any_use_of_any_parts_registers_does_the_same),
        cmocka_unit_test(compiled_programs_do_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
