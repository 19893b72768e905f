/* The files that a run can leave behind: its waveforms, last picture, animation and sound. */
#ifndef SEGSIM_FILES_RECORDING_H
#define SEGSIM_FILES_RECORDING_H

#include "sim/outputs/files/animation.h"
#include "sim/outputs/files/vcd_recorder.h"
#include "sim/outputs/render/sound.h"
#include "sim/testbench/testbench.h"

/* NULL for a file that is not wanted. */
typedef struct segsim_recording_paths {
    const char *vcd;
    const char *png;
    const char *gif;
    const char *wav;
    bool force; /* as in segsim_destination */
} segsim_recording_paths;

typedef struct segsim_recording_list {
    size_t count;
    const char *paths[4];
} segsim_recording_list;

/* Those that are wanted. */
segsim_recording_list segsim_list_recordings(const segsim_recording_paths *paths);

static inline bool segsim_records_any(const segsim_recording_paths *paths) {
    return segsim_list_recordings(paths).count > 0;
}

/* Do not move or copy it while it records: the module keeps a pointer to it. */
typedef struct segsim_recording {
    segsim_circuit *circuit;
    segsim_module *module; /* the one that is heard: the first with a buzzer */
    segsim_vcd_recorder vcd;
    segsim_outfile png_file;
    segsim_outfile gif_file;
    segsim_animation animations[SEGSIM_MAX_MODULES];
    segsim_outfile wav_file;
    segsim_sound sound;
} segsim_recording;

/* Refuses a path that is an input, or that two outputs have. */
bool segsim_check_recording_paths(const segsim_testbench *testbench,
                                  const segsim_recording_paths *paths, segsim_error *error);

/* Opens every file now, so that a bad path shows before the run. */
bool segsim_recording_start(segsim_recording *recording, const segsim_testbench *testbench,
                            const segsim_recording_paths *paths, segsim_error *error);

/* Writes the sound up to now, silence too. False once any write has failed, so that going on is
 * pointless; finishing says why. */
bool segsim_recording_flush(segsim_recording *recording);

/* Tells what the files will lack. Call it at the end of the run. */
void segsim_recording_add_notes(const segsim_recording *recording, segsim_testbench *testbench);

/* One of these ends every recording that started, before its circuit is destroyed. The font, for
 * the pictures' labels, may be NULL. */
bool segsim_recording_finish(segsim_recording *recording, segsim_font *font, segsim_error *error);
void segsim_recording_discard(segsim_recording *recording);

#endif
