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

`ifdef FORMAL
    reg [18:0] f_limit, f_timer;  // as the last oscillator edge saw them

    always @(posedge osc or posedge rst)
        if (rst) {f_limit, f_timer} <= 38'd0;
        else {f_limit, f_timer} <= {limit, timer};

    always @* begin
        // A command can lower the limit under the timer, which must then stand still in silence.
        if (timer > f_limit) timer_stops_at_limit: assert (timer == f_timer && !buzz);
        timer_within_a_second: assert (timer <= 19'd512_000);

        cover_sounding: cover (buzz);
        cover_expired: cover (timer != 0 && timer == f_limit && timer == f_timer);
        cover_limit_lowered: cover (f_limit != 0 && timer > f_limit);
    end
`endif
endmodule

`default_nettype wire
