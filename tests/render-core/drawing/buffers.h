// A canvas whose buffers a test can replace, fill and read word by word.
#pragma once

#include <cstring>

#include "canvas.h"

namespace telegl::state {

using PixelWords = std::array<uint32_t, 4>;
using Picture = std::vector<PixelWords>;

inline PixelWords words_of(const Color& color) { return std::bit_cast<PixelWords>(color); }

class Buffers : public Canvas {
 public:
  // Wider than a tile, and no multiple of a block.
  static constexpr Size size{69, 7};

  explicit Buffers(bool multisampled = false) : Canvas(size, 2, multisampled) {}

  Framebuffer& framebuffer() { return *gl.draw_framebuffer; }

  Attachment& use_colors(const PixelFormat& format) {
    return framebuffer().colors[0] =
               framebuffer().colors[1] = {format, renderer.allocate(size, format, framebuffer().samples())};
  }
  Attachment& use_depths(const PixelFormat& format) {
    const std::shared_ptr<Storage> storage = renderer.allocate(size, format, framebuffer().samples());
    if (format.is_depth_stencil()) framebuffer().stencil = {format.stencil_aspect(), storage};
    return framebuffer().depth = {format.without_stencil(), storage};
  }

  Picture get(const Attachment& buffer, int sample = 0) {
    Picture picture(size.area());
    for (int i = 0; i < size.area(); ++i)
      std::memcpy(&picture[i], address(buffer, sample, i), buffer.format.bytes());
    return picture;
  }
  // Gives each pixel what `make` returns.
  Picture put(const Attachment& buffer, const auto& make, int sample = 0) {
    for (int i = 0; i < size.area(); ++i) {
      const PixelWords pixel = make();
      std::memcpy(address(buffer, sample, i), &pixel, buffer.format.bytes());
    }
    ImageStorage::of(buffer.storage).solid_tiles.invalidate_all();
    return get(buffer, sample);
  }
  Picture put_noise(const Attachment& buffer, int sample = 0) {
    const auto word = [&] { return static_cast<uint32_t>(random.engine()); };
    return put(
        buffer,
        [&] {
          return PixelWords{word(), word(), word(), word()};
        },
        sample);
  }

  // Covers the window, with depths that run from the left edge to the right.
  void cover(float left, float right, const Color& color = {1, 1, 1, 1}) {
    const float a = 2 * left - 1, b = 2 * right - 1;
    draw(PrimitiveMode::triangle_strip,
         {{{-1, -1, a, 1}, color}, {{1, -1, b, 1}, color}, {{-1, 1, a, 1}, color}, {{1, 1, b, 1}, color}});
  }

  static Point point_of(int index) { return {index % size.width, index / size.width}; }

  Random random{3};

 private:
  std::byte* address(const Attachment& buffer, int sample, int index) {
    renderer.finish();
    return render_target(buffer, size).sample(sample).pixel(point_of(index));
  }
};

}  // namespace telegl::state
