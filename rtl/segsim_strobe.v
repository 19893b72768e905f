// Framing of the strobe bus: a transaction lasts from STB falling to STB rising.
`default_nettype none

module segsim_strobe (
    input  wire rst,
    input  wire stb,
    output wire idle
);
    // An STB that was already low at reset opens nothing.
    reg has_fallen;

    always @(negedge stb or posedge rst)
        if (rst) has_fallen <= 1'b0;
        else has_fallen <= 1'b1;

    assign idle = stb || !has_fallen;
endmodule

`default_nettype wire
