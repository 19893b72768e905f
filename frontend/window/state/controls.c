#include "frontend/window/state/controls.h"

#include "frontend/window/state/saving.h"
#include "frontend/window/state/workbench.h"

static void restart(segsim_workbench *bench) {
    const segsim_source source = bench->session.source;
    segsim_workbench_open(bench, &source);
}

static void play_or_pause(segsim_workbench *bench) {
    segsim_transport *transport = &bench->transport;
    const bool finished = segsim_session_finished(&bench->session) && !transport->stop_at;
    transport->goal = SEGSIM_GOAL_NONE;
    if (finished) {
        segsim_workbench_seek(bench, 0);
    }
    transport->paused = !transport->paused && !finished;
}

static void step(segsim_workbench *bench, segsim_goal goal, segsim_follow follow) {
    if (bench->scope.follow != follow || !bench->transport.paused) {
        segsim_workbench_follow(bench, follow);
    }
    segsim_transport_step(&bench->transport, &bench->session, goal);
    segsim_workbench_tick(bench, 0, SEGSIM_TICK_BUDGET); /* or a quick second press would be lost */
}

static void step_edge(segsim_workbench *bench) {
    step(bench, SEGSIM_GOAL_EDGE, SEGSIM_FOLLOW_BUS);
}

static void step_slot(segsim_workbench *bench) {
    step(bench, SEGSIM_GOAL_SLOT, SEGSIM_FOLLOW_SCAN);
}

static void step_frame(segsim_workbench *bench) {
    step(bench, SEGSIM_GOAL_FRAME, SEGSIM_FOLLOW_SCAN);
}

static void step_transaction(segsim_workbench *bench) {
    step(bench, SEGSIM_GOAL_TRANSACTION, SEGSIM_FOLLOW_BUS);
}

static void slower(segsim_workbench *bench) {
    bench->transport.speed -= bench->transport.speed > SEGSIM_SLOWEST;
}

static void faster(segsim_workbench *bench) {
    bench->transport.speed += bench->transport.speed < SEGSIM_FASTEST;
}

static void normal_speed(segsim_workbench *bench) {
    bench->transport.speed = 0;
}

static segsim_ns seek_stride(const segsim_workbench *bench) {
    return segsim_workbench_length(bench) / 20;
}

static void seek_back(segsim_workbench *bench) {
    const segsim_ns position = segsim_workbench_position(bench);
    segsim_workbench_seek(bench, position - segsim_min(position, seek_stride(bench)));
}

static void seek_on(segsim_workbench *bench) {
    segsim_workbench_seek(bench, segsim_workbench_position(bench) + seek_stride(bench));
}

static void follow_scan(segsim_workbench *bench) {
    segsim_workbench_follow(bench, SEGSIM_FOLLOW_SCAN);
}

static void follow_bus(segsim_workbench *bench) {
    segsim_workbench_follow(bench, SEGSIM_FOLLOW_BUS);
}

static void zoom_in(segsim_workbench *bench) {
    segsim_scope_zoom(&bench->scope, 0.5, 0.5);
}

static void zoom_out(segsim_workbench *bench) {
    segsim_scope_zoom(&bench->scope, 2, 0.5);
}

static void toggle_overlay(segsim_workbench *bench, segsim_overlay overlay) {
    bench->overlay = bench->overlay == overlay ? SEGSIM_OVERLAY_NONE : overlay;
}

static void pick(segsim_workbench *bench) {
    toggle_overlay(bench, SEGSIM_OVERLAY_PICKER);
    segsim_picker_fill(&bench->picker, &bench->wanted);
}

static void help(segsim_workbench *bench) {
    toggle_overlay(bench, SEGSIM_OVERLAY_HELP);
}

static void mute(segsim_workbench *bench) {
    bench->muted = !bench->muted;
}

static void toggle_instruments(segsim_workbench *bench) {
    bench->instruments = !bench->instruments;
    bench->typing = false;
}

