// The l words that position i needs, R(i-l+1) to R(i), each read from a ROM port of its own.

`default_nettype none

module literal_rom #(
    parameter M          = 21,
    parameter L          = 3,
    parameter WIDTH      = 42,
    parameter [(M+L-1)*WIDTH-1:0] ROM = 0  // l-1 zero words in the low bits, then R(0) to R(m-1)
) (
    input  wire [$clog2(M)-1:0] position,
    output reg  [  L*WIDTH-1:0] window
);

  integer i;

  always @* begin
    window = 0;
    for (i = 0; i < M; i = i + 1) if (position == i) window = ROM[i*WIDTH+:L*WIDTH];
  end

endmodule

`default_nettype wire
