// Moves the entries of the imaging subset's tables in and out (OpenGL 1.5 §3.6.3, §6.1.7 to §6.1.10).
#include <algorithm>
#include <bit>

#include "render-core/renderer/buffers.h"
#include "render-core/renderer/core_renderer.h"

namespace telegl {
namespace {

ImageView view_of(std::span<Color> colors, Size size) {
  return ImageView::tight(std::as_writable_bytes(colors).data(), size, formats::rgba_float);
}

// A count is a plain number, which stops at the most that its field holds.
uint32_t count_field(uint32_t count, NumericClass numeric, Field field) {
  if (numeric == NumericClass::floating) return std::bit_cast<uint32_t>(static_cast<float>(count));
  return std::min(count, field.maximum() >> (is_signed(numeric) ? 1 : 0));
}

}  // namespace

void CoreRenderer::load_colors(const state::ImageLayout& layout, state::Pixels pixels,
                               std::span<Color> colors) {
  transfer(ConstImageView::tight(pixels.data(), layout.size, layout.format.pixel),
           view_of(colors, layout.size), {.spread_luminance = true, .clamp = Clamp::except_floats}, threads_);
}

void CoreRenderer::copy_colors(const state::Context& gl, const Rect& source, std::span<Color> colors) {
  const Rect inside = source.intersection(gl.read_framebuffer->bounds());
  if (inside.empty()) return;
  const ConstImageView buffer =
      readable(*gl.read_framebuffer, source_attachment(gl, BaseFormat::rgba), inside);
  // Indices become colours through the maps. Nothing else of the transfer applies.
  transfer(buffer, view_of(colors, source.size).crop(source.relocate(inside, {})),
           {.operations = buffer.format.is_color() ? nullptr : &gl.pixel_operations}, threads_);
}

void CoreRenderer::read_colors(std::span<const Color> colors, const PixelFormat& held,
                               const state::ImageLayout& layout) {
  read_back(ConstImageView::tight(std::as_bytes(colors).data(), layout.size, held), {}, layout.format.pixel,
            {.clamp = Clamp::except_floats});
}

void CoreRenderer::read_counts(std::span<const std::array<uint32_t, 4>> counts, const PixelFormat& format) {
  const Size size{static_cast<int>(counts.size()), 1};
  auto row = std::make_unique_for_overwrite<std::byte[]>(format.row_bytes(size.width));
  for (size_t entry = 0; entry < counts.size(); ++entry) {
    std::array<uint32_t, 4> pixel{};
    for (size_t channel = 0; channel < 4; ++channel) {
      if (const Field field = format.fields[channel]; field.bits > 0)
        pixel[field.offset / 32] |= count_field(counts[entry][channel], format.numeric, field)
                                    << field.offset % 32;
    }
    std::copy_n(std::as_bytes(std::span(pixel)).begin(), format.bytes(), &row[entry * format.bytes()]);
  }
  sink_({{{}, size}, format, std::move(row)});
}

}  // namespace telegl