static void toggle_console(segsim_workbench *bench) {
    bench->instruments = true;
    bench->typing = !bench->typing;
}

static void show_transactions(segsim_workbench *bench) {
    bench->log.shows_diagnostics = false;
}

static void show_diagnostics(segsim_workbench *bench) {
    bench->log.shows_diagnostics = true;
}

static void larger(segsim_workbench *bench) {
    bench->magnification += bench->magnification < SEGSIM_MOST_MAGNIFICATION;
}

static void smaller(segsim_workbench *bench) {
    bench->magnification -= bench->magnification > SEGSIM_LEAST_MAGNIFICATION;
}

static void quit(segsim_workbench *bench) {
    bench->quitting = true;
}

const segsim_control_info segsim_controls[SEGSIM_CONTROL_COUNT] = {
    [SEGSIM_DO_PLAY] = {"F5", "Play or pause", play_or_pause},
    [SEGSIM_DO_RESTART] = {"Shift+F5", "Restart from power-on", restart},
    [SEGSIM_DO_STEP_EDGE] = {"F6", "Step to the next bus edge", step_edge},
    [SEGSIM_DO_STEP_SLOT] = {"F7", "Step by a scan slot", step_slot},
    [SEGSIM_DO_STEP_FRAME] = {"F8", "Step by a frame", step_frame},
    [SEGSIM_DO_STEP_TRANSACTION] = {"F9", "Step by a transaction", step_transaction},
    [SEGSIM_DO_SLOWER] = {"Ctrl+Down", "Slower, down to 1/1000", slower},
    [SEGSIM_DO_FASTER] = {"Ctrl+Up", "Faster, up to 100×", faster},
    [SEGSIM_DO_NORMAL_SPEED] = {"Ctrl+N", "Normal speed", normal_speed},
    [SEGSIM_DO_SEEK_BACK] = {"Ctrl+Left", "Seek back", seek_back},
    [SEGSIM_DO_SEEK_ON] = {"Ctrl+Right", "Seek forward", seek_on},
    [SEGSIM_DO_FOLLOW_SCAN] = {"Ctrl+G", "Follow the scan", follow_scan},
    [SEGSIM_DO_FOLLOW_BUS] = {"Ctrl+B", "Follow the bus", follow_bus},
    [SEGSIM_DO_ZOOM_IN] = {"PageUp", "Zoom the waveform in", zoom_in},
    [SEGSIM_DO_ZOOM_OUT] = {"PageDown", "Zoom the waveform out", zoom_out},

    [SEGSIM_DO_PICK] = {"F2", "Choose a demo, board or chip", pick},
    [SEGSIM_DO_RECORD] = {"Ctrl+R", "Record a scenario, or stop", segsim_toggle_recording},
    [SEGSIM_DO_SAVE_PNG] = {"Ctrl+S", "Save the panel as a PNG", segsim_save_picture},
    [SEGSIM_DO_SAVE_VCD] = {"Ctrl+D", "Save the waveforms as a VCD", segsim_save_waveforms},
    [SEGSIM_DO_MUTE] = {"Ctrl+M", "Mute the buzzer", mute},
    [SEGSIM_DO_INSTRUMENTS] = {"F3", "Show or hide the instruments", toggle_instruments},
    [SEGSIM_DO_CONSOLE] = {"Tab", "Enter or leave the console", toggle_console},
    [SEGSIM_DO_SHOW_TRANSACTIONS] = {"Ctrl+T", "List the transactions", show_transactions},
    [SEGSIM_DO_SHOW_DIAGNOSTICS] = {"Ctrl+E", "List the diagnostics", show_diagnostics},
    [SEGSIM_DO_LARGER] = {"Ctrl+=", "Larger text", larger},
    [SEGSIM_DO_SMALLER] = {"Ctrl+-", "Smaller text", smaller},
    [SEGSIM_DO_HELP] = {"F1", "Help", help},
    [SEGSIM_DO_QUIT] = {"Ctrl+Q", "Quit", quit},
};
