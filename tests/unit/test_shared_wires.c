/* What one module's pins see of the host and of other chips, through the wires that they share. */
#include "tests/unit/script.h"

#include "sim/circuit/state.h"
#include "tests/unit/pin_host.h"

enum {
    OWN,
    CLK,
    DIO,
    DOUT,
    FIRST_STB,
};

static segsim_circuit *circuit;
static bench at[SEGSIM_MAX_MODULES];

/* Makes `circuit`, with a bench for each module. */
static void wire_up(const char *const *chips, segsim_module_config *configs, size_t count) {
    static segsim_board boards[SEGSIM_MAX_MODULES];
    segsim_error error;
    for (size_t i = 0; i < count; i++) {
        segsim_board_plain(&boards[i], chip_named(chips[i]));
        configs[i].board = &boards[i];
    }
    circuit = segsim_circuit_create(configs, count, &error);
    assert_non_null(circuit);
    for (size_t i = 0; i < count; i++) {
        at[i].module = segsim_circuit_module(circuit, i);
        segsim_master_start(&at[i].master, boards[i].chip, SEGSIM_DEFAULT_BUS_HZ);
    }
}

/* Only the second module has capacitors. */
static void wire_pair(const char *first, const char *second, uint8_t clock, uint8_t data,
                      uint32_t picofarads) {
    const segsim_electrics loaded = {
        .pull_up_ohms = 10000, .capacitance_pf = picofarads, .supply_mv = 5000};
    wire_up((const char *const[]){first, second},
            (segsim_module_config[]){{.wires = {clock, data}},
                                     {.electrics = &loaded, .wires = {clock, data}}},
            2);
}

static unsigned lows(size_t index) {
    return ~segsim_module_wires(at[index].module)->levels & SEGSIM_LINE_PINS;
}

TEST(a_drive_reaches_only_the_lines_on_its_wire) {
    for (unsigned shared = 0; shared <= (SEGSIM_BUS_CLK | SEGSIM_BUS_DATA); shared++) {
        wire_pair("tm1638", "tm1628", (shared & SEGSIM_BUS_CLK) ? CLK : OWN,
                  (shared & SEGSIM_BUS_DATA) ? DIO : OWN, 0);
        move_pins(&at[1], "S0 C0 D0");
        assert_int_equal(lows(0), shared);
        assert_int_equal(lows(1), SEGSIM_BUS_IDLE);
        segsim_drive_lines(at[0].module, (const segsim_drive[SEGSIM_LINE_COUNT]){0});
        assert_int_equal(lows(0), 0);
        assert_int_equal(lows(1), SEGSIM_BUS_IDLE & ~shared);
        segsim_circuit_destroy(circuit);
    }
}

TEST(chips_on_the_same_wires_all_take_a_command) {
    wire_pair("tm1637", "tm1651", CLK, DIO, 0);
    play(&at[0], "C1 5B;w5000;C2 4F;");
    assert_memory_equal(segsim_module_registers(at[1].module).ram + 1, "\x5B\x4F", 2);
    segsim_circuit_destroy(circuit);
}

/* The second chip ends its ACK 75 ns after CLK falls, and the line is read 1 us after that. */
TEST(a_line_rises_from_when_another_chip_lets_it_go) {
    wire_pair("sm1612", "sm1612", OWN, DIO, 0);
    move_pins(&at[1], "D0 =40 C0 1000 Dz 1000 C1 1000");
    move_pins(&at[0], "C0 1000");
    move_pins(&at[1], "C0 1075");
    assert_true(segsim_read_line(at[0].module, SEGSIM_LINE_DATA));
    assert_int_equal(segsim_module_margin(at[0].module).time, 1000);
    segsim_circuit_destroy(circuit);
}

TEST(eight_modules_can_share_all_but_their_strobes) {
    const char *chips[SEGSIM_MAX_MODULES];
    segsim_module_config configs[SEGSIM_MAX_MODULES];
    for (size_t i = 0; i < SEGSIM_MAX_MODULES; i++) {
        chips[i] = "sm1623b";
        configs[i] = (segsim_module_config){.wires = {CLK, DIO, (uint8_t)(FIRST_STB + i), DOUT}};
    }
    wire_up(chips, configs, SEGSIM_MAX_MODULES);
    move_pins(&at[7], "S0 =42 C0 Dz 1000");
    assert_int_equal(lows(0), SEGSIM_BUS_CLK | 1U << SEGSIM_LINE_DOUT);
    segsim_drive_lines(at[7].module, (const segsim_drive[SEGSIM_LINE_COUNT]){[SEGSIM_LINE_DATA] =
                                                                                 SEGSIM_DRIVE_LOW});
    move_pins(&at[7], "1000");
    assert_int_equal(lows(0), SEGSIM_BUS_DATA);
    segsim_circuit_destroy(circuit);
}

