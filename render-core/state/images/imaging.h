// The state of the imaging subset, and what it asks of one transfer (OpenGL 1.5 §3.6.3, §3.6.5).
#pragma once

#include <GL/gl.h>

#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "render-core/maths/matrix.h"
#include "render-core/maths/rect.h"
#include "render-core/state/api/limits.h"
#include "render-core/state/images/pixel_format.h"
#include "render-core/state/images/pixel_transfer.h"

namespace telegl {

// Both are in the order of GL's names for them.
enum TablePlace : uint8_t { before_convolution, after_convolution, after_color_matrix };
enum FilterKind : uint8_t { filter_1d, filter_2d, separable_filter };

// The internal format of a table, a filter or statistics.
struct ImagingFormat {
  GLenum name = GL_RGBA;
  PixelFormat pixel;  // Of no bits until something has been defined.

  bool holds(int channel) const { return pixel.bits == 0 ? name == GL_RGBA : pixel.fields[channel].bits > 0; }
  // The component that acts on a channel of an image, or -1 if that passes unchanged (tables 3.13, 3.14).
  int component_for(int channel) const {
    if (pixel.base == BaseFormat::intensity || (pixel.is_luminance() && channel != alpha)) return red;
    return holds(channel) ? channel : -1;
  }
};

struct ColorTable {
  ImagingFormat format;
  int width = 0;
  std::array<std::vector<float>, 4> maps;  // For each channel of an image. Empty if it passes unchanged.
};

struct ConvolutionFilter {
  ImagingFormat format;
  Size size;
  std::vector<Color> weights;  // Row by row, or a separable filter's row and then its column.

  Point center() const { return {size.width / 2, size.height / 2}; }
  // For a channel of an image, in the `part` of the weights that starts at `first`. A channel that the filter
  // leaves alone comes from the pixel under its centre.
  float weight(int first, Size part, Point at, int channel) const {
    const int component = format.component_for(channel);
    if (component < 0) return at.x == part.width / 2 && at.y == part.height / 2 ? 1 : 0;
    return weights[first + at.y * part.width + at.x][component];
  }
};

enum class BorderMode : GLenum {
  reduce = GL_REDUCE,
  constant = GL_CONSTANT_BORDER,
  replicate = GL_REPLICATE_BORDER,
};

struct ConvolutionModes {
  bool enabled = false;
  ScaleAndBias definition;  // Applied to a filter as it is defined.
  BorderMode border_mode = BorderMode::reduce;
  Color border_color{};
};

// Statistics are mutable, since a transfer that only reads the context still adds to them.
struct Histogram {
  using Counts = std::array<uint32_t, 4>;

  ImagingFormat format;
  int width = 0;
  bool sink = false;
  mutable std::vector<Counts> counts;
};

struct Extremes {
  static constexpr float largest = std::numeric_limits<float>::max();

  Color least{largest, largest, largest, largest};
  Color greatest{-largest, -largest, -largest, -largest};
};

struct Minmax {
  ImagingFormat format;
  bool sink = false;
  mutable Extremes extremes;
};

// The steps of figure 3.7 that are in force for one transfer, in order. Null for those that are not.
struct Imaging {
  std::array<const ColorTable*, 3> tables{};
  const ConvolutionFilter* filter = nullptr;
  bool separable = false;
  ConvolutionModes convolution;
  const ScaleAndBias* post_convolution = nullptr;
  const Matrix* matrix = nullptr;
  const ScaleAndBias* post_matrix = nullptr;
  const Histogram* histogram = nullptr;
  const Minmax* minmax = nullptr;

  bool gathers_statistics() const { return histogram || minmax; }
  // Whether pixels are discarded once they have been counted.
  bool sinks() const { return (histogram && histogram->sink) || (minmax && minmax->sink); }
  bool does_anything() const {
    return tables != decltype(tables){} || filter || matrix || post_matrix || gathers_statistics();
  }
  // A negative size stays as it is, to be refused.
  Size result_size(Size source) const;
  // The source pixel under the filter's first weight, for a pixel of the result.
  Point first_sample(Point result) const {
    if (convolution.border_mode == BorderMode::reduce) return result;
    return {result.x - filter->center().x, result.y - filter->center().y};
  }
};

namespace state {

// What GL_PIXEL_MODE_BIT saves.
struct ImagingModes {
  std::array<bool, 3> tables_enabled{};
  std::array<ScaleAndBias, 3> table_definitions;  // Applied to entries as they are defined.
  std::array<ConvolutionModes, 3> convolutions;
  ScaleAndBias post_convolution;
  ScaleAndBias post_matrix;
  bool histogram_enabled = false;
  bool minmax_enabled = false;
};

// What glPushAttrib does not save. In the shim, entries, weights and statistics keep their first values.
struct ImagingTables {
  std::array<ColorTable, 3> colors;
  std::array<ColorTable, 3> proxy_colors;
  std::array<ConvolutionFilter, 3> filters;
  MatrixStack matrices{limits::color_stack_depth};
  Histogram histogram;
  Histogram proxy_histogram;
  Minmax minmax;
};

constexpr bool is_imaging_proxy(GLenum target) {
  return target - GL_PROXY_COLOR_TABLE < 3 || target == GL_PROXY_HISTOGRAM;
}

}  // namespace state
}  // namespace telegl
