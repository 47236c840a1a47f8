// Writes labels on pictures in DejaVu Sans.
#pragma once

#include <memory>
#include <string_view>

#include "client-shim/examples/toolkit/picture.h"

struct FT_LibraryRec_;
struct FT_FaceRec_;

namespace telegl::examples {

class Font {
 public:
  enum class Weight { regular, bold };

  // Throws std::runtime_error if the font's file cannot be loaded.
  Font(Weight weight, int pixel_height, Color color);

  // Draws Latin-1 text rightwards from `x`.
  void draw(Picture& picture, int x, int baseline, std::string_view text) const;

 private:
  std::shared_ptr<FT_LibraryRec_> library_;
  FT_FaceRec_* face_ = nullptr;  // Owned by the library.
  Color color_;
};

}  // namespace telegl::examples
