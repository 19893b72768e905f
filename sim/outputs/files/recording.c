#include "sim/outputs/files/recording.h"

#include "sim/base/text.h"
#include "sim/outputs/files/gif.h"
#include "sim/outputs/files/png.h"
#include "sim/outputs/files/wav.h"

segsim_recording_list segsim_list_recordings(const segsim_recording_paths *paths) {
    const char *const all[] = {paths->vcd, paths->png, paths->gif, paths->wav};
    segsim_recording_list wanted = {0};
    for (size_t i = 0; i < SEGSIM_COUNT(all); i++) {
        if (all[i]) {
            wanted.paths[wanted.count++] = all[i];
        }
    }
    return wanted;
}

bool segsim_check_recording_paths(const segsim_testbench *testbench,
                                  const segsim_recording_paths *paths, segsim_error *error) {
    const segsim_recording_list wanted = segsim_list_recordings(paths);
    for (size_t i = 0; i < wanted.count; i++) {
        const char *path = wanted.paths[i];
        if (!segsim_testbench_check_output(testbench, path, error)) {
            return false;
        }
        for (size_t other = 0; other < i; other++) {
            if (segsim_same_file(path, wanted.paths[other])) {
                return SEGSIM_FAIL(error, "%s: two outputs have this name; change one", path);
            }
        }
    }
    return true;
}

static bool start_gif(segsim_recording *recording, segsim_destination destination,
                      segsim_error *error) {
    if (!segsim_outfile_open(&recording->gif_file, destination, SEGSIM_FILE_GIF, error)) {
        return false;
    }
    for (size_t i = 0; i < segsim_circuit_size(recording->circuit); i++) {
        segsim_animation_record(&recording->animations[i],
                                segsim_circuit_module(recording->circuit, i));
    }
    return true;
}

static bool start_wav(segsim_recording *recording, segsim_destination destination,
                      segsim_error *error) {
    if (!segsim_outfile_open(&recording->wav_file, destination, SEGSIM_FILE_WAV, error)) {
        return false;
    }
    FILE *stream = recording->wav_file.stream;
    segsim_wav_begin(stream);
    segsim_sound_start(&recording->sound, segsim_now(recording->module), segsim_wav_write, stream);
    segsim_module_observe(recording->module, &recording->sound.observer);
    return true;
}

bool segsim_recording_start(segsim_recording *recording, const segsim_testbench *testbench,
                            const segsim_recording_paths *paths, segsim_error *error) {
    *recording = (segsim_recording){.circuit = testbench->circuit,
                                    .module = segsim_circuit_buzzer_module(testbench->circuit)};
    const segsim_destination vcd = {paths->vcd, paths->force};
    const segsim_destination wav = {paths->wav, paths->force};
    const segsim_destination png = {paths->png, paths->force};
    const segsim_destination gif = {paths->gif, paths->force};
    if (segsim_check_recording_paths(testbench, paths, error) &&
        (!vcd.path || segsim_vcd_recorder_start(&recording->vcd, recording->circuit, vcd, error)) &&
        (!gif.path || start_gif(recording, gif, error)) &&
        (!wav.path || start_wav(recording, wav, error)) &&
        (!png.path || segsim_outfile_open(&recording->png_file, png, SEGSIM_FILE_PNG, error))) {
        return true;
    }
    segsim_recording_discard(recording);
    return false;
}

static bool has_failed(const segsim_outfile *file) {
    return file->stream && ferror(file->stream);
}

bool segsim_recording_flush(segsim_recording *recording) {
    if (recording->wav_file.stream) {
        segsim_sound_flush(&recording->sound, segsim_now(recording->module));
    }
    return !has_failed(&recording->vcd.file) && !has_failed(&recording->wav_file);
}

void segsim_recording_add_notes(const segsim_recording *recording, segsim_testbench *testbench) {
    if (segsim_animation_is_cut(recording->animations)) {
        segsim_testbench_add_note(testbench, SEGSIM_CUT_ANIMATION_NOTE);
    }
}

static bool finish_gif(segsim_recording *recording, segsim_font *font, segsim_error *error) {
    const size_t count = segsim_circuit_size(recording->circuit);
    segsim_gif_panel panels[SEGSIM_MAX_MODULES];
    for (size_t i = 0; i < count; i++) {
        segsim_animation_stop(&recording->animations[i]);
        panels[i] =
            (segsim_gif_panel){segsim_module_board(segsim_circuit_module(recording->circuit, i)),
                               &recording->animations[i]};
    }
    return segsim_commit_gif(panels, count, font, &recording->gif_file, error);
}

static bool finish_wav(segsim_recording *recording, segsim_error *error) {
    segsim_sound_flush(&recording->sound, segsim_now(recording->module));
    segsim_wav_end(recording->wav_file.stream, recording->sound.made);
    return segsim_outfile_commit(&recording->wav_file, error);
}

bool segsim_recording_finish(segsim_recording *recording, segsim_font *font, segsim_error *error) {
    /* A failed write ends the run early, so that file's error is reported first. */
    const bool written = (!has_failed(&recording->wav_file) || finish_wav(recording, error)) &&
                         segsim_vcd_recorder_finish(&recording->vcd, error) &&
                         (!recording->wav_file.stream || finish_wav(recording, error)) &&
                         (!recording->gif_file.stream || finish_gif(recording, font, error)) &&
                         (!recording->png_file.stream ||
                          segsim_commit_png(recording->module, font, &recording->png_file, error));
    segsim_recording_discard(recording);
    return written;
}

void segsim_recording_discard(segsim_recording *recording) {
    for (size_t i = 0; i < segsim_circuit_size(recording->circuit); i++) {
        segsim_animation_free(&recording->animations[i]);
    }
    segsim_module_unobserve(recording->module, &recording->sound.observer);
    segsim_vcd_recorder_discard(&recording->vcd);
    segsim_outfile_discard(&recording->gif_file);
    segsim_outfile_discard(&recording->wav_file);
    segsim_outfile_discard(&recording->png_file);
}
