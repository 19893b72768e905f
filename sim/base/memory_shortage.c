#include "sim/base/memory_shortage.h"

static _Thread_local bool noted;

void segsim_note_memory_shortage(void) {
    noted = true;
}

bool segsim_check_memory_shortage(segsim_error *error) {
    const bool was_noted = noted;
    noted = false;
    return !was_noted || SEGSIM_FAIL(error, "out of memory");
}
