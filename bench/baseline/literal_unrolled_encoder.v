// Algorithm 1 with a full-width stage and one register for each symbol. An index goes in on every
// clock, and its codeword is out M clocks later.

`default_nettype none

module literal_unrolled_encoder #(
    parameter M          = 21,
    parameter L          = 3,
    parameter INDEX_BITS = 40,
    parameter WIDTH      = 42,
    parameter [(M+L-1)*WIDTH-1:0] ROM = 0  // l-1 zero words in the low bits, then R(0) to R(m-1)
) (
    input  wire                  clk,
    input  wire [INDEX_BITS-1:0] index,
    output wire [       2*M-1:0] word
);

  localparam RUN_BITS = $clog2(L + 1);

  // Entry i+1 is what position i starts from.
  wire [INDEX_BITS-1:0] residuals[0:M];
  wire [       2*M-1:0] words    [0:M];
  wire [  RUN_BITS-1:0] runs     [0:M];

  assign residuals[M] = index;
  assign words[M] = 0;
  assign runs[M] = 0;
  assign word = words[0];

  genvar i;
  generate
    for (i = 0; i < M; i = i + 1) begin : position
      wire [1:0] previous = words[i+1][1:0];
      wire [1:0] symbol;
      wire [INDEX_BITS-1:0] rest;
      reg [INDEX_BITS-1:0] residual_reg;
      reg [2*M-1:0] word_reg;
      reg [RUN_BITS-1:0] run_reg;

      literal_choice #(L, INDEX_BITS, WIDTH) choice (
          ROM[i*WIDTH+:L*WIDTH], previous, runs[i+1], residuals[i+1], symbol, rest
      );

      always @(posedge clk) begin
        residual_reg <= rest;
        word_reg <= {words[i+1][2*M-3:0], symbol};
        run_reg <= symbol == previous ? runs[i+1] + 1'b1 : 1;
      end

      assign residuals[i] = residual_reg;
      assign words[i] = word_reg;
      assign runs[i] = run_reg;
    end
  endgenerate

endmodule

`default_nettype wire
