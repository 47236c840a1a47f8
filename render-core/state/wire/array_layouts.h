// Checks the size and type of a vertex array, as a program gives them and as a draw's plan repeats them.
#pragma once

#include "render-core/state/api/profile.h"
#include "render-core/state/api/result.h"
#include "render-core/state/vertices/vertex.h"

namespace telegl::state {

// What a generic attribute makes of integers. The others have no choice.
enum class IntegerUse : uint8_t { number, fraction, integer };

struct ArrayFormat {
  int size;  // Or GL_BGRA.
  GLenum type;
  IntegerUse use = IntegerUse::number;
};

// Refuses what no profile has for the attribute. The stride is that of a tight array.
Result<AttributeArray> array_layout(Attribute attribute, const ArrayFormat& format);
// The same, for what `profile` has.
Result<AttributeArray> array_layout(Attribute attribute, const ArrayFormat& format, const Profile& profile);

}  // namespace telegl::state
