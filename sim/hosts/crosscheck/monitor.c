#include "sim/hosts/crosscheck/monitor.h"

#include "sim/hosts/crosscheck/bins.h"
#include "sim/module/diagnostics/timing.h"

static void count_if(const segsim_monitor *monitor, segsim_situation situation, bool seen) {
    monitor->bins->hits[SEGSIM_BINS_SITUATION][situation] += seen;
}

static uint64_t cycle_at(const segsim_monitor *monitor, segsim_ns time) {
    return segsim_cycles_at(time - monitor->powered_at,
                            segsim_module_oscillator_hz(monitor->module));
}

static bool is_oscillator_edge(const segsim_monitor *monitor, segsim_ns time) {
    return time > monitor->powered_at && cycle_at(monitor, time - 1) != cycle_at(monitor, time);
}

uint64_t segsim_monitor_cycle(const segsim_monitor *monitor) {
    return cycle_at(monitor, segsim_now(monitor->module));
}

unsigned segsim_monitor_position(const segsim_monitor *monitor) {
    const unsigned scan = segsim_spec_scan_cycles(monitor->chip, monitor->registers.grids);
    return (unsigned)((segsim_monitor_cycle(monitor) + scan - monitor->scan_origin) % scan);
}

void segsim_monitor_count_states(const segsim_monitor *monitor, unsigned effect,
                                 const bool *holds) {
    const unsigned count = monitor->family->states.count;
    for (unsigned state = 0; state < count; state++) {
        monitor->bins->hits[SEGSIM_BINS_STATE][effect * count + state] += holds[state];
    }
}

unsigned segsim_monitor_clocks_in_byte(const segsim_monitor *monitor) {
    return monitor->clocks % segsim_clocks_per_byte(monitor->chip);
}

static void count_command(segsim_monitor *monitor, uint8_t byte) {
    const segsim_byte_snapshot *command = &monitor->command;
    segsim_monitor_hit(monitor, SEGSIM_BINS_COMMAND, byte);
    count_if(monitor, SEGSIM_SAW_COMMAND_TIE, is_oscillator_edge(monitor, command->time));
    count_if(monitor, SEGSIM_SAW_COMMANDS_IN_A_CYCLE,
             command->cycle == monitor->last_command_cycle);
    monitor->last_command_cycle = command->cycle;
}

static void count_reply(const segsim_monitor *monitor, const segsim_transaction *transaction) {
    segsim_keys keys = 0;
    if (transaction->chip_count < monitor->chip->keys.bytes ||
        !segsim_transaction_keys(transaction, monitor->chip, &keys) ||
        (keys & ~monitor->command.before.keys)) {
        return;
    }
    const int count = __builtin_popcount(keys);
    count_if(monitor, SEGSIM_SAW_NO_KEY_READ, count == 0);
    count_if(monitor, SEGSIM_SAW_SEVERAL_KEYS_READ, count > 1);
    if (count == 1) {
        segsim_monitor_hit(monitor, SEGSIM_BINS_KEY, (unsigned)__builtin_ctz(keys));
    }
}

/* This comes before the edge that ended the transaction is reported. */
static void on_transaction(void *context, const segsim_transaction *transaction) {
    segsim_monitor *monitor = context;
    const segsim_command_kind kind = segsim_kind_of(monitor->chip, transaction->host[0]);
    const bool writes = kind == SEGSIM_WRITES_RAM || kind == SEGSIM_PREPARES_WRITE;
    const size_t data_bytes = writes ? monitor->family->most_data_bytes : 0;
    if (transaction->start == monitor->command.opened) {
        count_command(monitor, transaction->host[0]);
        monitor->family->count_transaction(monitor, transaction);
        if (kind == SEGSIM_READS_KEYS) {
            count_reply(monitor, transaction);
        }
    }
    for (size_t i = 1; i <= data_bytes && i < segsim_kept(transaction->host_count); i++) {
        segsim_monitor_hit(monitor, SEGSIM_BINS_DATA, transaction->host[i]);
    }
    if (transaction->start == monitor->opened) {
        const unsigned clocks = segsim_monitor_clocks_in_byte(monitor);
        count_if(monitor, SEGSIM_SAW_CUT_REPLY, kind == SEGSIM_READS_KEYS && clocks > 1);
        monitor->bins->hits[SEGSIM_BINS_CUT][clocks] += transaction->host_count <= data_bytes;
    }
    monitor->command.opened = SEGSIM_NEVER;
    monitor->second_byte.opened = SEGSIM_NEVER;
}

