/* Text that starts as a VCD does. */
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size && (data[0] == '$' || data[0] == 'M')) {
        fuzz_capture(fuzz_file(data, size));
    }
    return 0;
}