TEST(two_lines_of_one_module_on_a_shared_wire_move_together) {
    const segsim_module_config tied = {.wires = {CLK, DIO, OWN, DIO}};
    wire_up((const char *const[]){"sm1623b", "tm1628"}, (segsim_module_config[]){tied, tied}, 2);
    assert_true(circuit->ties_lines);
    move_pins(&at[0], "D0");
    assert_int_equal(lows(0), SEGSIM_BUS_DATA | 1U << SEGSIM_LINE_DOUT);
    assert_int_equal(lows(1), SEGSIM_BUS_DATA);
    segsim_circuit_destroy(circuit);
    wire_pair("sm1623b", "tm1628", CLK, DIO, 0);
    assert_false(circuit->ties_lines);
    segsim_circuit_destroy(circuit);
}

TEST(a_line_that_a_chip_lacks_is_on_no_wire) {
    const segsim_module_config strobed = {.wires[SEGSIM_LINE_STB] = FIRST_STB};
    wire_up((const char *const[]){"tm1628", "tm1637"}, (segsim_module_config[]){strobed, strobed},
            2);
    assert_int_equal(segsim_module_wires(at[0].module)->pull_up_ohms[SEGSIM_LINE_STB], 10000);
    segsim_circuit_destroy(circuit);
}

/* Two pull-ups of 10 k take 6020 ns to lift 1 nF. */
TEST(a_neighbours_capacitor_slows_the_wire) {
    wire_pair("tm1637", "tm1637", CLK, OWN, 1000);
    move_pins(&at[0], "C0 5000 Cz 6019");
    assert_int_equal(lows(0), SEGSIM_BUS_CLK);
    move_pins(&at[0], "1");
    assert_int_equal(lows(0), 0);
    segsim_circuit_destroy(circuit);
}

/* The second chip's own CLK stays high. */
TEST(the_end_of_a_neighbours_ack_is_a_stop_like_any_other) {
    for (uint32_t picofarads = 0; picofarads <= 100; picofarads += 100) {
        wire_pair("tm1637", "tm1637", OWN, DIO, picofarads);
        move_pins(&at[0], "D0 5000 =40/9");
        assert_false(at[1].module->decoder.bus_is_free);
        move_pins(&at[0], "C0 5000");
        assert_true(at[1].module->decoder.bus_is_free);
        segsim_circuit_destroy(circuit);
    }
}

TEST(the_first_module_with_a_buzzer_is_heard) {
    static const struct {
        const char *chips[3];
        size_t heard;
    } cases[] = {{{"tm1637", "tm1628", "sm1617"}, 0},
                 {{"sm1612", "aip1612", "tm1637"}, 0},
                 {{"tm1637", "aip1612", "sm1612"}, 1}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        wire_up(cases[i].chips, (segsim_module_config[3]){{0}}, 3);
        assert_ptr_equal(segsim_circuit_buzzer_module(circuit), at[cases[i].heard].module);
        segsim_circuit_destroy(circuit);
    }
}

static void expect_order(void *latest, segsim_ns time, segsim_pin_levels levels) {
    (void)levels;
    assert_in_range(time, *(segsim_ns *)latest, SEGSIM_MAX_TIME);
    *(segsim_ns *)latest = time;
}

/* The mode command stops the first chip's scan, so that it has no next change. */
TEST(order_is_kept_while_one_module_is_sent_to_and_while_it_stands_still) {
    segsim_ns latest = 0;
    segsim_observer observers[2];
    wire_pair("sm1612", "tm1628", OWN, OWN, 0);
    segsim_circuit_keep_order(circuit);
    for (size_t i = 0; i < 2; i++) {
        observers[i] =
            (segsim_observer){.context = &latest, .pins = SEGSIM_ALL_PINS, .on_pins = expect_order};
        segsim_module_observe(at[i].module, &observers[i]);
    }
    play(&at[1], "C0 FF FF FF FF FF FF;8F;");
    play(&at[0], "C0 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E;00;w10;");
    assert_in_range(latest, 9 * SEGSIM_MS, SEGSIM_MAX_TIME);
    segsim_circuit_destroy(circuit);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_drive_reaches_only_the_lines_on_its_wire),
        cmocka_unit_test(chips_on_the_same_wires_all_take_a_command),
        cmocka_unit_test(a_line_rises_from_when_another_chip_lets_it_go),
        cmocka_unit_test(eight_modules_can_share_all_but_their_strobes),
        cmocka_unit_test(two_lines_of_one_module_on_a_shared_wire_move_together),
        cmocka_unit_test(a_line_that_a_chip_lacks_is_on_no_wire),
        cmocka_unit_test(a_neighbours_capacitor_slows_the_wire),
        cmocka_unit_test(the_end_of_a_neighbours_ack_is_a_stop_like_any_other),
        cmocka_unit_test(the_first_module_with_a_buzzer_is_heard),
        cmocka_unit_test(order_is_kept_while_one_module_is_sent_to_and_while_it_stands_still),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
