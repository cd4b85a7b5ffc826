// A package comes before the modules that import it.
queue_pkg.sv
packet_queue.sv
