// The APIs that one state machine serves.
#pragma once

#include <cstdint>

namespace telegl::state {

// Numbered as on the wire.
enum class Profile : uint8_t {
  standard,    // OpenGL 1.5 and every extension.
  strict_1_1,  // OpenGL 1.1 and ARB_imaging, to the letter of their manual pages.
  es_1_1,      // OpenGL ES 1.1, the common profile.
};

}  // namespace telegl::state
