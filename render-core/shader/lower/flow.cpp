#include "render-core/shader/lower/flow.h"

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
  build_.add(Op::guard, active_);
  ++depth_;
  Changes changes = changes_of(work);
  build_.add({Op::end_guard});
  active_ = outer;
  leave_region();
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
  for (const auto& [slot, outcome] : outcomes)
    set(slot, build_.add(Op::select, condition, outcome.first, outcome.second));
}

// A slot has two variables. One goes on changing in every lane, so that a counter stays uniform. The other
// keeps what each lane had when it left.
void Flow::repeat(std::span<const Slot> changed, const std::function<Value()>& iteration) {
  Values current, kept;
  for (const Slot slot : changed) {
    kept.push_back(build_.add(Op::variable, slots_[slot]));
    current.push_back(build_.add(Op::variable, slots_[slot]));
    set(slot, current.back());
  }
  const Value running = build_.add(Op::variable, build_.truth(true));
  build_.add({Op::loop});
  ++depth_;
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
  leave_region();
  if (depth_ > 0 && !kept.empty()) first_partial_ = std::min(first_partial_, kept.front());
}

// A region within another may have been skipped for an inactive lane's sake, which depends on the vector's
// width.
void Flow::leave_region() {
  if (--depth_ == 0) first_partial_ = UINT32_MAX;
  note_partial_values();
}

void Flow::note_partial_values() {
  if (depth_ > 0) first_partial_ = std::min(first_partial_, static_cast<Value>(build_.size()));
}

Value Flow::difference(Op direction, Value value) {
  const Value result = build_.add(direction, value);
  if (value < first_partial_) return result;
  const Value activity = build_.add(Op::bit_and, active_, build_.number(1));
  return build_.add(Op::bit_and, result,
                    build_.add(Op::equal, build_.add(direction, activity), build_.number(0)));
}

}  // namespace telegl::shader
