// The values of numbers as they are written (GLSL 1.20 §4.1.3, §4.1.4).
#pragma once

#include "render-core/glsl/text/lexer.h"

namespace telegl::glsl {

bool is_integer_literal(const Token& number);
bool is_unsigned_literal(const Token& number);
// Up to 32 bits, of which the highest is the sign.
int32_t integer_of(const Token& number);
// What is too large is infinite, and what is too small is zero.
float float_of(const Token& number);

}  // namespace telegl::glsl
