#include "render-core/state/lists/display_list.h"

#include "render-core/state/context.h"
#include "render-core/state/lists/geometry.h"

namespace telegl::state {

void ListBuilder::record_attribute(Context& gl, AttributeValue given) {
  ++list_.work;
  try {
    add({.given = given});
  } catch (const std::bad_alloc&) {
    spoil();
  }
  if (executes_) gl.apply(given);
}

void ListBuilder::count_call(const char* name) {
  ++list_.work;
  call_ = name;
}

void ListBuilder::add(const VertexStep& step) {
  if (!spoiled_ && (keeps_vertices_ || !step.is_vertex())) steps_.push_back(step);
}

void ListBuilder::add(std::unique_ptr<Command> command) {
  if (spoiled_) return;
  compile_steps();
  list_.commands.push_back(std::move(command));
}

void ListBuilder::add_array_draw(std::shared_ptr<const KeptDraw> draw, uint64_t elements) {
  // Merging saves the cost of a draw, and makes floats of every attribute.
  constexpr uint64_t most_to_merge = 1024;
  list_.work += elements;
  if (elements > most_to_merge) return add(array_draw_command(call_, std::move(draw)));
  step_draws_.push_back(std::move(draw));
  add({.kind = VertexStep::arrays, .draw = &step_draws_.back()->draw});
}

std::shared_ptr<const DisplayList> ListBuilder::finish() {
  if (spoiled_) throw std::bad_alloc();
  compile_steps();
  return std::make_shared<const DisplayList>(std::move(list_));
}

void ListBuilder::compile_steps() {
  if (steps_.empty()) return;
  compile_geometry(steps_, list_.commands);
  steps_.clear();
  step_draws_.clear();
}

}  // namespace telegl::state
