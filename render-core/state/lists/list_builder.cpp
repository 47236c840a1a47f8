#include "render-core/state/objects/display_list.h"

#include "render-core/state/context/context.h"
#include "render-core/state/lists/geometry.h"

namespace telegl::state {
namespace {

// A list without vertices only changes state and raises errors. For that it needs each attribute's last
// value, and one of each run of like primitives. Dropping the rest keeps the steps few, however long the
// list.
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
  count_call(0);
  const auto keep = [&] { add({.given = given}); };
  try {
    keep();
  } catch (const std::bad_alloc&) {
    recover_from_lack_of_memory(std::cref(keep));
  }
  if (executes_) gl.apply(given);
}

void ListBuilder::count_call(uint16_t opcode) {
  work_with_call_ = ++list_.work;
  steps_before_call_ = steps_.size();
  opcode_ = opcode;
}

void ListBuilder::add(const VertexStep& step) {
  if (has_lost_calls_) return;
  if (keeps_vertices_) return steps_.push_back(step);
  if (step.is_vertex()) return;
  steps_.push_back(step);
  if (steps_.size() == steps_.capacity()) drop_redundant_steps(steps_);
}

void ListBuilder::add(ListRecord record) {
  if (has_lost_calls_) return;
  compile_steps();
  list_.records.push_back(std::move(record));
}

void ListBuilder::add_array_draw(StoredDraw draw, uint64_t elements) {
  // Merging saves the cost of a draw, and makes floats of every attribute.
  constexpr uint64_t most_to_merge = 1024;
  list_.work += elements;
  if (has_lost_calls_) return;
  if (elements > most_to_merge) return add(ArrayDrawRecord{opcode_, CompiledDraw(std::move(draw))});
  if (!keeps_vertices_ || draw.runs.empty()) return add({.kind = VertexStep::arrays});
  step_draws_.emplace_back(std::move(draw));
  add({.kind = VertexStep::arrays, .draw = static_cast<uint32_t>(step_draws_.size() - 1)});
}

void ListBuilder::recover_from_lack_of_memory(const std::function<void()>& again) {
  steps_.resize(std::min(steps_.size(), steps_before_call_));
  list_.work = work_with_call_;
  drop_vertices();
  try {
    again();
  } catch (const std::bad_alloc&) {
    has_lost_calls_ = true;
    list_.records.clear();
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
  const size_t records_before = list_.records.size();
  try {
    compile_geometry(steps_, step_draws_, list_.records);
  } catch (const std::bad_alloc&) {
    list_.records.resize(records_before);
    throw;
  }
  steps_.clear();
  step_draws_.clear();
}

}  // namespace telegl::state
