/* The verdict on a run, for every host: one cause, what follows from it, the broken limits, and the
 * habits that did no harm. */
#ifndef SEGSIM_VERDICT_VERDICT_H
#define SEGSIM_VERDICT_VERDICT_H

#include "sim/verdict/misfit.h"
#include "sim/verdict/remarks.h"

/* A diagnostic's place in the verdict, in the order in which people are told. */
typedef enum segsim_standing {
    SEGSIM_STANDING_CAUSE,
    SEGSIM_STANDING_FOLLOWER,
    SEGSIM_STANDING_FAULT, /* it did harm, or may have, apart from the cause */
    SEGSIM_STANDING_LIMIT,
    SEGSIM_STANDING_HABIT,
    SEGSIM_STANDING_COUNT,
} segsim_standing;

typedef struct segsim_verdict {
    /* The cause, its followers, and then the rest in the order found. */
    segsim_diagnostics diagnostics;
    bool has_cause;
    bool cause_is_certain;
    bool explains_symptom; /* the host saw a wrong picture or wrong keys, and there is a cause */
    segsim_diagnostic_set followers;
    segsim_diagnostic_set harmless; /* they changed neither the picture nor the keys */
    bool all_clear; /* there is no diagnostic or symptom, and the panel is readable */
    char remark[SEGSIM_REMARK_SIZE]; /* on trouble that has no cause; may be empty */
    bool doubts_board;               /* the remark is that the panel may be wired in another way */
    segsim_margin margin;
    segsim_misfit misfit;
} segsim_verdict;

/* `verdict` is all 0, or an earlier one on this module. With `at_end`, it includes what would
 * be wrong if the run ended now, such as a display that is still off. */
void segsim_judge(segsim_verdict *verdict, const segsim_module *module,
                  const segsim_symptoms *symptoms, bool at_end);

/* The cause's id, or NULL. */
const char *segsim_verdict_cause(const segsim_verdict *verdict);

segsim_standing segsim_verdict_standing(const segsim_verdict *verdict, segsim_diagnostic_id id);

#endif
