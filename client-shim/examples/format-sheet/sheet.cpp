#include "client-shim/examples/format-sheet/sheet.h"

#include <string>

namespace telegl::examples {
namespace {

constexpr int columns = 8;
constexpr int rows = 6;
constexpr Size page_size{2 * Sheet::margin + (columns - 1) * Sheet::pitch.width + Sheet::cell.width,
                         Sheet::heading_height + rows* Sheet::pitch.height + Sheet::margin / 2};

constexpr Color paper{22, 24, 30};
constexpr Color empty_frame{34, 37, 46};
constexpr Color bright_ink{236, 238, 244};
constexpr Color dim_ink{150, 158, 176};

// Middle greys, against which both black and white show.
Color checkerboard(int x, int y) {
  constexpr int square = 8;
  return (x / square + y / square) % 2 ? Color{128, 128, 128} : Color{176, 176, 176};
}

}  // namespace

Sheet::Sheet(const Picture& source_picture, std::string_view renderer)
    : page_(page_size, paper),
      name_font_(Font::Weight::bold, 13, bright_ink),
      detail_font_(Font::Weight::regular, 13, dim_ink) {
  Font(Font::Weight::bold, 30, bright_ink).draw(page_, margin, 54, "One picture in 38 texture formats");
  Font(Font::Weight::regular, 16, dim_ink)
      .draw(page_, margin, 82,
            "glDrawPixels, glCopyTexImage2D and glGetTexImage on " + std::string(renderer) +
                ". Under each name are the bits that the texture reports.");
  add(columns - 3, 0, source_picture, "Source", "Luminance and intensity copy the red channel", source);
}

void Sheet::add(int column, int row, const Picture& picture, std::string_view name, std::string_view detail,
                Size frame) {
  const int left = margin + column * pitch.width;
  const int top = heading_height + row * pitch.height;
  for (int y = 0; y < frame.height; ++y)
    for (int x = 0; x < frame.width; ++x) page_.at(left + x, top + y) = empty_frame;

  const auto [width, height] = picture.size();
  const int picture_left = left + (frame.width - width) / 2;
  const int picture_top = top + (frame.height - height) / 2;
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      page_.at(picture_left + x, picture_top + y) = checkerboard(x, y);
      page_.blend(picture_left + x, picture_top + y, picture.at(x, y));
    }
  }
  name_font_.draw(page_, left, top + frame.height + 18, name);
  detail_font_.draw(page_, left, top + frame.height + 36, detail);
}

}  // namespace telegl::examples
