#include "frontend/window/export/saving.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "frontend/window/export/scenario_export.h"
#include "sim/base/folder.h"
#include "sim/base/text.h"
#include "sim/outputs/files/png.h"

bool segsim_find_unused_name(const segsim_source *source, const char *extension,
                             char path[PATH_MAX], segsim_error *error) {
    const char *folder = source->options.output_folder ? source->options.output_folder : ".";
    char real[PATH_MAX];
    snprintf(path, PATH_MAX, "%s/", folder);
    segsim_make_folders(path);
    if (!realpath(folder, real)) {
        return SEGSIM_FAIL(error, "%s: cannot save there: %s; choose another folder with --out",
                           folder, strerror(errno));
    }
    struct stat taken;
    unsigned number = 0;
    do {
        snprintf(path, PATH_MAX, "%s", strcmp(real, "/") == 0 ? "" : real);
        segsim_append(path, PATH_MAX, "/");
        segsim_append_source_stem(path, source);
        segsim_append(path, PATH_MAX, "-%u.%s", ++number, extension);
    } while (lstat(path, &taken) == 0 && number < UINT_MAX);
    return true;
}

bool segsim_save_picture(const segsim_session *session, const segsim_panel_state *states,
                         segsim_font *font, char path[PATH_MAX], segsim_error *error) {
    segsim_png_panel panels[SEGSIM_MAX_MODULES];
    const size_t count = segsim_session_module_count(session);
    for (size_t i = 0; i < count; i++) {
        panels[i] = (segsim_png_panel){segsim_module_board(session->modules[i].module), states[i]};
        panels[i].state.hovered = 0;
    }
    return segsim_find_unused_name(&session->source, "png", path, error) &&
           segsim_save_panels_png(panels, count, font, (segsim_destination){.path = path}, error);
}

/* Merges the histories, from the first time that all of them cover. Returns their end. */
static segsim_ns write_histories(const segsim_session *session, segsim_vcd_writer *vcd) {
    const size_t count = segsim_session_module_count(session);
    uint64_t next[SEGSIM_MAX_MODULES];
    segsim_ns start = 0;
    segsim_ns end = SEGSIM_NEVER;
    for (size_t i = 0; i < count; i++) {
        start = segsim_max(start, segsim_history_start(&session->modules[i].history));
        end = segsim_min(end, segsim_history_end(&session->modules[i].history));
    }
    for (size_t i = 0; i < count; i++) {
        const segsim_history *history = &session->modules[i].history;
        next[i] = segsim_history_start(history) == start
                      ? history->changes.first
                      : segsim_ring_current(&history->changes, start);
        segsim_vcd_write(vcd, i, start, segsim_history_change(history, next[i]++)->levels);
    }
    for (;;) {
        const segsim_change *earliest = NULL;
        size_t module = 0;
        for (size_t i = 0; i < count; i++) {
            const segsim_history *history = &session->modules[i].history;
            const segsim_change *change =
                next[i] < history->changes.end ? segsim_history_change(history, next[i]) : NULL;
            if (change && (!earliest || change->time < earliest->time)) {
                earliest = change;
                module = i;
            }
        }
        if (!earliest || earliest->time > end) {
            return segsim_max(start, end);
        }
        segsim_vcd_write(vcd, module, earliest->time, earliest->levels);
        next[module]++;
    }
}

bool segsim_save_waveforms(const segsim_session *session, char path[PATH_MAX],
                           segsim_error *error) {
    segsim_outfile file;
    segsim_vcd_writer vcd;
    if (!segsim_find_unused_name(&session->source, "vcd", path, error) ||
        !segsim_outfile_open(&file, (segsim_destination){.path = path}, SEGSIM_FILE_VCD, error)) {
        return false;
    }
    segsim_vcd_begin_circuit(&vcd, file.stream, session->testbench->circuit);
    segsim_vcd_end(&vcd, write_histories(session, &vcd));
    return segsim_outfile_commit(&file, error);
}

bool segsim_save_scenario(segsim_session *session, char path[PATH_MAX], segsim_error *error) {
    return segsim_find_unused_name(&session->source, "json", path, error) &&
           segsim_export_scenario(session, path, error);
}