static void on_frame(void *context, segsim_ns time, const segsim_frame *frame) {
    const segsim_monitor *monitor = context;
    (void)time;
    monitor->family->count_frame(monitor, frame);
}

static segsim_situation clock_rate(const segsim_spec *chip, segsim_ns period) {
    if (period <= chip->ratings.clock_period) {
        return period == chip->ratings.clock_period ? SEGSIM_SAW_CLOCK_AT_LIMIT
                                                    : SEGSIM_SAW_CLOCK_PAST_LIMIT;
    }
    if (period < 100 * SEGSIM_US) {
        return period < 10 * SEGSIM_US ? SEGSIM_SAW_CLOCK_UNDER_LIMIT : SEGSIM_SAW_CLOCK_TO_100KHZ;
    }
    return period == SEGSIM_MS ? SEGSIM_SAW_CLOCK_1KHZ : SEGSIM_SAW_CLOCK_TO_10KHZ;
}

static void follow_registers(segsim_monitor *monitor, bool on_clock_edge) {
    const segsim_registers now = segsim_module_registers(monitor->module);
    if (monitor->registers_are_known) {
        for (unsigned address = 0; on_clock_edge && address < SEGSIM_MAX_RAM; address++) {
            monitor->bins->hits[SEGSIM_BINS_RAM][address] +=
                now.ram[address] != monitor->registers.ram[address];
        }
        monitor->family->follow_registers(monitor, &now, on_clock_edge);
    }
    monitor->registers = now;
    monitor->registers_are_known = true;
}

static bool scan_runs(const segsim_monitor *monitor) {
    return monitor->family->is_scanning(&monitor->registers) &&
           segsim_monitor_cycle(monitor) >= monitor->scan_origin;
}

static segsim_byte_snapshot take_snapshot(const segsim_monitor *monitor, segsim_ns time) {
    const segsim_registers now = segsim_module_registers(monitor->module);
    segsim_byte_snapshot snapshot = {
        .opened = monitor->opened,
        .time = time,
        .cycle = segsim_monitor_cycle(monitor),
        .position = segsim_monitor_position(monitor),
        .scan_runs = scan_runs(monitor),
        .before = monitor->registers,
    };
    /* The oscillator may have changed these since they were last read, and a byte never does. */
    snapshot.before.buzzer_timer = now.buzzer_timer;
    snapshot.before.keys = now.keys;
    return snapshot;
}

static void on_clock(segsim_monitor *monitor, bool rose, segsim_ns time) {
    const bool open = monitor->opened != SEGSIM_NEVER;
    count_if(monitor, SEGSIM_SAW_IDLE_CLOCKS, !open);
    if (open && rose) {
        const segsim_ns period = time - monitor->clock_rose;
        count_if(monitor, clock_rate(monitor->chip, period),
                 monitor->clocks && period <= SEGSIM_MS);
        monitor->clock_rose = time;
        monitor->clocks++;
    }
    const bool byte_acts = open && rose != monitor->chip->acks;
    if (byte_acts && monitor->clocks == SEGSIM_BYTE_CLOCKS &&
        monitor->command.opened == SEGSIM_NEVER) {
        monitor->command = take_snapshot(monitor, time);
    } else if (byte_acts &&
               monitor->clocks == segsim_clocks_per_byte(monitor->chip) + SEGSIM_BYTE_CLOCKS) {
        monitor->second_byte = take_snapshot(monitor, time);
    }
    follow_registers(monitor, true);
}

