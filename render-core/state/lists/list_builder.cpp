#include "render-core/state/objects/display_list.h"

#include "render-core/state/context/context.h"
#include "render-core/state/lists/geometry.h"

namespace telegl::state {
namespace {

const Draw empty_draw;

// Where no vertex is kept, an attribute's last value and the last of several like primitives do all that the
// rest would. So the steps of a list of any length stay few.
void drop_redundant_steps(std::vector<VertexStep>& steps) {
  AttributeSet set_later;
  constexpr VertexStep::Kind not_whole = VertexStep::attribute;
  VertexStep::Kind next_primitive = not_whole;  // Or else how it ends.
  bool expects_begin = false, drops_begin = false;
  auto kept = steps.rbegin();
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    bool is_redundant = false;
    if (step->kind == VertexStep::attribute) {
      is_redundant = set_later.contains(step->given.attribute);
      set_later.insert(step->given.attribute);
    } else if (step->kind == VertexStep::begin) {
      is_redundant = drops_begin;
      if (!std::exchange(expects_begin, false)) next_primitive = not_whole;
      drops_begin = false;
    } else {
      const auto start = std::find_if(step + 1, steps.rend(), [](const VertexStep& earlier) {
        return earlier.kind != VertexStep::attribute;
      });
      const bool is_whole =
          step->kind == VertexStep::arrays || (start != steps.rend() && start->kind == VertexStep::begin);
      is_redundant = is_whole && next_primitive == step->kind;
      expects_begin = is_whole && step->kind != VertexStep::arrays;
      drops_begin = expects_begin && is_redundant;
      next_primitive = is_whole ? step->kind : not_whole;
    }
    if (!is_redundant) *kept++ = *step;
  }
  steps.erase(steps.begin(), kept.base());
}

}  // namespace

void ListBuilder::record_attribute(Context& gl, AttributeValue given) {
  count_call("");
  const auto keep = [&] { add({.given = given}); };
  try {
    keep();
  } catch (const std::bad_alloc&) {
    recover_from_lack_of_memory(std::cref(keep));
  }
  if (executes_) gl.apply(given);
}

void ListBuilder::count_call(const char* name) {
  work_with_call_ = ++list_.work;
  steps_before_call_ = steps_.size();
  call_ = name;
}

void ListBuilder::add(const VertexStep& step) {
  if (has_lost_calls_) return;
  if (keeps_vertices_) return steps_.push_back(step);
  if (step.is_vertex()) return;
  steps_.push_back(step);
  if (steps_.size() == steps_.capacity()) drop_redundant_steps(steps_);
}

void ListBuilder::add(std::unique_ptr<Command> command) {
  if (has_lost_calls_) return;
  compile_steps();
  list_.commands.push_back(std::move(command));
}

void ListBuilder::add_array_draw(std::shared_ptr<const KeptDraw> draw, uint64_t elements) {
  // Merging saves the cost of a draw, and makes floats of every attribute.
  constexpr uint64_t most_to_merge = 1024;
  list_.work += elements;
  if (has_lost_calls_) return;
  if (elements > most_to_merge) return add(array_draw_command(call_, std::move(draw)));
  if (!keeps_vertices_) return add({.kind = VertexStep::arrays, .draw = &empty_draw});
  step_draws_.push_back(std::move(draw));
  add({.kind = VertexStep::arrays, .draw = &step_draws_.back()->draw});
}

void ListBuilder::recover_from_lack_of_memory(const std::function<void()>& again) {
  steps_.resize(std::min(steps_.size(), steps_before_call_));
  list_.work = work_with_call_;
  drop_vertices();
  try {
    again();
  } catch (const std::bad_alloc&) {
    has_lost_calls_ = true;
    list_.commands.clear();
  }
}

void ListBuilder::drop_vertices() {
  is_whole_ = false;
  if (!std::exchange(keeps_vertices_, false)) return;
  std::erase_if(steps_,
                [](const VertexStep& step) { return step.is_vertex() || step.kind == VertexStep::arrays; });
  step_draws_.clear();
}

std::shared_ptr<const DisplayList> ListBuilder::finish() {
  if (has_lost_calls_) throw std::bad_alloc();
  compile_steps();
  return std::make_shared<const DisplayList>(std::move(list_));
}

void ListBuilder::compile_steps() {
  if (steps_.empty()) return;
  const size_t commands_before = list_.commands.size();
  try {
    compile_geometry(steps_, list_.commands);
  } catch (const std::bad_alloc&) {
    list_.commands.resize(commands_before);
    throw;
  }
  steps_.clear();
  step_draws_.clear();
}

}  // namespace telegl::state
