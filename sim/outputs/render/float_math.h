/* For the renderer's inner loops. Unlike fminf() and fmaxf(), these compile to one
 * instruction. A first argument that is not a number gives the second. */
#ifndef SEGSIM_RENDER_FLOAT_MATH_H
#define SEGSIM_RENDER_FLOAT_MATH_H

static inline float segsim_minf(float a, float b) {
    return a < b ? a : b;
}

static inline float segsim_maxf(float a, float b) {
    return a > b ? a : b;
}

static inline float segsim_clamp01(float value) {
    return segsim_minf(segsim_maxf(value, 0), 1);
}

#endif
