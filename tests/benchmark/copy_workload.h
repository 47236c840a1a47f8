// Copies from a framebuffer full of noise to a texture, and the memcpy that is their limit.
#pragma once

#include <GL/gl.h>

#include <array>

#include "tests/benchmark/scene.h"

namespace telegl::benchmark {

struct TextureFormat {
  GLenum name;
  // As glGetTexImage returns them, with luminance in red.
  std::array<int, 4> bits;

  int bytes_per_texel() const { return (bits[0] + bits[1] + bits[2] + bits[3]) / 8; }
};

struct ScaleAndBias {
  std::array<float, 4> scale{1, 1, 1, 1};
  std::array<float, 4> bias{};
};

struct Copy {
  TextureFormat format;
  Size size{1024, 1024};
  bool sub_image = false;
  ScaleAndBias transfer;
};

std::unique_ptr<Workload> make_copy_workload(Size surface, const Copy& copy);

// Moves the rows that the same steps of a copy would read, with nothing but memcpy.
class MemoryCopy {
 public:
  MemoryCopy(Size surface, Size copied);

  // Each thread has its own share of the rows, and waits for no other between steps.
  void run(int steps, int threads);

 private:
  examples::Picture source_;
  examples::Picture destination_;
};

}  // namespace telegl::benchmark
