// Makes PNG files of every kind for the tests to read.
#pragma once

#include <png.h>

#include <array>
#include <string>
#include <vector>

#include "client-shim/examples/toolkit/picture.h"

namespace telegl::examples {

// A picture of four plain quadrants, in one of PNG's encodings.
struct PngVariant {
  int color_type = PNG_COLOR_TYPE_RGBA;
  int bit_depth = 8;
  bool interlaced = false;
  // Whether a tRNS chunk makes the top left quadrant's colour transparent.
  bool color_key = false;
  Size size{22, 18};

  // Top left, top right, bottom left, bottom right.
  std::array<Color, 4> quadrants() const;
  int quadrant_of(int x, int y) const { return (2 * x >= size.width) + 2 * (2 * y >= size.height); }
  void write(const std::string& path) const;
  std::string name() const;
};

std::vector<PngVariant> all_png_variants();

}  // namespace telegl::examples
