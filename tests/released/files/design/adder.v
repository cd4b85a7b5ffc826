// Adds its input to a sum, but only if every key of design.json has had its effect.
`include "cycles.vh"
module adder #(parameter WIDTH = 1) (input clk, input rst_n, input enable, input [3:0] add, output reg [3:0] sum);
    reg [3:0] start [0:0];
    integer held = 0;
    initial $readmemh("start.hex", start);

    always @(posedge clk)
        if (!rst_n) begin
            held <= held + 1;
            sum <= start[0];
        end else if (enable && WIDTH == 4 && held == `CYCLES)
            sum <= sum + add * `GAIN;
endmodule
