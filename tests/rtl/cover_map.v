// A Yosys techmap rule: turns each cover statement into a cover_point, which keeps its name.
(* techmap_celltype = "$cover" *)
module cover_to_point (
    input wire A,
    input wire EN
);
    (* keep *) cover_point _TECHMAP_REPLACE_ (.condition(A && EN));
endmodule
