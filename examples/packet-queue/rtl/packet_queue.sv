// A queue of three packets, as for an FPGA: its registers have power-on values and no reset. A table routes the
// packet at its head. An alarm, on a clock that is never gated, remembers a push that found the queue full.
module packet_queue import queue_pkg::*; (
    input logic clk,
    input logic clk_ungated,
    input operation_e operation,
    input packet_t incoming,
    output packet_t head,       // stale while the queue is empty
    output level_e level,
    output logic [7:0] status   // alarm, a heartbeat, 4 bits of route, 2 bits of count
);
  localparam DEPTH = 3;

  logic [3:0] routes [0:3];
  initial $readmemh("mem/routes.hex", routes);

  logic [$bits(incoming)-1:0] slots [0:DEPTH-1];
  logic [1:0] count = 0, first = 0, next = 0;
  logic alarm = 0, heartbeat = 0;

  function automatic logic [1:0] after(input logic [1:0] slot);
    after = slot == DEPTH - 1 ? 0 : slot + 1;
  endfunction

  always_ff @(posedge clk)
    case (operation)
      PUSH:
        if (count < DEPTH) begin
          slots[next] <= incoming;
          next <= after(next);
          count <= count + 1;
        end
`ifdef FAULT
        // The first seeded fault: a packet that finds the queue full overwrites the oldest.
        else slots[next] <= incoming;
`endif
      POP:
        if (count > 0) begin
          first <= after(first);
          count <= count - 1;
        end
`ifdef FAULT
        // The second: a pop from the empty queue makes it seem full.
        else count <= DEPTH;
`endif
      FLUSH: begin
        first <= next;
        count <= 0;
      end
      default: ;
    endcase

  always_ff @(posedge clk_ungated) begin
    heartbeat <= !heartbeat;
    if (operation == PUSH && count == DEPTH) alarm <= 1;
    else if (operation == FLUSH) alarm <= 0;
  end

  always_comb
    if (count == 0) level = EMPTY;
    else if (count == DEPTH) level = FULL;
    else level = FILLING;

  assign head = slots[first];
  assign status = {alarm, heartbeat, routes[head.channel], count};
endmodule
