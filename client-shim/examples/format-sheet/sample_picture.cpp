#include "client-shim/examples/format-sheet/sample_picture.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace telegl::examples {
namespace {

using Rgb = std::array<double, 3>;

// Positions run from 0 to 1, rightwards and downwards.
constexpr double sun_x = 0.62;
constexpr double sun_y = 0.45;
constexpr double soft_edge = 0.002;

// Rises smoothly from 0 where `value` is `from` to 1 where it is `to`.
double ramp(double from, double to, double value) {
  const double t = std::clamp((value - from) / (to - from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

Rgb mix(Rgb from, const Rgb& to, double share) {
  for (int channel = 0; channel < 3; ++channel) from[channel] = std::lerp(from[channel], to[channel], share);
  return from;
}

Rgb sky(double x, double y, double aspect) {
  const double from_sun = std::hypot((x - sun_x) * aspect, y - sun_y);
  Rgb color = mix({0.04, 0.22, 0.60}, {0.85, 0.30, 0.52}, ramp(0, 0.48, y));
  color = mix(color, {1.0, 0.62, 0.25}, ramp(0.3, 0.66, y));
  color = mix(color, {1.0, 0.82, 0.45}, 0.8 * std::exp(-from_sun * from_sun * 22));
  return mix(color, {1.0, 0.98, 0.86}, ramp(0.09 + soft_edge, 0.09 - soft_edge, from_sun));
}

Rgb landscape(double x, double y, double aspect) {
  Rgb color = sky(x, y, aspect);
  for (int ridge = 0; ridge < 4; ++ridge) {
    const double crest = 0.54 + 0.09 * ridge + 0.045 * std::sin(7 * x + 2.4 * ridge + 3.6) +
                         0.018 * std::sin(17 * x + 4.1 * ridge) + 0.005 * std::sin(43 * x + ridge);
    const Rgb rock = mix({0.56, 0.22, 0.46}, {0.01, 0.13, 0.22}, ridge / 3.0);
    const Rgb mist = mix({0.98, 0.56, 0.44}, {0.08, 0.58, 0.56}, ridge / 3.0);
    color = mix(color, mix(rock, mist, ramp(0, 0.22, y - crest)), ramp(-soft_edge, soft_edge, y - crest));
  }
  return color;
}

double opacity(double x, double y) {
  const double from_centre = std::cbrt(std::pow(std::abs(2 * x - 1), 3) + std::pow(std::abs(2 * y - 1), 3));
  return ramp(1.1, 0.62, from_centre);
}

uint8_t to_byte(double value) { return static_cast<uint8_t>(std::lround(value * 255)); }

}  // namespace

Picture sample_picture(Size size) {
  Picture picture(size);
  for (int row = 0; row < size.height; ++row) {
    for (int column = 0; column < size.width; ++column) {
      const double x = (column + 0.5) / size.width;
      const double y = (row + 0.5) / size.height;
      const auto [red, green, blue] = landscape(x, y, 1.0 * size.width / size.height);
      picture.at(column, row) = {to_byte(red), to_byte(green), to_byte(blue), to_byte(opacity(x, y))};
    }
  }
  return picture;
}

}  // namespace telegl::examples
