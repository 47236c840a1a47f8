// Carries out the directives of GLSL 3.30 §3.3 and GLSL ES 3.00 §3.5.
#pragma once

#include "render-core/glsl/base/dialect.h"
#include "render-core/glsl/text/lexer.h"

namespace telegl::glsl {

struct Preprocessed {
  Tokens tokens;    // The last is of the kind `end`.
  Dialect dialect;  // With the extensions that are enabled at the end.
  bool makes_outputs_invariant = false;
};

Preprocessed preprocess(std::string_view source, Stage stage, const Environment& environment,
                        Spellings& spellings, InfoLog& log);

}  // namespace telegl::glsl
