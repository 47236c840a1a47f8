// The imaging subset in doubles, a whole image at a time, as OpenGL 1.5 §3.6.3 and §3.6.5 state it.
//
// A look-up too near the middle of two entries has no one right answer in floats. It gives NaN, which spreads
// to all that depends on it.
#pragma once

#include <GL/gl.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace telegl::test::imaging {

using Rgba = std::array<double, 4>;
using Floats = std::array<float, 4>;

struct Picture {
  int width = 0;
  int height = 0;
  std::vector<Rgba> pixels = std::vector<Rgba>(static_cast<size_t>(width) * height);

  Rgba& at(int x, int y) { return pixels.at(static_cast<size_t>(y) * width + x); }
  const Rgba& at(int x, int y) const { return pixels.at(static_cast<size_t>(y) * width + x); }
};

struct Linear {
  Floats scale{1, 1, 1, 1};
  Floats bias{};

  double operator()(double value, int channel) const { return value * scale[channel] + bias[channel]; }
};

// Tables 3.13 and 3.14: the component that acts on each of R, G, B and A, or -1 for none.
struct Format {
  GLenum name;
  std::array<int, 4> components;
  int bits;
};

inline constexpr Format formats[] = {
    {GL_RGBA, {0, 1, 2, 3}, 8},         {GL_RGBA16, {0, 1, 2, 3}, 16},
    {GL_RGB5, {0, 1, 2, -1}, 5},        {GL_ALPHA12, {-1, -1, -1, 3}, 12},
    {GL_LUMINANCE, {0, 0, 0, -1}, 8},   {GL_LUMINANCE16_ALPHA16, {0, 0, 0, 3}, 16},
    {GL_INTENSITY12, {0, 0, 0, 0}, 12},
};

struct Table {
  Format format;
  Linear definition;
  std::vector<Floats> entries;
};

struct Filter {
  GLenum target;
  Format format;
  Linear definition;
  int width;
  int height;
  std::vector<Floats> weights;  // A separable filter's row, and then its column.
  GLenum border_mode;
  Floats border_color;

  double weight(int x, int y, int component) const {
    const auto at = [&](int index) { return definition(weights.at(index)[component], component); };
    return target == GL_SEPARABLE_2D ? at(x) * at(width + y) : at(y * width + x);
  }
};

struct Chain {
  Linear first;
  std::array<std::optional<Table>, 3> tables;
  std::optional<Filter> filter;
  Linear post_convolution;
  std::array<float, 16> matrix{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  Linear post_matrix;
};

inline double nearest_entry(double value, double last) {
  const double place = std::clamp(value, 0.0, 1.0) * last;
  return std::abs(place - std::floor(place) - 0.5) < 1e-3 ? NAN : std::round(place);
}

inline void apply(const Linear& step, Picture& picture) {
  for (Rgba& pixel : picture.pixels)
    for (int channel = 0; channel < 4; ++channel) pixel[channel] = step(pixel[channel], channel);
}

inline void apply(const std::optional<Table>& table, Picture& picture) {
  if (!table) return;
  const double levels = (1 << table->format.bits) - 1;
  for (Rgba& pixel : picture.pixels) {
    for (int channel = 0; channel < 4; ++channel) {
      const int component = table->format.components[channel];
      if (component < 0) continue;
      const double entry = nearest_entry(pixel[channel], static_cast<double>(table->entries.size() - 1));
      pixel[channel] = entry;
      if (std::isnan(entry)) continue;
      const double given =
          table->definition(table->entries[static_cast<size_t>(entry)][component], component);
      pixel[channel] = std::round(std::clamp(given, 0.0, 1.0) * levels) / levels;
    }
  }
}

inline Picture convolved(const Filter& filter, const Picture& source) {
  const bool reduces = filter.border_mode == GL_REDUCE;
  Picture result{std::max(source.width - (reduces ? filter.width - 1 : 0), 0),
                 std::max(source.height - (reduces ? filter.height - 1 : 0), 0)};
  const auto sample = [&](int x, int y, int channel) -> double {
    x -= reduces ? 0 : filter.width / 2;
    y -= reduces ? 0 : filter.height / 2;
    const int near_x = std::clamp(x, 0, source.width - 1), near_y = std::clamp(y, 0, source.height - 1);
    if (filter.border_mode == GL_CONSTANT_BORDER && (near_x != x || near_y != y))
      return filter.border_color[channel];
    return source.at(near_x, near_y)[channel];
  };
  for (int y = 0; y < result.height; ++y) {
    for (int x = 0; x < result.width; ++x) {
      for (int channel = 0; channel < 4; ++channel) {
        const int component = filter.format.components[channel];
        double& sum = result.at(x, y)[channel];
        if (component < 0) sum = sample(x + filter.width / 2, y + filter.height / 2, channel);
        for (int m = 0; component >= 0 && m < filter.height; ++m)
          for (int n = 0; n < filter.width; ++n)
            sum += sample(x + n, y + m, channel) * filter.weight(n, m, component);
      }
    }
  }
  return result;
}

// What reaches the histogram. It is not clamped.
inline Picture result_of(const Chain& chain, Picture picture, int dimensions) {
  apply(chain.first, picture);
  apply(chain.tables[0], picture);
  if (chain.filter && (chain.filter->target == GL_CONVOLUTION_1D ? 1 : 2) == dimensions) {
    picture = convolved(*chain.filter, picture);
    apply(chain.post_convolution, picture);
  }
  apply(chain.tables[1], picture);
  for (Rgba& pixel : picture.pixels) {
    const Rgba before = std::exchange(pixel, {});
    for (int index = 0; index < 16; ++index) pixel[index % 4] += chain.matrix[index] * before[index / 4];
  }
  apply(chain.post_matrix, picture);
  apply(chain.tables[2], picture);
  return picture;
}

}  // namespace telegl::test::imaging
