// A random triangle, and what the specification says of its fragments, in double precision.
#pragma once

#include "canvas.h"

namespace telegl::state {

using Values = std::array<double, 4>;

inline constexpr int shaded_side = 64;

// A triangle in clip coordinates, whose corners fall on subpixels.
struct Triangle {
  Triangle(Random& random, int reach, float depth_spread) {
    const Color base = random.vector(0, 1);
    const float color_spread = random.among({0.03f, 1.f});
    for (Vertex& vertex : vertices) {
      const auto device = [&] {
        return static_cast<float>(random.below(8 * reach) - 4 * reach) / (2 * shaded_side);
      };
      const float w = 1 + std::floor(random.between(0, depth_spread) * 256) / 256;
      vertex = {{device() * w, device() * w, random.between(-w, w), w}, base, random.vector(-1.5, 1.5)};
      for (float& channel : vertex.color)
        channel = std::clamp(channel + random.between(-color_spread, color_spread), 0.f, 1.f);
      vertex.coordinates[3] = 1;
    }
  }

  // Equation 3.8, or without its divisions by w.
  Values at(double x, double y, Vector4 Vertex::*attribute, bool has_perspective = true) const {
    Values sum{};
    double total = 0;
    for (size_t n = 0; n < 3; ++n) {
      const auto offset = [&](size_t other, size_t axis) {
        const Vector4& p = vertices[(n + other) % 3].position;
        return (double{p[axis]} / p[3] + 1) * shaded_side / 2 - (axis == 0 ? x : y);
      };
      const double weight = (offset(1, 0) * offset(2, 1) - offset(2, 0) * offset(1, 1)) /
                            (has_perspective ? vertices[n].position[3] : 1);
      for (size_t i = 0; i < 4; ++i) sum[i] += weight * (vertices[n].*attribute)[i];
      total += weight;
    }
    for (double& value : sum) value /= total;
    return sum;
  }

  std::vector<Vertex> vertices{3};
};

// The worst difference from `expected` among the pixels that `covered` counts, in steps of a byte.
double worst_error(const std::vector<uint32_t>& colors, const std::vector<uint32_t>& covered,
                   const auto& expected) {
  double worst = 0;
  for (int i = 0; i < shaded_side * shaded_side; ++i) {
    if (covered[i] == 0) continue;
    const Values values = expected(i % shaded_side + 0.5, std::floor(i / double{shaded_side}) + 0.5);
    for (size_t channel = 0; channel < 4; ++channel)
      worst = std::max(
          worst, std::abs((colors[i] >> (8 * channel) & 0xFF) - 255 * std::clamp(values[channel], 0.0, 1.0)));
  }
  return worst;
}

}  // namespace telegl::state
