// Line 10 of the paper's Algorithm 1, and line 7 of Algorithm 2: the sum over j of
// M(i,j) * R(i+j-l), for one symbol at position i.

`default_nettype none

module literal_contribution #(
    parameter L     = 3,
    parameter WIDTH = 42
) (
    input  wire [    L*WIDTH-1:0] window,    // R(i-l+1) in the low bits, up to R(i)
    input  wire [            1:0] symbol,
    input  wire [            1:0] previous,
    input  wire [$clog2(L+1)-1:0] run,       // copies of `previous` so far; 0 at a word's start
    output reg  [      WIDTH-1:0] sum
);

  reg [1:0] multiple;
  integer j;

  // M(i,j) counts the lower symbols that would be at most the j-th of their run.
  always @* begin
    sum = {WIDTH{1'b0}};
    for (j = 1; j <= L; j = j + 1) begin
      multiple = previous < symbol && run >= j ? symbol - 2'd1 : symbol;
      sum = sum + multiple * window[(j-1)*WIDTH+:WIDTH];
    end
  end

endmodule

`default_nettype wire
