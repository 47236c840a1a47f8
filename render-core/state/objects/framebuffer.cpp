#include "render-core/state/objects/framebuffer.h"

#include <algorithm>
#include <bit>

#include "render-core/state/objects/renderer.h"

namespace telegl::state {
namespace {

PixelFormat color_format(const FramebufferConfig& config) {
  if (config.color_index) return formats::index8;
  constexpr std::array<uint8_t, 4> widths[] = {
      {8, 8, 8, 8}, {5, 6, 5, 0}, {10, 10, 10, 2}, {16, 16, 16, 16}, {16, 16, 16, 16}};
  std::array<uint8_t, 4> bits = widths[static_cast<size_t>(config.colors)];
  if (!config.alpha) bits[alpha] = 0;
  const bool has_floats = config.colors == SurfaceColors::rgb16f;
  return packed_format(bits[alpha] != 0 ? BaseFormat::rgba : BaseFormat::rgb, bits,
                       has_floats ? NumericClass::floating : NumericClass::unsigned_normalized);
}

}  // namespace

Attachment Attachment::at_layer(int index, int samples) const {
  if (layers == 0) return *this;
  if (!faces.empty()) return {format, faces.at(index), origin, layer, encoding};
  return {format, storage, origin, layer + index * samples, encoding};
}

Framebuffer Framebuffer::for_surface(const FramebufferConfig& config, Size size, Renderer& renderer) {
  Framebuffer made{.config = config, .size = size};
  const auto buffer = [&](const PixelFormat& format, int layers) {
    return Attachment{format, renderer.allocate(size, format, layers)};
  };
  const PixelFormat color = color_format(config);
  made.colors[ColorBuffers::front] = buffer(color, made.samples());
  made.colors[ColorBuffers::back] =
      config.double_buffered ? buffer(color, made.samples()) : made.colors[ColorBuffers::front];
  if (config.srgb && !config.color_index)
    made.colors[ColorBuffers::front].encoding = made.colors[ColorBuffers::back].encoding = ColorSpace::srgb;
  if (config.depth || config.stencil) {
    const Attachment both = buffer(formats::depth24_stencil8, made.samples());
    if (config.depth) made.depth = {both.format.without_stencil(), both.storage};
    if (config.stencil) made.stencil = {both.format.stencil_aspect(), both.storage};
  }
  if (config.accumulation) made.accumulation = buffer(formats::accumulation, 1);
  return made;
}

const Attachment& Framebuffer::first_of(ColorBuffers choice) const {
  static const Attachment none;
  return choice.chosen == 0 ? none : colors.at(std::countr_zero(choice.chosen));
}

Framebuffer Framebuffer::at_layer(int index) const {
  Framebuffer made{.config = config, .size = size, .completeness = completeness, .is_object = is_object};
  for (size_t place = 0; place < colors.size(); ++place)
    made.colors[place] = colors[place].at_layer(index, samples());
  made.depth = depth.at_layer(index, samples());
  made.stencil = stencil.at_layer(index, samples());
  return made;
}

bool Framebuffer::has_fixed_point_colors() const {
  return std::ranges::none_of(colors, [](const Attachment& buffer) {
    const NumericClass numeric = buffer.format.numeric;
    return buffer.format.is_color() && (numeric == NumericClass::floating || is_integer(numeric));
  });
}

}  // namespace telegl::state
