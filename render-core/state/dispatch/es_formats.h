// The combinations of internal format, format and type that OpenGL ES takes for textures.
#pragma once

#include <optional>

#include "render-core/state/context/read_colors.h"

namespace telegl::state {

// Those that are left out may be any.
struct Combination {
  std::optional<GLenum> internal_format;
  std::optional<GLenum> format;
  std::optional<GLenum> type;
};

bool es_has(const Profile& profile, const Combination& wanted);

}  // namespace telegl::state
