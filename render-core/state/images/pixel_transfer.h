// The arithmetic that glPixelTransfer and glPixelMap ask of every pixel transfer (OpenGL 1.5 §3.6.5).
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace telegl {

using Color = std::array<float, 4>;

struct ScaleAndBias {
  Color scale{1, 1, 1, 1};
  Color bias{};
  bool operator==(const ScaleAndBias&) const = default;
};

// The modes, which glPushAttrib saves.
struct PixelTransfer {
  ScaleAndBias color;
  float depth_scale = 1;
  float depth_bias = 0;
  int index_shift = 0;
  int index_offset = 0;
  bool map_color = false;
  bool map_stencil = false;
};

// The tables. None is empty, those looked up by an index have 2^n entries, and colours lie in [0, 1].
struct PixelMaps {
  std::vector<double> index_to_index{0};
  std::vector<double> stencil_to_stencil{0};
  std::array<std::vector<float>, 4> index_to_color{{{0}, {0}, {0}, {0}}};
  std::array<std::vector<float>, 4> color_to_color{{{0}, {0}, {0}, {0}}};
};

struct PixelOperations {
  PixelTransfer modes;
  PixelMaps maps;
};

}  // namespace telegl
