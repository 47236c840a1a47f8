// Defining and querying convolution filters (OpenGL 1.5 §3.6.3, §6.1.8).
#include "render-core/state/calls/imaging/entries.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<size_t> filter_kind(GLenum target) {
  if (target - GL_CONVOLUTION_1D > separable_filter) return not_accepted("target", target);
  return target - GL_CONVOLUTION_1D;
}

// It has no weights yet. Each call defines one `kind` of filter, which `target` must name.
Result<ConvolutionFilter> describe_filter(FilterKind kind, GLenum target, GLenum internal_format, Size size) {
  if (TRY(filter_kind(target)) != kind) return not_accepted("target", target);
  const ImagingFormat format = TRY(imaging_format(internal_format));
  if (std::min(size.width, size.height) < 0 || std::max(size.width, size.height) > limits::filter_size)
    return invalid_value("size {} is not from 0 to {} a side", size, limits::filter_size);
  return ConvolutionFilter{format, size};
}

Result<> define_filter(Context& gl, FilterKind kind, GLenum target, GLenum internal_format, Size size,
                       GLenum format, GLenum type, Pixels pixels) {
  ConvolutionFilter filter = TRY(describe_filter(kind, target, internal_format, size));
  const ImageLayout layout{size, TRY(color_format(gl, format, type))};
  filter.weights = given_entries(gl, layout, pixels, gl.imaging_modes.convolutions[kind].definition);
  gl.imaging.filters[kind] = std::move(filter);
  return {};
}

Result<> copy_filter(Context& gl, FilterKind kind, GLenum target, GLenum internal_format,
                     const Rect& source) {
  ConvolutionFilter filter = TRY(describe_filter(kind, target, internal_format, source.size));
  filter.weights = TRY(copied_entries(gl, source, gl.imaging_modes.convolutions[kind].definition));
  gl.imaging.filters[kind] = std::move(filter);
  return {};
}

// Part 0 of a separable filter is its row, and any other its column.
std::span<Color> separable_part(ConvolutionFilter& filter, uint32_t part) {
  const std::span weights(filter.weights);
  return part == 0 ? weights.first(filter.size.width) : weights.last(filter.size.height);
}

}  // namespace

ImageLayout sizes::filter_layout(Size size, GLenum format, GLenum type) {
  if (std::max(size.width, size.height) > limits::filter_size) return {};
  return image_layout(size, format, type);
}

Result<> convolution_filter_1d(Context& gl, GLenum target, GLenum internal_format, int width, GLenum format,
                               GLenum type, Pixels pixels) {
  return define_filter(gl, filter_1d, target, internal_format, {width, 1}, format, type, pixels);
}

Result<> convolution_filter_2d(Context& gl, GLenum target, GLenum internal_format, int width, int height,
                               GLenum format, GLenum type, Pixels pixels) {
  return define_filter(gl, filter_2d, target, internal_format, {width, height}, format, type, pixels);
}

Result<> copy_convolution_filter_1d(Context& gl, GLenum target, GLenum internal_format, int x, int y,
                                    int width) {
  return copy_filter(gl, filter_1d, target, internal_format, {{x, y}, {width, 1}});
}

Result<> copy_convolution_filter_2d(Context& gl, GLenum target, GLenum internal_format, int x, int y,
                                    int width, int height) {
  return copy_filter(gl, filter_2d, target, internal_format, {{x, y}, {width, height}});
}

Result<> separable_filter_2d(Context& gl, GLenum target, GLenum internal_format, int width, int height,
                             GLenum format, GLenum type, uint32_t part, Pixels pixels) {
  ConvolutionFilter filter = TRY(describe_filter(separable_filter, target, internal_format, {width, height}));
  const ImageLayout layout{{part == 0 ? width : height, 1}, TRY(color_format(gl, format, type))};
  ConvolutionFilter& current = gl.imaging.filters[separable_filter];
  filter.weights = current.weights;  // It may hold the other part.
  filter.weights.resize(width + height);
  std::ranges::copy(
      given_entries(gl, layout, pixels, gl.imaging_modes.convolutions[separable_filter].definition),
      separable_part(filter, part).begin());
  current = std::move(filter);
  return {};
}

Result<> convolution_parameter(Context& gl, GLenum target, GLenum pname, const Parameters& value) {
  using enum BorderMode;
  ConvolutionModes& modes = gl.imaging_modes.convolutions[TRY(filter_kind(target))];
  switch (pname) {
    case GL_CONVOLUTION_FILTER_SCALE: modes.definition.scale = value.vector(); break;
    case GL_CONVOLUTION_FILTER_BIAS: modes.definition.bias = value.vector(); break;
    case GL_CONVOLUTION_BORDER_COLOR: modes.border_color = value.color(); break;
    case GL_CONVOLUTION_BORDER_MODE:
      modes.border_mode = TRY(one_of("border mode", value.name(), {reduce, constant, replicate}));
      break;
    default: return not_accepted("pname", pname);
  }
  return {};
}

Result<ImageLayout> get_convolution_filter(Context& gl, GLenum target, GLenum format, GLenum type) {
  if (target == GL_SEPARABLE_2D) return not_accepted("target", target);
  const ConvolutionFilter& filter = gl.imaging.filters[TRY(filter_kind(target))];
  return read_entries(gl, filter.weights, filter.size, filter.format, format, type);
}

Result<ImageLayout> get_separable_filter(Context& gl, GLenum target, GLenum format, GLenum type,
                                         uint32_t part) {
  if (target != GL_SEPARABLE_2D) return not_accepted("target", target);
  ConvolutionFilter& filter = gl.imaging.filters[separable_filter];
  const std::span<const Color> weights = separable_part(filter, part);
  return read_entries(gl, weights, {static_cast<int>(weights.size()), 1}, filter.format, format, type);
}

Result<Values> get_convolution_parameter(Context& gl, GLenum target, GLenum pname) {
  const size_t kind = TRY(filter_kind(target));
  const ConvolutionModes& modes = gl.imaging_modes.convolutions[kind];
  const ConvolutionFilter& filter = gl.imaging.filters[kind];
  switch (pname) {
    case GL_CONVOLUTION_FILTER_SCALE: return modes.definition.scale;
    case GL_CONVOLUTION_FILTER_BIAS: return modes.definition.bias;
    case GL_CONVOLUTION_BORDER_COLOR: return Values::fractions(modes.border_color);
    case GL_CONVOLUTION_BORDER_MODE: return modes.border_mode;
    case GL_CONVOLUTION_FORMAT: return filter.format.name;
    case GL_CONVOLUTION_WIDTH: return filter.size.width;
    case GL_CONVOLUTION_HEIGHT: return filter.size.height;
    case GL_MAX_CONVOLUTION_WIDTH:
    case GL_MAX_CONVOLUTION_HEIGHT: return limits::filter_size;
    default: return not_accepted("pname", pname);
  }
}

}  // namespace telegl::state
