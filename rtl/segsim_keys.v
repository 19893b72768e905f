// Samples and latches the K pins, on the oscillator.
`default_nettype none

module segsim_keys #(
    parameter [3:0] KS_LINES = 10
) (
    input  wire        rst,
    input  wire        osc,
    input  wire [ 2:0] pressed,
    input  wire        sample,
    input  wire        latch,
    output reg  [29:0] keys  // three bits a KS line, K1 lowest
);
    // A scan shifts in one sample a KS line, which pushes out all that came before.
    reg [29:0] samples;
    wire [29:0] shifted = {27'd0, pressed} << 3 * (KS_LINES - 1) | samples >> 3;

    always @(posedge osc or posedge rst)
        if (rst) samples <= 30'd0;
        else if (sample) samples <= shifted;

    always @(posedge osc or posedge rst)
        if (rst) keys <= 30'd0;
        else if (latch) keys <= sample ? shifted : samples;
endmodule

`default_nettype wire
