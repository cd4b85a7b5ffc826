package queue_pkg;
  typedef enum logic [1:0] {NONE, PUSH, POP, FLUSH} operation_e;
  typedef enum logic [1:0] {EMPTY, FILLING, FULL} level_e;

  typedef struct packed {
    logic urgent;
    logic [1:0] channel;
    logic [3:0] payload;
  } packet_t;
endpackage
