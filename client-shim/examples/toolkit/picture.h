// A picture in the program's own memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace telegl::examples {

struct Size {
  int width = 0;
  int height = 0;

  size_t area() const { return static_cast<size_t>(width) * height; }
  bool operator==(const Size&) const = default;
};

// Laid out as GL_RGBA and GL_UNSIGNED_BYTE. The colour is not multiplied by alpha.
struct Color {
  uint8_t red = 0;
  uint8_t green = 0;
  uint8_t blue = 0;
  uint8_t alpha = 255;

  bool operator==(const Color&) const = default;
};

// Rows run from the top down, with no padding.
class Picture {
 public:
  explicit Picture(Size size, Color color = {}) : size_(size), pixels_(size.area(), color) {}

  Size size() const { return size_; }
  Color& at(int x, int y) { return pixels_[static_cast<size_t>(y) * size_.width + x]; }
  const Color& at(int x, int y) const { return pixels_[static_cast<size_t>(y) * size_.width + x]; }
  Color* data() { return pixels_.data(); }
  const Color* data() const { return pixels_.data(); }

  // Lays `color` over an opaque pixel. Pixels outside the picture are ignored.
  void blend(int x, int y, Color color) {
    if (x < 0 || y < 0 || x >= size_.width || y >= size_.height) return;
    auto mix = [&](int over, int under) {
      return static_cast<uint8_t>((over * color.alpha + under * (255 - color.alpha) + 127) / 255);
    };
    Color& pixel = at(x, y);
    pixel = {mix(color.red, pixel.red), mix(color.green, pixel.green), mix(color.blue, pixel.blue)};
  }

 private:
  Size size_;
  std::vector<Color> pixels_;
};

}  // namespace telegl::examples
