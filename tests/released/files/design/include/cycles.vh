`define CYCLES 3
