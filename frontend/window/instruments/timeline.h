/* What a module has shown since power-on, with its key presses, its beeps, and the write behind
 * each bit of its RAM. Its memory is fixed, so the oldest are forgotten. */
#ifndef SEGSIM_INSTRUMENTS_TIMELINE_H
#define SEGSIM_INSTRUMENTS_TIMELINE_H

#include "sim/base/ring.h"
#include "sim/module/module.h"
#include "sim/outputs/render/panel.h"

enum {
    SEGSIM_TIMELINE_PICTURES = 1 << 16,
    SEGSIM_TIMELINE_MARKS = 1 << 14,
};

/* A frame becomes a picture when it repeats, which leaves out half-written ones. While none
 * repeats, one is taken now and then. */
typedef struct segsim_shown_picture {
    segsim_ns time;                 /* the first at which a seek shows it */
    uint16_t lit[SEGSIM_MAX_GRIDS]; /* for each grid, its SEG pins */
    float on_time;                  /* of a lit LED, as in segsim_panel_state */
} segsim_shown_picture;

typedef struct segsim_mark {
    segsim_ns time;
    segsim_keys keys; /* that went down; 0 for a beep */
} segsim_mark;

/* The times of a transaction. */
typedef struct segsim_write {
    segsim_ns start;
    segsim_ns end; /* 0 for none */
} segsim_write;

/* Do not move or copy: the module keeps a pointer to it. */
typedef struct segsim_timeline {
    /* After a seek back, these keep the later items. */
    segsim_ring pictures; /* of segsim_shown_picture; never empty once it watches */
    segsim_ring presses;  /* of segsim_mark, as are the beeps */
    segsim_ring beeps;

    segsim_module *module;
    segsim_observer observer;

    /* A seek restores the rest. The counts are since power-on. */
    uint64_t picture_count;
    uint64_t press_count;
    uint64_t beep_count;
    segsim_shown_picture last_picture;
    segsim_shown_picture last_frame;
    segsim_ns unsteady_since; /* SEGSIM_NEVER while the frames are alike */
    segsim_keys keys;
    segsim_ns quiet_at; /* a BUZZ edge from then on starts another beep */
    uint8_t ram[SEGSIM_MAX_RAM];
    uint16_t written;
    segsim_write writes[SEGSIM_MAX_RAM][8];
} segsim_timeline;

bool segsim_timeline_create(segsim_timeline *timeline);
void segsim_timeline_destroy(segsim_timeline *timeline);

/* Forgets everything, and watches this module until it is destroyed. */
void segsim_timeline_watch(segsim_timeline *timeline, segsim_module *module);

void segsim_timeline_save(segsim_timeline *timeline, segsim_snapshot *snapshot);
void segsim_timeline_forget_future(segsim_timeline *timeline);

/* The last one from before or at this time, or else the oldest. */
const segsim_shown_picture *segsim_timeline_picture_at(const segsim_timeline *timeline,
                                                       segsim_ns time);

/* Sets `on_time`, and leaves the keys. */
void segsim_panel_state_from_picture(segsim_panel_state *state,
                                     const segsim_shown_picture *picture);

/* The last whole transaction that changed this bit, or that was the first to write it. NULL if the
 * bit is as it was at power-on. */
const segsim_write *segsim_timeline_last_write(const segsim_timeline *timeline, unsigned address,
                                               unsigned bit);

#endif
