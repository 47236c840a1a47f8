// Keywords and reserved words (GLSL 3.30 §3.6, GLSL ES 3.00 §3.8).
#pragma once

#include "render-core/glsl/base/dialect.h"
#include "render-core/glsl/text/lexer.h"

namespace telegl::glsl {

// Tells keywords from identifiers. Fails at a reserved word or a stray byte.
void find_keywords(Tokens& tokens, const Dialect& dialect);

}  // namespace telegl::glsl
