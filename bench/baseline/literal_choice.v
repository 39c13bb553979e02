// Lines 8 to 21 of Algorithm 1: the highest symbol whose contribution the residual covers.

`default_nettype none

module literal_choice #(
    parameter L          = 3,
    parameter INDEX_BITS = 40,
    parameter WIDTH      = 42
) (
    input  wire [    L*WIDTH-1:0] window,
    input  wire [            1:0] previous,
    input  wire [$clog2(L+1)-1:0] run,
    input  wire [ INDEX_BITS-1:0] residual,
    output wire [            1:0] symbol,
    output wire [ INDEX_BITS-1:0] rest
);

  wire [WIDTH-1:0] t, g, c;

  literal_contribution #(L, WIDTH) of_t (window, 2'd1, previous, run, t);
  literal_contribution #(L, WIDTH) of_g (window, 2'd2, previous, run, g);
  literal_contribution #(L, WIDTH) of_c (window, 2'd3, previous, run, c);

  assign symbol = residual >= c ? 2'd3 : residual >= g ? 2'd2 : residual >= t ? 2'd1 : 2'd0;
  assign rest = residual - (symbol == 2'd3 ? c : symbol == 2'd2 ? g : symbol == 2'd1 ? t : 0);

endmodule

`default_nettype wire
