// Stands for a cover statement in a simulation, and tells cover.sh when it is reached.
module cover_point (
    input wire condition
);
    wire settled;
    assign #1 settled = condition;  // a glitch does not count

    initial begin
        $display("cover %m");
        wait (settled === 1'b1) $display("reached %m at %0t", $time);
    end
endmodule
