// A shader's branches and loops, as guards, masks and selects. Variables are slots, which hold their latest
// values.
#pragma once

#include <functional>
#include <set>

#include "render-core/shader/ir/builder.h"

namespace telegl::shader {

using Slot = uint32_t;
using Values = std::vector<Value>;

class Flow {
 public:
  explicit Flow(Builder& build) : build_(build), active_(build.truth(true)) {}

  // Slots are a stack. This frees those that are added while it lasts.
  class Scope {
   public:
    explicit Scope(Flow& flow) : flow_(flow), size_(flow.slots_.size()) {}
    Scope(const Scope&) = delete;
    ~Scope() { flow_.slots_.resize(size_); }

   private:
    Flow& flow_;
    size_t size_;
  };

  // Returns the first.
  Slot add_slots(std::span<const Value> values);
  Slot add_slot(Value value) { return add_slots({&value, 1}); }
  size_t slot_count() const { return slots_.size(); }
  Value operator[](Slot slot) const { return slots_[slot]; }
  void set(Slot slot, Value value);

  // The lanes that the shader's own control flow has brought here.
  Value active() const { return active_; }

  void branch(Value condition, const std::function<void()>& if_true,
              const std::function<void()>& if_false = {});
  // What `compute` gives where the condition holds, and elsewhere `otherwise`.
  Values where(Value condition, const std::function<Values()>& compute, const Values& otherwise);
  // Runs `iteration` until it returns false, for each lane. It sets no slot from before but those of
  // `changed`.
  void repeat(std::span<const Slot> changed, const std::function<Value()>& iteration);
  // Runs `trial`, and then gives the slots back their values.
  void rehearse(const std::function<void()>& trial) { changes_of(trial); }

  // Between a lane and its neighbour. It is 0 where the neighbour's value could be anything.
  Value difference(Op direction, Value value);

 private:
  using Changes = std::vector<std::pair<Slot, Value>>;  // In the order of the slots.

  Changes changes_of(const std::function<void()>& work);
  Changes run_guarded(Value condition, const std::function<void()>& work);
  void enter_region();
  bool is_partial(Value value);

  Builder& build_;
  Values slots_;
  Changes journal_;  // What each slot held before it was set.
  Value active_;
  int depth_ = 0;
  Value outermost_region_ = 0;
  // For the instructions from there on, as far as has been asked.
  std::vector<bool> is_partial_;
  std::set<Value> merged_;
};

}  // namespace telegl::shader
