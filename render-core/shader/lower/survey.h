// What a piece of a shader may do, with the functions that it calls. A loop needs to know before its body is
// lowered.
#pragma once

#include <set>

#include "render-core/glsl/link/program.h"

namespace telegl::shader {

struct Survey {
  std::vector<const glsl::Variable*> written;  // In the order of the text, each once.
  bool returns = false;
  bool discards = false;
  bool emits = false;  // A vertex, or the end of a primitive.
  bool calls = false;
  size_t size = 0;  // In expressions.
};

class Surveys {
 public:
  explicit Surveys(const glsl::LinkedStage& stage) : stage_(stage) {}

  const Survey& of(const glsl::Statement& statement);

 private:
  struct Walk;

  const glsl::LinkedStage& stage_;
  std::unordered_map<const glsl::Statement*, Survey> known_;
};

}  // namespace telegl::shader
