#include "render-core/shader/ir/flow.h"

#include <algorithm>
#include <map>
#include <utility>

namespace telegl::shader {

Slot Flow::add_slots(std::span<const Value> values) {
  slots_.insert(slots_.end(), values.begin(), values.end());
  return static_cast<Slot>(slots_.size() - values.size());
}

void Flow::set(Slot slot, Value value) { journal_.emplace_back(slot, std::exchange(slots_[slot], value)); }

Flow::Changes Flow::changes_of(const std::function<void()>& work) {
  const size_t mark = journal_.size();
  {
    const Scope scope(*this);
    work();
  }
  std::map<Slot, Value> latest;
  for (; journal_.size() > mark; journal_.pop_back()) {
    const auto [slot, before] = journal_.back();
    if (slot < slots_.size()) latest.try_emplace(slot, std::exchange(slots_[slot], before));
  }
  return {latest.begin(), latest.end()};
}

Flow::Changes Flow::run_guarded(Value condition, const std::function<void()>& work) {
  const Value outer = std::exchange(active_, build_.add(Op::bit_and, active_, condition));
  enter_region();
  build_.add(Op::guard, active_);
  Changes changes = changes_of(work);
  build_.add({Op::end_guard});
  active_ = outer;
  --depth_;
  return changes;
}

void Flow::branch(Value condition, const std::function<void()>& if_true,
                  const std::function<void()>& if_false) {
  if (build_.is(condition, true)) return if_true();
  if (build_.is(condition, false)) return if_false ? if_false() : void();
  std::map<Slot, std::pair<Value, Value>> outcomes;
  for (const auto& [slot, value] : run_guarded(condition, if_true)) outcomes[slot] = {value, slots_[slot]};
  if (if_false)
    for (const auto& [slot, value] : run_guarded(build_.negation(condition), if_false))
      outcomes.try_emplace(slot, slots_[slot], value).first->second.second = value;
  for (const auto& [slot, outcome] : outcomes) {
    set(slot, build_.add(Op::select, condition, outcome.first, outcome.second));
    if (depth_ > 0) merged_.insert(slots_[slot]);
  }
}

Values Flow::where(Value condition, const std::function<Values()>& compute, const Values& otherwise) {
  const Scope scope(*this);
  const Slot first = add_slots(otherwise);
  branch(condition, [&] {
    for (Slot slot = first; const Value value : compute()) set(slot++, value);
  });
  return {slots_.begin() + first, slots_.end()};
}

// A slot has two variables. One goes on changing in every lane, so that a counter stays uniform. The other
// keeps what each lane had when it left.
void Flow::repeat(std::span<const Slot> changed, const std::function<Value()>& iteration) {
  enter_region();
  Values current, kept;
  for (const Slot slot : changed) {
    kept.push_back(build_.add(Op::variable, slots_[slot]));
    current.push_back(build_.add(Op::variable, slots_[slot]));
    set(slot, current.back());
  }
  const Value running = build_.add(Op::variable, build_.truth(true));
  build_.add({Op::loop});
  const Value outer = std::exchange(active_, build_.add(Op::bit_and, active_, running));
  const Value goes_on = iteration();

  std::vector<std::pair<Value, Value>> assignments{{running, build_.add(Op::bit_and, running, goes_on)}};
  for (size_t i = 0; i < changed.size(); ++i) {
    assignments.emplace_back(current[i], slots_[changed[i]]);
    assignments.emplace_back(kept[i], build_.add(Op::select, running, slots_[changed[i]], kept[i]));
    set(changed[i], kept[i]);
  }
  build_.close_loop(std::move(assignments), running, outer);
  active_ = outer;
  --depth_;
}

void Flow::enter_region() {
  if (depth_++ > 0) return;
  outermost_region_ = static_cast<Value>(build_.size());
  is_partial_.clear(), merged_.clear();
}

// Whether an inactive lane may hold anything. Stores pass such lanes by, and whether a region
// within another runs for them depends on the rest of the vector, and so on its width.
bool Flow::is_partial(Value value) {
  const auto known = [&](Value earlier) {
    return earlier >= outermost_region_ && is_partial_[earlier - outermost_region_];
  };
  if (depth_ == 0) return false;
  for (Value next = outermost_region_ + is_partial_.size(); next <= value; ++next) {
    const Op op = build_[next].op;
    is_partial_.push_back(op == Op::variable || op == Op::load_private || merged_.contains(next) ||
                          std::ranges::any_of(build_[next].used(), known));
  }
  return known(value);
}

Value Flow::difference(Op direction, Value value) {
  const Value result = build_.add(direction, value);
  if (!is_partial(value)) return result;
  const Value activity = build_.add(Op::bit_and, active_, build_.number(1));
  return build_.add(Op::bit_and, result,
                    build_.add(Op::equal, build_.add(direction, activity), build_.number(0)));
}

}  // namespace telegl::shader
