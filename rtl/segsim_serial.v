// Bits to bytes and back, for both buses. A byte acts at the rising `byte_clk` that sees
// `byte_done`: the eighth falling CLK on a bus with an ACK, and the eighth rising one otherwise.
`default_nettype none

module segsim_serial #(
    parameter HAS_ACK = 1'b1,
    parameter MSB_FIRST = 1'b1
) (
    input  wire       idle,
    input  wire       clk,
    input  wire       din,
    output wire       dout,
    output wire       byte_clk,
    output wire       byte_done,
    output wire [7:0] received,
    input  wire       acknowledge,
    input  wire       replying,
    input  wire [7:0] reply
);
    reg [3:0] count;  // rising edges so far in this byte
    reg [7:0] shifter;
    reg pull;

    wire [7:0] shifted = MSB_FIRST ? {shifter[6:0], din} : {din, shifter[7:1]};
    wire [2:0] reply_bit = MSB_FIRST ? ~count[2:0] : count[2:0];

    assign byte_clk = HAS_ACK ? !clk : clk;
    assign byte_done = count == (HAS_ACK ? 4'd8 : 4'd7);
    assign received = HAS_ACK ? shifter : shifted;
    assign dout = !pull;

    always @(posedge clk) shifter <= shifted;

    always @(posedge clk or posedge idle)
        if (idle) count <= 4'd0;
        else if (byte_done) count <= 4'd0;
        else count <= count + 4'd1;

    always @(negedge clk or posedge idle)
        if (idle) pull <= 1'b0;
        else if (HAS_ACK && byte_done) pull <= acknowledge;
        else pull <= replying && !reply[reply_bit];

`ifdef FORMAL
    reg f_ninth;  // the last rising edge was a byte's ninth
    wire f_in_ack = HAS_ACK && (clk ? f_ninth : count == 4'd8);
    // segsim_commands proves that this only ever follows a read command.
    wire f_in_read = replying || !acknowledge;

    always @(posedge clk or posedge idle)
        if (idle) f_ninth <= 1'b0;
        else f_ninth <= count == 4'd8;

    always @* if (!dout) pulls_only_in_ack_or_read: assert (!idle && (f_in_ack || f_in_read));
`endif
endmodule

`default_nettype wire
