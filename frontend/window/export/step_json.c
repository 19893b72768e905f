#include "frontend/window/export/step_json.h"

enum {
    LONGEST_BODY = 12,
    DEEPEST = 3,
    FEWEST_SAVED = 4, /* steps; a repeat that saves fewer is harder to read */
};

typedef struct run {
    size_t body;
    size_t rounds;
} run;

static size_t steps_saved(run found) {
    return found.body * (found.rounds - 1);
}

static run longest_run(const cJSON *first) {
    run best = {1, 1};
    const cJSON *second_round = first->next;
    for (size_t body = 1; second_round && body <= LONGEST_BODY; body++) {
        size_t same = 0;
        const cJSON *earlier = first;
        for (const cJSON *step = second_round; step && cJSON_Compare(step, earlier, true); same++) {
            step = step->next;
            earlier = earlier->next;
        }
        const run found = {body, 1 + same / body};
        best = steps_saved(found) > steps_saved(best) ? found : best;
        second_round = second_round->next;
    }
    return best;
}

/* Returns the step after the run. Without memory the run stays as it is. */
static cJSON *fold(cJSON *steps, cJSON *first, run found) {
    cJSON *repeat = cJSON_CreateObject();
    const bool counted = cJSON_AddNumberToObject(repeat, "repeat", (double)found.rounds);
    cJSON *body = cJSON_AddArrayToObject(repeat, "steps");
    if (!counted || !body) {
        cJSON_Delete(repeat);
        return first->next;
    }
    cJSON *step = first;
    for (size_t i = 0; i + 1 < found.body * found.rounds; i++) {
        cJSON *next = step->next;
        cJSON_DetachItemViaPointer(steps, step);
        if (i < found.body) {
            cJSON_AddItemToArray(body, step);
        } else {
            cJSON_Delete(step);
        }
        step = next;
    }
    cJSON_ReplaceItemViaPointer(steps, step, repeat);
    return repeat->next;
}

void segsim_fold_repeats(cJSON *steps) {
    for (int depth = 0; steps && depth < DEEPEST; depth++) {
        for (cJSON *step = steps->child; step;) {
            const run found = longest_run(step);
            step = steps_saved(found) >= FEWEST_SAVED ? fold(steps, step, found) : step->next;
        }
    }
}

void segsim_set_writer_module(segsim_writer *writer, const segsim_event_log *event_log,
                              size_t module) {
    writer->module = event_log->module_count > 1 ? module + 1 : 0;
}

void segsim_write_steps(segsim_writer *writer, cJSON *steps) {
    writer->module = 0;
    if (!cJSON_IsArray(steps)) {
        segsim_write_step(writer, steps);
        return;
    }
    while (steps->child) {
        segsim_write_step(writer, cJSON_DetachItemViaPointer(steps, steps->child));
    }
    cJSON_Delete(steps);
}
