// The TM1650, from docs/tm1650.md. Pins carry electrical levels.
`default_nettype none

module segsim_tm1650 (
    // rst, osc, clk, din and dout are as in segsim_chip.v.
    input  wire        rst,
    input  wire        osc,
    input  wire        clk,
    input  wire        din,
    input  wire [ 6:0] ki,             // bit n is KI(n+1)
    output wire        dout,
    output wire [ 7:0] seg,            // A to G and DP; 1 drives the pin high
    output wire [ 3:0] dig,            // bit n is DIG(n+1), in a key scan too
    output reg         kp,             // the KP pull-up; the DP/KP pin is seg[7] or kp

    // The other outputs only show state, so that a mismatch is found before it reaches a pin.
    output wire [31:0] ram,            // DIG(n+1)'s byte is in bits 8n+7 to 8n
    output wire [ 2:0] brightness,     // LLL as written, so 0 is the brightest
    output wire        seven_segment,  // S
    output wire        standby,        // W
    output wire        display_on,     // D
    output wire [ 7:0] key_code,       // what a read would return
    output wire [ 7:0] last_result,    // of the last key scan
    output wire        key_interrupt   // set from a new key until a read or display-off
);
    wire idle, byte_clk, byte_done, acknowledge, replying;
    wire [7:0] received, reply;
    wire standby_req, standby_ack, interrupt_req, interrupt_ack;
    wire sample, scan_ends, confirmed, new_key;

    // Each of these is set in one clock domain and cleared in the other.
    assign standby = standby_req != standby_ack;
    assign key_interrupt = interrupt_req != interrupt_ack;

    segsim_two_wire framing (.rst(rst), .clk(clk), .din(din), .dout(dout), .idle(idle));

    segsim_serial #(.HAS_ACK(1'b1), .MSB_FIRST(1'b1)) serial (
        .idle(idle), .clk(clk), .din(din), .dout(dout),
        .byte_clk(byte_clk), .byte_done(byte_done), .received(received),
        .acknowledge(acknowledge), .replying(replying), .reply(reply)
    );

    segsim_tm1650_commands commands (
        .rst(rst), .idle(idle), .byte_clk(byte_clk), .byte_done(byte_done), .received(received),
        .acknowledge(acknowledge), .replying(replying), .key_code(key_code), .key_copy(reply),
        .ram(ram), .brightness(brightness), .seven_segment(seven_segment), .display_on(display_on),
        .standby_req(standby_req), .standby_ack(standby_ack),
        .interrupt_req(interrupt_req), .interrupt_ack(interrupt_ack)
    );

    segsim_tm1650_keys keys (
        .rst(rst), .osc(osc), .ki(ki), .display_on(display_on), .standby(standby),
        .sample(sample), .scan_ends(scan_ends), .confirmed(confirmed), .new_key(new_key),
        .key_code(key_code), .last_result(last_result),
        .standby_req(standby_req), .standby_ack(standby_ack),
        .interrupt_req(interrupt_req), .interrupt_ack(interrupt_ack)
    );

    // The edge that confirms a key already lights its slot and lowers KP, so both look ahead.
    segsim_tm1650_scan scan (
        .rst(rst), .osc(osc), .ram(ram), .brightness(brightness), .seven_segment(seven_segment),
        .display_on(display_on), .asleep(standby && !confirmed),
        .seg(seg), .dig(dig), .sample(sample), .scan_ends(scan_ends)
    );

    always @(posedge osc or posedge rst)
        if (rst) kp <= 1'b0;
        else kp <= seven_segment && !key_interrupt && !new_key;

`ifdef FORMAL
    // The only assumption: every other input is free at every step.
    initial assume (rst);

    always @* begin
        dp_or_kp_not_both: assert (!(seg[7] && kp));

        cover_ack: cover (!dout && !replying);
        cover_read: cover (!dout && replying && !byte_done && !clk);
        cover_kp_high: cover (kp);
        cover_kp_low: cover (seven_segment && key_interrupt && !kp);
    end
`endif
endmodule

`default_nettype wire
