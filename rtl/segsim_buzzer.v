// The buzzer's timer, whose low seven bits also make the tone.
`default_nettype none

module segsim_buzzer (
    input  wire        rst,
    input  wire        osc,
    input  wire [18:0] limit,
    input  wire        clear_req,
    output reg         clear_ack,
    output reg  [18:0] timer,
    output reg         buzz
);
    wire [18:0] elapsed = clear_req != clear_ack ? 19'd0 : timer;
    wire sounding = elapsed < limit;

    always @(posedge osc or posedge rst)
        if (rst) begin
            clear_ack <= 1'b0;
            timer <= 19'd0;
            buzz <= 1'b0;
        end else begin
            clear_ack <= clear_req;
            timer <= sounding ? elapsed + 19'd1 : elapsed;
            buzz <= sounding && !elapsed[6];
        end
endmodule

`default_nettype wire
