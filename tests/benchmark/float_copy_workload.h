// Copies from a framebuffer object of floats, full of noise, to a texture.
#pragma once

#include <GL/gl.h>

#include <array>

#include "tests/benchmark/scene.h"

namespace telegl::benchmark {

struct FloatCopy {
  GLenum source;  // The internal formats.
  GLenum destination;
  // How far a channel may be from its source, whose values lie between 0 and 1. Negative if it is not kept.
  std::array<float, 4> tolerance{};
  Size size{1024, 1024};
};

std::unique_ptr<Workload> make_float_copy_workload(Size source, const FloatCopy& copy);

}  // namespace telegl::benchmark
