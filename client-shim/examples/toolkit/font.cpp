#include "client-shim/examples/toolkit/font.h"

#include <ft2build.h>
#include FT_FREETYPE_H

#include <stdexcept>
#include <string>

namespace telegl::examples {

Font::Font(Weight weight, int pixel_height, Color color) : color_(color) {
  FT_Library library = nullptr;
  if (FT_Init_FreeType(&library)) throw std::runtime_error("cannot start FreeType");
  library_.reset(library, FT_Done_FreeType);
  const char* path =
      weight == Weight::bold ? FONT_FOLDER "/DejaVuSans-Bold.ttf" : FONT_FOLDER "/DejaVuSans.ttf";
  if (FT_New_Face(library, path, 0, &face_) || FT_Set_Pixel_Sizes(face_, 0, pixel_height))
    throw std::runtime_error(std::string("cannot load the font ") + path);
}

void Font::draw(Picture& picture, int x, int baseline, std::string_view text) const {
  for (const unsigned char letter : text) {
    if (FT_Load_Char(face_, letter, FT_LOAD_RENDER)) continue;
    const FT_GlyphSlotRec& glyph = *face_->glyph;
    const FT_Bitmap& coverage = glyph.bitmap;
    for (int row = 0; row < static_cast<int>(coverage.rows); ++row) {
      for (int column = 0; column < static_cast<int>(coverage.width); ++column) {
        Color ink = color_;
        ink.alpha = coverage.buffer[row * coverage.pitch + column];
        picture.blend(x + glyph.bitmap_left + column, baseline - glyph.bitmap_top + row, ink);
      }
    }
    x += static_cast<int>(glyph.advance.x / 64);
  }
}

}  // namespace telegl::examples
