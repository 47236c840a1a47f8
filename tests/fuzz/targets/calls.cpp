// Well-formed GL calls through the render core. None may harm the server, or end its client.
#include "tests/fuzz/calls/call_writer.h"
#include "tests/fuzz/calls/served_client.h"

namespace telegl::fuzz {

void try_input(Choices& choices) {
  ServedClient client(choices);
  while (!choices.exhausted()) {
    CallWriter writer(choices);
    for (int steps = 1 + choices.below(32);
         steps > 0 && writer.script.bytes().size() < wire::max_part_bytes / 4; --steps)
      writer.add_step();
    client.send_calls(writer.script.bytes(), 1 + choices.one_in(8));
    if (choices.one_in(4) || choices.exhausted()) client.ask_for_frame(choices);
  }
}

}  // namespace telegl::fuzz
