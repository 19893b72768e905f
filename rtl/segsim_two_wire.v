// Framing of the two-wire bus. `idle` rises at a START or a STOP, and falls with the first CLK
// edge after a START.
//
// Each state here is set by one edge and cleared by another, so it is the difference of two
// flip-flops. Each side copies or inverts the other's, never its own, so repeats are harmless.
`default_nettype none

module segsim_two_wire (
    input  wire rst,
    input  wire clk,
    input  wire din,
    input  wire dout,
    output wire idle
);
    reg opened, closed;  // differ from a START to a STOP
    reg start_req, start_ack;  // differ from a START to the next falling CLK

    wire listening = clk && dout;

    always @(negedge din or posedge rst)
        if (rst) begin
            opened <= 1'b0;
            start_req <= 1'b0;
        end else if (listening) begin
            opened <= !closed;
            start_req <= !start_ack;
        end

    always @(posedge din or posedge rst)
        if (rst) closed <= 1'b0;
        else if (listening) closed <= opened;

    always @(negedge clk or posedge rst)
        if (rst) start_ack <= 1'b0;
        else start_ack <= start_req;

    assign idle = opened == closed || start_req != start_ack;
endmodule

`default_nettype wire
