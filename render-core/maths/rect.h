// Integer points, sizes and rectangles, with arithmetic that cannot overflow.
#pragma once

#include <algorithm>
#include <cstdint>

namespace telegl {

struct Point {
  int x = 0;
  int y = 0;
  bool operator==(const Point&) const = default;
};

struct Size {
  int width = 0;
  int height = 0;

  constexpr bool empty() const { return width <= 0 || height <= 0; }
  constexpr int64_t area() const { return empty() ? 0 : int64_t{width} * height; }
  bool operator==(const Size&) const = default;
};

// The lower left corner and a size. The far edges are 64-bit, so any two GLints make a valid one.
struct Rect {
  Point origin;
  Size size;

  constexpr int left() const { return origin.x; }
  constexpr int bottom() const { return origin.y; }
  constexpr int64_t right() const { return int64_t{origin.x} + size.width; }
  constexpr int64_t top() const { return int64_t{origin.y} + size.height; }
  constexpr bool empty() const { return size.empty(); }

  constexpr bool contains(const Rect& other) const {
    return other.left() >= left() && other.bottom() >= bottom() && other.right() <= right() &&
           other.top() <= top();
  }

  // The shared part, or Rect{} where there is none.
  constexpr Rect intersection(const Rect& other) const {
    const Point corner{std::max(left(), other.left()), std::max(bottom(), other.bottom())};
    const int64_t width = std::min(right(), other.right()) - corner.x;
    const int64_t height = std::min(top(), other.top()) - corner.y;
    if (width <= 0 || height <= 0) return {};
    return {corner, {static_cast<int>(width), static_cast<int>(height)}};
  }

  // Where `part`, which this rectangle contains, lies when this one's corner is moved to `corner`.
  constexpr Rect relocate(const Rect& part, Point corner) const {
    return {{corner.x + (part.left() - left()), corner.y + (part.bottom() - bottom())}, part.size};
  }

  bool operator==(const Rect&) const = default;
};

}  // namespace telegl
