/* Turns a tape into the steps of a scenario that runs the firmware itself, and so tests it. They
 * need no rehearsal: the same program, given the same keys at the same times, does the same. */
#ifndef SEGSIM_WINDOW_FIRMWARE_STEPS_H
#define SEGSIM_WINDOW_FIRMWARE_STEPS_H

#include "frontend/window/state/tape.h"
#include "sim/scenario/writer.h"

/* The tape starts at power-on, and the firmware alone has had the bus. */
void segsim_write_firmware_steps(segsim_writer *writer, const segsim_tape *tape);

#endif
