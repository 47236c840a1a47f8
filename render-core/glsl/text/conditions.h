// The integer expressions of #if and #line.
#pragma once

#include "render-core/glsl/text/lexer.h"

namespace telegl::glsl {

// How tightly a binary operator binds, from 1 for "||", or 0 for any other token. The language's are the
// same.
int precedence_of(const Token& token);

// Takes an expression from the front of `tokens`, whose macros have been expanded. A name that is left over
// is 0, or else an error unless "&&" or "||" skips it.
int32_t take_integer_expression(std::span<const Token>& tokens, const Token& directive, bool names_are_zero);

}  // namespace telegl::glsl