static void on_framing(segsim_monitor *monitor, bool rose, segsim_ns time) {
    count_if(monitor, SEGSIM_SAW_CUT_COMMAND,
             monitor->opened != SEGSIM_NEVER && monitor->clocks > 1 &&
                 monitor->clocks < SEGSIM_BYTE_CLOCKS);
    monitor->opened = rose ? SEGSIM_NEVER : time;
    monitor->clocks = 0;
}

static void on_line(segsim_monitor *monitor, segsim_line line, segsim_ns time) {
    const bool rose = monitor->levels >> line & 1;
    const segsim_line other = line == SEGSIM_LINE_CLK ? SEGSIM_LINE_DATA : SEGSIM_LINE_CLK;
    count_if(monitor, SEGSIM_SAW_CLK_GLITCH + line, time - monitor->moved[line] < SEGSIM_GLITCH_NS);
    count_if(monitor, SEGSIM_SAW_CLK_TIE + line, is_oscillator_edge(monitor, time));
    count_if(monitor, SEGSIM_SAW_LINES_TOGETHER, monitor->moved[other] == time);
    monitor->moved[line] = time;
    if (line == SEGSIM_LINE_CLK) {
        on_clock(monitor, rose, time);
    } else if (monitor->chip->bus == SEGSIM_BUS_STROBE
                   ? line == SEGSIM_LINE_STB
                   : (monitor->levels & SEGSIM_BUS_CLK) &&
                         !segsim_module_wires(monitor->module)->chip_low) {
        on_framing(monitor, rose, time);
    }
}

static void on_pins(void *context, segsim_ns time, segsim_pin_levels levels) {
    segsim_monitor *monitor = context;
    const segsim_pin_levels changed = (levels ^ monitor->levels) & SEGSIM_BUS_IDLE;
    monitor->levels = levels;
    for (segsim_line line = 0; changed >> line; line++) {
        if (changed >> line & 1) {
            on_line(monitor, line, time);
        }
    }
}

static void before_key_change(const segsim_monitor *monitor) {
    const unsigned grids = monitor->registers.grids;
    const unsigned scan = segsim_spec_scan_cycles(monitor->chip, grids);
    const unsigned position = segsim_monitor_position(monitor);
    count_if(monitor, SEGSIM_SAW_KEY_TIE, is_oscillator_edge(monitor, segsim_now(monitor->module)));
    if (!scan_runs(monitor) || segsim_monitor_cycle(monitor) == monitor->scan_origin) {
        return;
    }
    for (unsigned ks = 0; ks < monitor->chip->keys.ks_lines; ks++) {
        const unsigned sample = monitor->family->sample_position(monitor->chip, grids, ks);
        count_if(monitor, SEGSIM_SAW_KEYS_BEFORE_SAMPLE, (position + 1) % scan == sample);
        count_if(monitor, SEGSIM_SAW_KEYS_AFTER_SAMPLE, position == sample);
    }
    count_if(monitor, SEGSIM_SAW_KEYS_BEFORE_LATCH, position + 1 == scan);
    count_if(monitor, SEGSIM_SAW_KEYS_AFTER_LATCH, position == 0);
}

static void before_wait(const segsim_monitor *monitor, segsim_ns wait) {
    const segsim_registers *now = &monitor->registers;
    const uint64_t frame = segsim_spec_frame_cycles(monitor->chip, now->grids);
    const uint64_t cycles = segsim_cycles_at(wait, segsim_module_oscillator_hz(monitor->module));
    if (cycles >= monitor->family->long_wait_frames * frame && !segsim_is_beeping(now)) {
        count_if(monitor, SEGSIM_SAW_LONG_WAIT_ON, now->display_on);
        count_if(monitor, SEGSIM_SAW_LONG_WAIT_WITH_KEYS,
                 segsim_module_held_keys(monitor->module) && monitor->family->is_scanning(now));
        monitor->family->count_long_wait(monitor);
    }
}

