// Our own transcendental functions, made of the IR's operations, so that every executor gives the same bits.
#pragma once

#include "render-core/shader/ir/arithmetic.h"

namespace telegl::shader {

Float inverse_sqrt(Float x);
// What does not fit saturates, and NaN gives 0.
Int to_int(Float x);
Int to_unsigned(Float x);
Float unsigned_to_float(Int x);
Float trunc(Float x);
Float round_even(Float x);

Truth less_unsigned(Int a, Int b);
// By zero, it gives zero.
Int divide_unsigned(Int a, Int b);

// docs/shaders.md states their errors.
Float exp2(Float x);
Float log2(Float x);
Float exp(Float x);
Float log(Float x);
Float pow(Float x, Float y);
Float sin(Float x);
Float cos(Float x);
Float tan(Float x);
Float atan2(Float y, Float x);
Float atan(Float x);
Float asin(Float x);
Float acos(Float x);

}  // namespace telegl::shader
