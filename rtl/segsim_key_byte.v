// Lays the keys out as one byte of a read.
`default_nettype none

module segsim_key_byte #(
    parameter [1:0] LAYOUT = 0
) (
    input  wire [29:0] keys,
    input  wire [ 2:0] index,
    output wire [ 7:0] value
);
    localparam [1:0] MARKED = 2'd1, NIBBLES = 2'd2, CODED = 2'd3;

    wire [2:0] odd = keys[6*index+:3];
    wire [2:0] even = keys[6*index+3+:3];
    wire [2:0] odd_k1_high = {odd[0], odd[1], odd[2]};
    wire [2:0] even_k1_high = {even[0], even[1], even[2]};

    // K2, K1 and the number of the highest KS line that has a key.
    reg [4:0] code;
    integer line;

    always @* begin
        code = 5'd0;
        for (line = 0; line < 8; line = line + 1)
            if (keys[3*line+:2] != 2'd0) code = {keys[3*line+:2], line[2:0]};
    end

    assign value = LAYOUT == MARKED  ? {odd_k1_high, even_k1_high, 2'b11} :
                   LAYOUT == NIBBLES ? {1'b0, even_k1_high, 1'b0, odd_k1_high} :
                   LAYOUT == CODED   ? {3'b111, ~code} :
                                       {2'b00, even, odd};
endmodule

`default_nettype wire
