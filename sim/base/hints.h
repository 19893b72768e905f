/* Hints to the compiler, for the code that every bus edge runs through. */
#ifndef SEGSIM_BASE_HINTS_H
#define SEGSIM_BASE_HINTS_H

/* Keeps a rarely needed function out of the fast path. */
#define SEGSIM_RARE __attribute__((noinline))

/* An unoptimised build gains nothing from forced inlining. */
#ifdef __OPTIMIZE__
#define SEGSIM_EVERY_EDGE inline __attribute__((always_inline))
#else
#define SEGSIM_EVERY_EDGE inline
#endif

#endif
