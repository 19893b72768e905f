/* Any file at all, since CSV is the format that is tried last. */
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_capture(fuzz_file(data, size));
    return 0;
}