static void power_on(segsim_monitor *monitor) {
    monitor->powered_at = segsim_now(monitor->module);
    monitor->scan_origin = 0;
    monitor->registers = (segsim_registers){.grids = monitor->chip->max_grids};
    monitor->registers_are_known = false;
    monitor->opened = SEGSIM_NEVER;
    monitor->command.opened = SEGSIM_NEVER;
    monitor->second_byte.opened = SEGSIM_NEVER;
    monitor->last_command_cycle = SEGSIM_NEVER;
    for (size_t i = 0; i < SEGSIM_NOTED_CYCLES; i++) {
        monitor->noted_cycles[i] = SEGSIM_NEVER;
    }
}

static void before_power_cycle(segsim_monitor *monitor) {
    const segsim_wires *wires = segsim_module_wires(monitor->module);
    for (segsim_line line = 0; line < SEGSIM_LINE_DOUT; line++) {
        count_if(monitor, SEGSIM_SAW_CLK_LOW_AT_POWER_ON + line, wires->host_low >> line & 1);
    }
    count_if(monitor, SEGSIM_SAW_POWER_IN_TRANSACTION, monitor->opened != SEGSIM_NEVER);
    count_if(monitor, SEGSIM_SAW_POWER_WHILE_PULLING, wires->chip_low);
    count_if(monitor, SEGSIM_SAW_POWER_WHILE_ON, monitor->registers.display_on);
    count_if(monitor, SEGSIM_SAW_POWER_WITH_KEYS, monitor->registers.keys);
    monitor->family->count_power_cycle(monitor);
    power_on(monitor);
}

void segsim_monitor_event(segsim_monitor *monitor, const segsim_event *event) {
    follow_registers(monitor, false);
    if (event->kind == SEGSIM_EVENT_WAIT) {
        before_wait(monitor, event->wait);
    } else if (event->kind == SEGSIM_EVENT_KEYS) {
        before_key_change(monitor);
    } else if (event->kind == SEGSIM_EVENT_POWER_CYCLE) {
        before_power_cycle(monitor);
    }
}

/* The sm1617's datasheet allows its oscillator a fifth either way. */
static segsim_situation oscillator_rate(uint64_t hz, uint64_t nominal) {
    if (hz < nominal) {
        return 5 * hz < 4 * nominal ? SEGSIM_SAW_OSCILLATOR_FAR_SLOW : SEGSIM_SAW_OSCILLATOR_SLOW;
    }
    if (hz > nominal) {
        return 5 * hz > 6 * nominal ? SEGSIM_SAW_OSCILLATOR_FAR_FAST : SEGSIM_SAW_OSCILLATOR_FAST;
    }
    return SEGSIM_SAW_OSCILLATOR_NOMINAL;
}

void segsim_monitor_start(segsim_monitor *monitor, segsim_module *module, segsim_bins *bins) {
    *monitor = (segsim_monitor){
        .module = module,
        .chip = segsim_module_board(module)->chip,
        .family = segsim_coverage_of(segsim_module_board(module)->chip),
        .bins = bins,
        .observer = {.context = monitor,
                     .pins = SEGSIM_BUS_IDLE,
                     .on_pins = on_pins,
                     .on_frame = on_frame,
                     .on_transaction = on_transaction},
        .levels = segsim_module_levels(module),
        .moved = {SEGSIM_LONG_AGO, SEGSIM_LONG_AGO, SEGSIM_LONG_AGO},
    };
    power_on(monitor);
    segsim_module_observe(module, &monitor->observer);
    count_if(monitor,
             oscillator_rate(segsim_module_oscillator_hz(module), monitor->chip->oscillator_hz),
             true);
}

void segsim_monitor_finish(segsim_monitor *monitor) {
    segsim_bins_add_diagnostics(monitor->bins, monitor->chip,
                                segsim_module_diagnostics(monitor->module));
}
