// Algorithm 1, a symbol a clock. `start` takes an index, and its codeword is in `word` for the one
// clock that follows M more edges, when `start` may come again.

`default_nettype none

module literal_serial_encoder #(
    parameter M          = 21,
    parameter L          = 3,
    parameter INDEX_BITS = 40,
    parameter WIDTH      = 42,
    parameter [(M+L-1)*WIDTH-1:0] ROM = 0  // l-1 zero words in the low bits, then R(0) to R(m-1)
) (
    input  wire                  clk,
    input  wire                  start,
    input  wire [INDEX_BITS-1:0] index,
    output reg  [       2*M-1:0] word
);

  reg  [  $clog2(M)-1:0] position_reg;
  reg  [ INDEX_BITS-1:0] residual_reg;
  reg  [$clog2(L+1)-1:0] run_reg;
  wire [    L*WIDTH-1:0] window;
  wire [            1:0] symbol;
  wire [ INDEX_BITS-1:0] rest;

  literal_rom #(M, L, WIDTH, ROM) rom (position_reg, window);
  literal_choice #(L, INDEX_BITS, WIDTH) choice (
      window, word[1:0], run_reg, residual_reg, symbol, rest
  );

  always @(posedge clk) begin
    if (start) begin
      position_reg <= M - 1;
      residual_reg <= index;
      word <= 0;
      run_reg <= 0;
    end else begin
      position_reg <= position_reg - 1'b1;
      residual_reg <= rest;
      word <= {word[2*M-3:0], symbol};
      run_reg <= symbol == word[1:0] ? run_reg + 1'b1 : 1;
    end
  end

endmodule

`default_nettype wire
