/* Random actions that suit every family, and the parts from which a family builds its own. */
#ifndef SEGSIM_CROSSCHECK_RANDOM_STIMULUS_H
#define SEGSIM_CROSSCHECK_RANDOM_STIMULUS_H

#include "sim/hosts/crosscheck/pin_driver.h"

/* Runs one of the family's random actions, with a random clocking. */
void segsim_random_action(segsim_tester *tester, bool must_be_quick);

/* For a family's table of random actions. */
void segsim_read_keys(segsim_tester *tester, bool must_be_quick);
void segsim_change_keys(segsim_tester *tester, bool must_be_quick);
void segsim_change_key_at_sample(segsim_tester *tester, bool must_be_quick);
void segsim_wait_a_while(segsim_tester *tester, bool must_be_quick);
void segsim_toggle_lines(segsim_tester *tester, bool must_be_quick);
void segsim_cycle_power(segsim_tester *tester, bool must_be_quick);

uint8_t segsim_pick_byte(segsim_tester *tester);

/* Any command byte of the wanted class or kind. The chip must have one. */
typedef unsigned segsim_command_class(const segsim_tester *tester, uint8_t command);
uint8_t segsim_pick_command_where(segsim_tester *tester, segsim_command_class *class_of,
                                  unsigned wanted);
uint8_t segsim_pick_command_of_kind(segsim_tester *tester, segsim_command_kind kind);

/* None, one, a few or many of the chip's own keys. */
segsim_keys segsim_pick_keys(segsim_tester *tester);

/* Mostly within two cycles of the start of a scan, a slot or a sixteenth of one. */
segsim_phase segsim_pick_phase(segsim_tester *tester, bool must_be_quick);

void segsim_clock_random_bytes(segsim_tester *tester, unsigned count);

/* The bytes after a command: random ones or, after a read, the chip's. */
void segsim_clock_payload(segsim_tester *tester, uint8_t command, unsigned count);

/* The same as a whole transaction. */
void segsim_send_with_payload(segsim_tester *tester, uint8_t command, unsigned count);

/* Closes a transaction properly, or inside a byte, or by a power cycle, or not at all. */
void segsim_end_transaction(segsim_tester *tester, bool must_be_quick);

/* Waits for a cycle to start, and sets a clocking that fits several transactions into it. With a
 * fast oscillator they take no time at all. */
void segsim_begin_burst(segsim_tester *tester, segsim_phase phase);

#endif
