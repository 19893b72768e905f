/* The text of --map for firmware, up to running a program on the pins that it names. */
#include <stdlib.h>

#include "sim/firmware/firmware.h"
#include "tests/fuzz/support.h"

/* Pulls all of port D low, and idles. */
static const char program[] = ":060000000FEF0AB9FFCF6B\n:00000001FF\n";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    segsim_error error = {""};
    segsim_rig rig;
    char *map = fuzz_text(data, size);
    const segsim_options options = {.chip = "sm1623b", .map = map, .duration = SEGSIM_US};
    const bool opened =
        segsim_open_firmware(&rig, fuzz_file(program, sizeof program - 1), &options, &error);
    if (opened ? segsim_rig_advance(&rig, &error) != SEGSIM_HOST_DONE : !*error.message) {
        abort();
    }
    segsim_rig_close(&rig);
    free(map);
    return 0;
}
