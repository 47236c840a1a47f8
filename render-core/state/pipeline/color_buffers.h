// Which colour buffers drawing and reading use (OpenGL 1.5 §4.2.1).
#pragma once

#include <GL/gl.h>

#include <array>

#include "render-core/state/api/limits.h"

namespace telegl::state {

// A choice among a framebuffer's colour buffers, as glDrawBuffer and glReadBuffer make it.
struct ColorBuffers {
  static constexpr int front = 0;  // A surface's places in Framebuffer::colors.
  static constexpr int back = 1;

  GLenum name = GL_FRONT;        // As the program gave it, for queries.
  uint32_t chosen = 1 << front;  // A bit for each place. Reading takes the first.
  std::array<GLenum, limits::draw_buffers - 1> further_names{};  // From glDrawBuffers.

  // The places to which a fragment's colour of that number goes.
  constexpr uint32_t chosen_for(size_t color) const {
    const GLenum given = color == 0 ? name : further_names.at(color - 1);
    if (given == GL_NONE) return 0;
    if (given >= GL_COLOR_ATTACHMENT0) return 1u << (given - GL_COLOR_ATTACHMENT0);
    return given == GL_FRONT_LEFT ? 1 << front : given == GL_BACK_LEFT ? 1 << back : chosen;
  }
};

}  // namespace telegl::state
