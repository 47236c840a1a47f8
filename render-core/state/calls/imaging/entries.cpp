#include "render-core/state/calls/imaging/entries.h"

#include <bit>

#include "render-core/state/context/read_colors.h"
#include "render-core/state/dispatch/call.h"

namespace telegl::state {
namespace {

void scale_and_bias(std::span<Color> entries, const ScaleAndBias& step) {
  for (Color& entry : entries)
    for (size_t channel = 0; channel < 4; ++channel)
      entry[channel] = entry[channel] * step.scale[channel] + step.bias[channel];
}

}  // namespace

Result<ImagingFormat> imaging_format(GLenum name) {
  // Tables and filters gained no format in version 3.
  const InternalFormat* found = find_internal_format(*find_profile(Api::gl, {2, 1}), name);
  if (!found || !found->format.is_color() || found->is_compressed())
    return not_accepted("internalformat", name);
  return ImagingFormat{name, found->format};
}

Result<ClientFormat> color_format(const Context& gl, GLenum format, GLenum type) {
  const ClientFormat client = TRY(client_format(gl.profile, format, type));
  if (!client.pixel.is_color() || client.pixel.has_integer_colors()) return not_accepted("format", format);
  return client;
}

Result<> require_table_width(int width) {
  if (width < 0 || std::popcount(static_cast<unsigned>(width)) > 1)
    return invalid_value("width {} is not zero or a power of two", width);
  return {};
}

Refusal table_too_large(int width) {
  return refuse(GL_TABLE_TOO_LARGE, "width {} is over the limit of {}", {width, limits::imaging_table_size});
}

std::vector<Color> given_entries(Context& gl, const ImageLayout& layout, Pixels pixels,
                                 const ScaleAndBias& definition) {
  std::vector<Color> entries(layout.size.area());
  if (!pixels.empty()) gl.renderer->load_colors(layout, pixels, entries);
  scale_and_bias(entries, definition);
  return entries;
}

Result<std::vector<Color>> copied_entries(Context& gl, const Rect& source, const ScaleAndBias& definition) {
  TRY(require_source(gl, BaseFormat::rgba));
  TRY(require_colors_like(gl, formats::rgba_float));
  std::vector<Color> entries(source.size.area());
  gl.renderer->copy_colors(gl, source, entries);
  scale_and_bias(entries, definition);
  return entries;
}

Result<ImageLayout> read_entries(Context& gl, std::span<const Color> entries, Size size,
                                 const ImagingFormat& held, GLenum format, GLenum type) {
  const ImageLayout layout{size, TRY(color_format(gl, format, type))};
  PixelFormat source = formats::rgba_float;
  for (int channel = 0; channel < 4; ++channel)
    if (!held.holds(channel)) source.fields[channel] = {};
  if (!size.empty()) gl.renderer->read_colors(entries, source, layout);
  return layout;
}

int component_bits(const ImagingFormat& format, GLenum component) {
  const PixelFormat& pixel = format.pixel;
  const GLenum first = pixel.base == BaseFormat::intensity ? 5 : pixel.is_luminance() ? 4 : 0;
  if (component == first) return pixel.fields[red].bits;
  return component >= green && component <= alpha ? pixel.fields[component].bits : 0;
}

}  // namespace telegl::state
