#include "render-core/state/vertices/evaluator.h"

namespace telegl::state {

std::array<std::array<EvaluatorMap, evaluator_targets.size()>, 2> initial_evaluator_maps() {
  const PerAttribute<Vector4> values = initial_attributes();
  std::array<EvaluatorMap, evaluator_targets.size()> maps;
  for (size_t i = 0; i < maps.size(); ++i) maps[i].points = {values[evaluator_targets[i].attribute]};
  return {maps, maps};
}

}  // namespace telegl::state
