// Edges between a routine's values, and the search along them.
#pragma once

#include <utility>
#include <vector>

#include "render-core/shader/ir/routine.h"

namespace telegl::shader {

class Edges {
 public:
  explicit Edges(size_t values) : newest_(values, none) { edges_.reserve(3 * values); }

  void add(Value from, Value to) { edges_.push_back({to, std::exchange(newest_[from], edges_.size())}); }

  // Whether each value is among `waiting`, or can be reached from one that is.
  std::vector<bool> reach(std::vector<Value> waiting) const {
    std::vector<bool> is_reached(newest_.size());
    while (!waiting.empty()) {
      const Value value = waiting.back();
      waiting.pop_back();
      if (is_reached[value]) continue;
      is_reached[value] = true;
      for (uint32_t edge = newest_[value]; edge != none; edge = edges_[edge].older)
        waiting.push_back(edges_[edge].to);
    }
    return is_reached;
  }

 private:
  static constexpr uint32_t none = UINT32_MAX;

  struct Edge {
    Value to;
    uint32_t older;
  };

  std::vector<uint32_t> newest_;
  std::vector<Edge> edges_;
};

}  // namespace telegl::shader
