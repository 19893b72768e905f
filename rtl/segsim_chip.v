// One LED-driver and key-scan chip, chosen by name. docs/chips.md is its specification.
// Pins carry electrical levels.
`default_nettype none

module segsim_chip #(
    parameter [127:0] CHIP = "sm1612"  // the chip's name, in lower case
) (
    // Asynchronous power-on reset, active high. It keeps the RAM. The bus may move while it is
    // high, and the levels at its end are not edges.
    input  wire         rst,
    input  wire         osc,        // the oscillator; its rising edge counts
    input  wire         clk,        // CLK or SCLK
    // The data line at the pad. On a shared line the caller mixes in dout, with any delay.
    input  wire         din,
    input  wire         stb,        // two-wire chips ignore it
    input  wire [  2:0] k,          // bit n is K(n+1); pins that the chip lacks are ignored
    output wire         dout,       // 0 while the chip pulls its data line low
    // Bit n is the driver of SEG(n+1) or GRID(n+1). An absent or unused one is at its inactive
    // level.
    output wire [ 13:0] seg,
    output wire [ 15:0] grid,
    // `grids` as the last oscillator edge saw it. It sets the roles of the shared SEG/GRID pads.
    output wire [  4:0] pad_grids,
    output wire         buzz,       // 0 without a buzzer

    // The other outputs only show state, so that a mismatch is found before it reaches a pin.

    // Byte n is in bits 8n+7 to 8n, and is 0 past the RAM. A four-state simulator shows a byte as
    // unknown until it is written.
    output wire [127:0] ram,
    output wire [  4:0] grids,          // how many the current mode has
    output wire [  2:0] brightness,     // LLL
    // The next address to write. Once it is past the RAM, data does not move it.
    output wire [  4:0] address,
    output wire         fixed_address,  // F
    output wire         display_on,     // D
    output wire         scan_stopped,   // from a new mode to the next display-on command
    output wire [ 29:0] keys,           // as latched: bit 3(KS-1) + (K-1) is 1 when pressed
    // In oscillator cycles, and 0 without a buzzer. BB = 00 clears the limit at once, and the
    // timer on the next oscillator edge.
    output wire [ 18:0] buzzer_limit,
    output wire [ 18:0] buzzer_timer
);
    localparam [1:0] TWO_WIRE = 2'd0, NO_ACK = 2'd1, STROBE = 2'd2;
    // The layouts of the key bytes, as segsim_key_byte numbers them.
    localparam [1:0] PACKED = 2'd0, MARKED = 2'd1, NIBBLES = 2'd2, CODED = 2'd3;
    localparam [3:0] PLAIN = 4'd0, MSB = 4'd1, WRAP = 4'd2, ANODE = 4'd4, BUZZ = 4'd8;

    // One row a chip. The build and the tests take their list of chips from these lines.
    localparam [52:0] ROW =
        //                   bus       grid range    SEG pins  RAM    KS     K pins  layout   slot    features
        CHIP == "sm1612"  ? {TWO_WIRE, 5'd4,  5'd7,  14'h3bff, 5'd14, 4'd10, 3'b011, MARKED,  9'd256, MSB | BUZZ} :
        CHIP == "aip1612" ? {TWO_WIRE, 5'd4,  5'd7,  14'h3bff, 5'd14, 4'd10, 3'b011, MARKED,  9'd256, MSB | BUZZ} :
        CHIP == "sm1617"  ? {TWO_WIRE, 5'd6,  5'd6,  14'h00ff, 5'd6,  4'd8,  3'b011, CODED,   9'd128, ANODE} :
        CHIP == "sm1623b" ? {STROBE,   5'd4,  5'd7,  14'h3fff, 5'd14, 4'd10, 3'b111, PACKED,  9'd256, PLAIN} :
        CHIP == "tm1637"  ? {TWO_WIRE, 5'd6,  5'd6,  14'h00ff, 5'd6,  4'd8,  3'b011, CODED,   9'd224, ANODE | WRAP} :
        CHIP == "tm1628"  ? {STROBE,   5'd4,  5'd7,  14'h3bff, 5'd14, 4'd10, 3'b011, PACKED,  9'd256, PLAIN} :
        CHIP == "tm1668"  ? {STROBE,   5'd4,  5'd7,  14'h3bff, 5'd14, 4'd10, 3'b011, PACKED,  9'd256, PLAIN} :
        CHIP == "tm1638"  ? {STROBE,   5'd8,  5'd8,  14'h03ff, 5'd16, 4'd8,  3'b111, NIBBLES, 9'd256, WRAP} :
        CHIP == "tm1640"  ? {NO_ACK,   5'd16, 5'd16, 14'h00ff, 5'd16, 4'd0,  3'b000, PACKED,  9'd256, PLAIN} :
        CHIP == "tm1651"  ? {TWO_WIRE, 5'd4,  5'd4,  14'h007f, 5'd4,  4'd7,  3'b001, CODED,   9'd224, ANODE} :
        CHIP == "fd628"   ? {STROBE,   5'd4,  5'd7,  14'h3bff, 5'd14, 4'd10, 3'b011, PACKED,  9'd256, PLAIN} :
        CHIP == "pt6964"  ? {STROBE,   5'd4,  5'd7,  14'h3bff, 5'd14, 4'd10, 3'b011, PACKED,  9'd256, PLAIN} :
        CHIP == "pt6961"  ? {STROBE,   5'd6,  5'd7,  14'h0fff, 5'd14, 4'd10, 3'b111, PACKED,  9'd256, PLAIN} :
        CHIP == "tm1620"  ? {STROBE,   5'd4,  5'd6,  14'h30ff, 5'd12, 4'd0,  3'b000, PACKED,  9'd256, PLAIN} :
        CHIP == "tm1618"  ? {STROBE,   5'd4,  5'd7,  14'h381f, 5'd14, 4'd5,  3'b010, PACKED,  9'd256, PLAIN} :
        53'd0;

    localparam [ 1:0] BUS = ROW[52:51];
    localparam [ 4:0] FEWEST_GRIDS = ROW[50:46];
    localparam [ 4:0] GRIDS = ROW[45:41];
    localparam [13:0] SEG_PINS = ROW[40:27];
    localparam [ 4:0] RAM_BYTES = ROW[26:22];
    localparam [ 3:0] KS_LINES = ROW[21:18];
    localparam [ 2:0] K_PINS = ROW[17:15];
    localparam [ 1:0] LAYOUT = ROW[14:13];
    localparam [ 8:0] SLOT_CYCLES = ROW[12:4];
    localparam [ 3:0] FEATURES = ROW[3:0];

    // A byte reports two KS lines, so an odd line needs one more.
    localparam [2:0] KEY_BYTES = LAYOUT == CODED ? 3'd1 : KS_LINES[3:1] + {2'd0, KS_LINES[0]};
    localparam HAS_ACK = BUS == TWO_WIRE;
    localparam HAS_MODES = FEWEST_GRIDS != GRIDS;
    localparam HAS_BUZZER = |(FEATURES & BUZZ);
    // On a common-anode chip, SEG and K are active low and GRID is active high.
    localparam COMMON_ANODE = |(FEATURES & ANODE);

    wire idle, byte_clk, byte_done, acknowledge, replying;
    wire [7:0] received, reply;
    wire [29:0] key_copy;
    wire [2:0] key_index;
    wire restart_req, restart_ack, clear_req, clear_ack, sample, latch;
    wire [13:0] seg_on;
    wire [15:0] grid_on;

    generate
        if (ROW == 0) begin : check
            // Verilog-2005 has no $error: stop elaboration with a module that does not exist.
            segsim_unknown_chip unknown ();
        end

        if (BUS == STROBE) begin : strobe
            segsim_strobe framing (.rst(rst), .stb(stb), .idle(idle));
        end else begin : two_wire
            wire unused_stb = stb;
            segsim_two_wire framing (.rst(rst), .clk(clk), .din(din), .dout(dout), .idle(idle));
        end
    endgenerate

    segsim_serial #(.HAS_ACK(HAS_ACK), .MSB_FIRST(|(FEATURES & MSB))) serial (
        .idle(idle), .clk(clk), .din(din), .dout(dout),
        .byte_clk(byte_clk), .byte_done(byte_done), .received(received),
        .acknowledge(acknowledge), .replying(replying), .reply(reply)
    );

    segsim_commands #(
        .FEWEST_GRIDS(FEWEST_GRIDS), .GRIDS(GRIDS), .RAM_BYTES(RAM_BYTES), .KEY_BYTES(KEY_BYTES),
        .WRAPS(|(FEATURES & WRAP)), .HAS_BUZZER(HAS_BUZZER)
    ) commands (
        .rst(rst), .idle(idle), .byte_clk(byte_clk), .byte_done(byte_done), .received(received),
        .acknowledge(acknowledge), .replying(replying),
        .keys(keys), .key_copy(key_copy), .key_index(key_index),
        .ram(ram), .address(address), .fixed_address(fixed_address),
        .grids(grids), .brightness(brightness), .display_on(display_on),
        .scan_stopped(scan_stopped), .restart_req(restart_req), .restart_ack(restart_ack),
        .buzzer_limit(buzzer_limit), .clear_req(clear_req), .clear_ack(clear_ack)
    );

    segsim_key_byte #(.LAYOUT(LAYOUT)) key_byte (.keys(key_copy), .index(key_index), .value(reply));

    segsim_scan #(
        .GRIDS(GRIDS), .HAS_MODES(HAS_MODES), .SEG_PINS(SEG_PINS), .KS_LINES(KS_LINES),
        .SLOT_CYCLES(SLOT_CYCLES)
    ) scan (
        .rst(rst), .osc(osc),
        .ram(ram), .grids(grids), .brightness(brightness), .display_on(display_on),
        .stopped(scan_stopped), .restart_req(restart_req), .restart_ack(restart_ack),
        .seg(seg_on), .grid(grid_on), .pad_grids(pad_grids), .sample(sample), .latch(latch)
    );

    assign seg = COMMON_ANODE ? ~seg_on : seg_on;
    assign grid = COMMON_ANODE ? grid_on : ~grid_on;

    generate
        if (KS_LINES != 0) begin : keyboard
            segsim_keys #(.KS_LINES(KS_LINES)) scanner (
                .rst(rst), .osc(osc), .pressed((COMMON_ANODE ? ~k : k) & K_PINS),
                .sample(sample), .latch(latch), .keys(keys)
            );
        end else begin : no_keyboard
            wire [4:0] unused_keyboard = {k, sample, latch};
            assign keys = 0;
        end

        if (HAS_BUZZER) begin : buzzer
            segsim_buzzer tone (
                .rst(rst), .osc(osc), .limit(buzzer_limit),
                .clear_req(clear_req), .clear_ack(clear_ack), .timer(buzzer_timer), .buzz(buzz)
            );
        end else begin : no_buzzer
            wire unused_clear = clear_req;
            assign {clear_ack, buzzer_timer, buzz} = 0;
        end
    endgenerate

`ifdef FORMAL
    // The only assumption: every other input is free at every step.
    initial assume (rst);

    generate
        if (HAS_ACK) begin : f_ack
            always @* cover_ack: cover (!dout && !replying);
        end
        if (KS_LINES != 0) begin : f_read
            always @* cover_read: cover (!dout && replying && !byte_done && !clk);
        end
        if (BUS == STROBE) begin : f_strobe
            always @* if (stb) released_while_stb_high: assert (dout);
        end
        if (!HAS_ACK && KS_LINES == 0) begin : f_silent
            always @* never_pulls_the_line: assert (dout);
        end
    endgenerate
`endif
endmodule

`default_nettype wire
