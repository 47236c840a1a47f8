// Scales a picture by area, from rows that may arrive in any order and need not be kept.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "client-shim/examples/toolkit/picture.h"

namespace telegl::examples {

// The largest size within `bounds` that has the shape of `size`, at least one pixel each way.
Size fit(Size size, Size bounds);

Picture resample(const Picture& picture, Size size);

// Each new pixel is the mean, in linear light and weighted by alpha, of the old pixels that it covers.
class Resampler {
 public:
  Resampler(Size from, Size to);

  // Adds the pixels of row `y` that lie at first_x, first_x + step and so on.
  void add(int y, std::span<const Color> pixels, int first_x = 0, int step = 1);
  Picture result() const;

 private:
  using Sum = std::array<double, 4>;

  Size from_;
  Size to_;
  std::vector<Sum> row_;
  std::vector<Sum> sums_;
};

}  // namespace telegl::examples
