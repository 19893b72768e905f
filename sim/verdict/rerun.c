#include "sim/verdict/rerun.h"

#include "models/serial.h"
#include "sim/base/memory_shortage.h"

const segsim_line_order segsim_lines_as_wired = {
    {SEGSIM_LINE_CLK, SEGSIM_LINE_DATA, SEGSIM_LINE_STB, SEGSIM_LINE_DOUT}};

static void find_drives(const segsim_trace_event *event, const segsim_line_order *order,
                        segsim_drive drives[SEGSIM_LINE_COUNT]) {
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        drives[line] = segsim_trace_drive(event, order->source[line]);
    }
}

/* Call this for each event in turn. `clocks` starts at 0, and counts from each START. */
static bool is_early_release(const segsim_trace *trace, size_t index, unsigned *clocks) {
    const unsigned low = trace->events[index].low;
    const unsigned changed = trace->events[index - 1].low ^ low;
    if (low & SEGSIM_BUS_CLK) {
        return false;
    }
    if (changed & SEGSIM_BUS_CLK) {
        *clocks = *clocks % SEGSIM_ACK_CLOCK + 1;
        return false;
    }
    if (changed & low & SEGSIM_BUS_DATA) {
        *clocks = 0;
    }
    if (!(changed & SEGSIM_BUS_DATA) || *clocks != SEGSIM_BYTE_CLOCKS) {
        return false;
    }
    /* After a STOP that was meant, the clock stays high until a START. */
    while (index < trace->count && trace->events[index].low == low) {
        index++;
    }
    return index < trace->count && (trace->events[index].low & SEGSIM_BUS_CLK);
}

segsim_ns segsim_first_early_release(const segsim_trace *trace) {
    unsigned clocks = 0;
    for (size_t i = 1; i < trace->count; i++) {
        if (is_early_release(trace, i, &clocks)) {
            return trace->events[i].time;
        }
    }
    return SEGSIM_NEVER;
}

static void play(segsim_module *twin, const segsim_trace *trace, const segsim_rerun_setup *setup) {
    const segsim_ns wait = setup->real_speed ? 0 : SEGSIM_US;
    unsigned clocks = 0;
    bool holding = false;
    for (size_t i = 1; i < trace->count; i++) {
        segsim_drive drives[SEGSIM_LINE_COUNT];
        find_drives(&trace->events[i], &setup->order, drives);
        segsim_run_until(twin, segsim_min(trace->events[i].time + i * wait, SEGSIM_MAX_TIME));
        if (trace->events[i].cycles_power) {
            segsim_power_cycle(twin);
        }
        holding |= setup->holds_last_bit && is_early_release(trace, i, &clocks);
        if (holding && drives[SEGSIM_LINE_CLK] != SEGSIM_DRIVE_LOW) {
            drives[SEGSIM_LINE_DATA] = SEGSIM_DRIVE_LOW;
        } else {
            holding = false;
        }
        segsim_drive_lines(twin, drives);
    }
    /* The last line that was released may still be rising. */
    segsim_run_until(twin, segsim_min(segsim_now(twin) + SEGSIM_SECOND, SEGSIM_MAX_TIME));
    segsim_module_finish(twin);
}

segsim_tally segsim_rerun(const segsim_module *module, const segsim_rerun_setup *setup) {
    const segsim_trace *trace = segsim_module_trace(module);
    segsim_board board;
    segsim_board_plain(&board, setup->chip);
    segsim_module_config config = segsim_module_copy_config(module);
    config.electrics = setup->real_wires ? &config.board->electrics : NULL;
    config.board = &board;
    if (!trace->count) {
        return (segsim_tally){0};
    }
    find_drives(trace->events, &setup->order, config.drives);
    segsim_error ignored;
    segsim_module *twin = segsim_module_create(&config, &ignored);
    if (!twin) {
        segsim_note_memory_shortage();
        return (segsim_tally){0};
    }
    segsim_set_host_pull_ups(twin, segsim_module_wires(module)->ever_host_pulled);
    play(twin, trace, setup);
    const segsim_tally tally = segsim_module_traffic(twin)->tally;
    segsim_module_destroy(twin);
    return tally;
}
