// Samples and latches the K pins, and lays the latched keys out as a read returns them.
`default_nettype none

module segsim_keys #(
    parameter [3:0] KS_LINES = 10,
    parameter [1:0] LAYOUT = 0
) (
    input  wire        rst,
    input  wire        osc,
    input  wire [ 2:0] pressed,
    input  wire        sample,
    input  wire        latch,
    output reg  [29:0] keys,      // three bits a KS line, K1 lowest
    output wire [39:0] key_bytes  // the first byte lowest
);
    localparam [1:0] MARKED = 2'd1, NIBBLES = 2'd2, CODED = 2'd3;

    // A scan shifts in one sample a KS line, which pushes out all that came before.
    reg [29:0] samples;
    wire [29:0] shifted = {27'd0, pressed} << 3 * (KS_LINES - 1) | samples >> 3;

    always @(posedge osc or posedge rst)
        if (rst) samples <= 30'd0;
        else if (sample) samples <= shifted;

    always @(posedge osc or posedge rst)
        if (rst) keys <= 30'd0;
        else if (latch) keys <= sample ? shifted : samples;

    genvar n;
    generate
        if (LAYOUT == CODED) begin : coded
            reg [4:0] code;
            integer line;

            always @* begin
                code = 5'd0;
                for (line = 0; line < KS_LINES; line = line + 1)
                    if (keys[3*line+:2] != 2'd0) code = {keys[3*line+:2], line[2:0]};
            end

            assign key_bytes = {32'd0, 3'b111, ~code};
        end else begin : bitmap
            for (n = 0; n < 5; n = n + 1) begin : pair
                wire [2:0] odd = keys[6*n+:3], even = keys[6*n+3+:3];
                wire [2:0] odd_k1_high = {odd[0], odd[1], odd[2]};
                wire [2:0] even_k1_high = {even[0], even[1], even[2]};

                assign key_bytes[8*n+:8] =
                    LAYOUT == MARKED  ? {odd_k1_high, even_k1_high, 2'b11} :
                    LAYOUT == NIBBLES ? {1'b0, even_k1_high, 1'b0, odd_k1_high} :
                                        {2'b00, even, odd};
            end
        end
    endgenerate
endmodule

`default_nettype wire
