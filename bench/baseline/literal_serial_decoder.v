// Algorithm 2, a symbol a clock. `start` takes a codeword, and its index is in `index` for the one
// clock that follows M more edges, when `start` may come again.

`default_nettype none

module literal_serial_decoder #(
    parameter M          = 21,
    parameter L          = 3,
    parameter INDEX_BITS = 40,
    parameter WIDTH      = 42,
    parameter [(M+L-1)*WIDTH-1:0] ROM = 0  // l-1 zero words in the low bits, then R(0) to R(m-1)
) (
    input  wire                  clk,
    input  wire                  start,
    input  wire [       2*M-1:0] word,
    output reg  [INDEX_BITS-1:0] index
);

  reg  [  $clog2(M)-1:0] position_reg;
  reg  [        2*M+1:0] word_reg;
  reg  [$clog2(L+1)-1:0] run_reg;
  wire [            1:0] previous = word_reg[2*M+:2];
  wire [            1:0] symbol = word_reg[2*M-2+:2];
  wire [    L*WIDTH-1:0] window;
  wire [      WIDTH-1:0] contribution;

  literal_rom #(M, L, WIDTH, ROM) rom (position_reg, window);
  literal_contribution #(L, WIDTH) of_symbol (window, symbol, previous, run_reg, contribution);

  always @(posedge clk) begin
    if (start) begin
      position_reg <= M - 1;
      word_reg <= {2'd0, word};
      index <= 0;
      run_reg <= 0;
    end else begin
      position_reg <= position_reg - 1'b1;
      word_reg <= word_reg << 2;
      index <= index + contribution;
      run_reg <= symbol == previous ? run_reg + 1'b1 : 1;
    end
  end

endmodule

`default_nettype wire
