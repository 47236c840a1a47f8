// Evaluators' maps and grids, and the vertices that they make (OpenGL 1.5 §5.1).
#pragma once

#include <vector>

#include "render-core/state/vertices/vertex.h"

namespace telegl::state {

struct EvaluatorTarget {
  Attribute attribute;
  int components;
};

// Table 5.1, in the order of the names. Of two for the same attribute, the later wins.
inline constexpr std::array<EvaluatorTarget, 9> evaluator_targets{{{Attribute::color, 4},
                                                                   {Attribute::color_index, 1},
                                                                   {Attribute::normal, 3},
                                                                   {texture_coordinate(0), 1},
                                                                   {texture_coordinate(0), 2},
                                                                   {texture_coordinate(0), 3},
                                                                   {texture_coordinate(0), 4},
                                                                   {Attribute::position, 3},
                                                                   {Attribute::position, 4}}};

// One direction of a map, with its order, or of a grid, with its number of steps.
struct EvaluatorAxis {
  int count = 1;
  float from = 0;
  float to = 1;

  // The last point is exactly `to`.
  float grid_point(int64_t i) const {
    return i == count ? to : static_cast<float>(i) * ((to - from) / count) + from;
  }
};

// A one-dimensional map has order 1 along v.
struct EvaluatorMap {
  EvaluatorAxis u;
  EvaluatorAxis v;
  std::vector<Vector4> points;  // With v varying fastest.
};

// By the number of dimensions less one, and by target.
std::array<std::array<EvaluatorMap, evaluator_targets.size()>, 2> initial_evaluator_maps();

// What GL_EVAL_BIT saves.
struct EvaluatorState {
  std::array<std::array<bool, evaluator_targets.size()>, 2> enabled{};
  bool auto_normal = false;
  EvaluatorAxis grid1;
  EvaluatorAxis grid2_u;
  EvaluatorAxis grid2_v;
};

}  // namespace telegl::state
