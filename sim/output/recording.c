#include "sim/output/recording.h"

#include "sim/base/text.h"

static bool check_paths(const segsim_rig *rig, const segsim_recording_paths *paths,
                        segsim_error *error) {
    const char *const all[] = {paths->vcd, paths->png, paths->wav};
    for (size_t i = 0; i < SEGSIM_COUNT(all); i++) {
        if (all[i] && !segsim_rig_check_output(rig, all[i], error)) {
            return false;
        }
        for (size_t other = 0; all[i] && other < i; other++) {
            if (all[other] && segsim_same_file(all[i], all[other])) {
                return SEGSIM_FAIL(error, "%s: two outputs have this name; change one", all[i]);
            }
        }
    }
    return true;
}

static void write_vcd_levels(void *writer, segsim_ns time, segsim_levels levels) {
    segsim_vcd_write(writer, 0, time, levels);
}

static bool start_vcd(segsim_recording *recording, const char *path, segsim_error *error) {
    segsim_sim *sim = recording->sim;
    if (!segsim_outfile_open(&recording->vcd_file, path, error)) {
        return false;
    }
    segsim_vcd_begin_chip(&recording->vcd, recording->vcd_file.stream, segsim_sim_board(sim)->chip);
    segsim_vcd_write(&recording->vcd, 0, segsim_sim_now(sim), segsim_sim_levels(sim));
    recording->vcd_observer = (segsim_observer){
        .context = &recording->vcd,
        .pins = SEGSIM_ALL_PINS,
        .on_pins = write_vcd_levels,
    };
    segsim_sim_observe(sim, &recording->vcd_observer);
    return true;
}

bool segsim_recording_start(segsim_recording *recording, const segsim_rig *rig,
                            const segsim_recording_paths *paths, segsim_error *error) {
    *recording = (segsim_recording){.sim = rig->sim};
    if (check_paths(rig, paths, error) &&
        (!paths->vcd || start_vcd(recording, paths->vcd, error))) {
        return true;
    }
    segsim_recording_discard(recording);
    return false;
}

bool segsim_recording_broken(const segsim_recording *recording) {
    return recording->vcd_file.stream && ferror(recording->vcd_file.stream);
}

bool segsim_recording_finish(segsim_recording *recording, segsim_font *font, segsim_error *error) {
    (void)font;
    bool written = true;
    if (recording->vcd_file.stream) {
        segsim_vcd_end(&recording->vcd, segsim_sim_now(recording->sim));
        written = segsim_outfile_commit(&recording->vcd_file, error);
    }
    segsim_recording_discard(recording);
    return written;
}

void segsim_recording_discard(segsim_recording *recording) {
    segsim_sim_unobserve(recording->sim, &recording->vcd_observer);
    segsim_outfile_discard(&recording->vcd_file);
}
