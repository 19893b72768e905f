/* Recognises a strobe chip's traffic from CLK and data alone. */
#ifndef SEGSIM_VERDICT_UNFRAMED_H
#define SEGSIM_VERDICT_UNFRAMED_H

#include "sim/module/trace.h"

/* Whether the clocks form whole bytes, among them a write command and then an address. */
bool segsim_is_unframed_traffic(const segsim_trace *trace, const segsim_spec *chip);

#endif
