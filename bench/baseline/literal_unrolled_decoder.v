// Algorithm 2 with a full-width stage and one register for each symbol. A codeword goes in on
// every clock, and its index is out M clocks later.

`default_nettype none

module literal_unrolled_decoder #(
    parameter M          = 21,
    parameter L          = 3,
    parameter INDEX_BITS = 40,
    parameter WIDTH      = 42,
    parameter [(M+L-1)*WIDTH-1:0] ROM = 0  // l-1 zero words in the low bits, then R(0) to R(m-1)
) (
    input  wire                  clk,
    input  wire [       2*M-1:0] word,
    output wire [INDEX_BITS-1:0] index
);

  localparam RUN_BITS = $clog2(L + 1);

  // Entry i+1 is what position i starts from. A word has a leading A, as the first `previous`.
  wire [INDEX_BITS-1:0] sums [0:M];
  wire [       2*M+1:0] words[0:M];
  wire [  RUN_BITS-1:0] runs [0:M];

  assign sums[M] = 0;
  assign words[M] = {2'd0, word};
  assign runs[M] = 0;
  assign index = sums[0];

  genvar i;
  generate
    for (i = 0; i < M; i = i + 1) begin : position
      wire [1:0] previous = words[i+1][2*i+2+:2];
      wire [1:0] symbol = words[i+1][2*i+:2];
      wire [WIDTH-1:0] contribution;
      reg [INDEX_BITS-1:0] sum_reg;
      reg [2*M+1:0] word_reg;
      reg [RUN_BITS-1:0] run_reg;

      literal_contribution #(L, WIDTH) of_symbol (
          ROM[i*WIDTH+:L*WIDTH], symbol, previous, runs[i+1], contribution
      );

      always @(posedge clk) begin
        sum_reg <= sums[i+1] + contribution;
        word_reg <= words[i+1];
        run_reg <= symbol == previous ? runs[i+1] + 1'b1 : 1;
      end

      assign sums[i] = sum_reg;
      assign words[i] = word_reg;
      assign runs[i] = run_reg;
    end
  endgenerate

endmodule

`default_nettype wire
