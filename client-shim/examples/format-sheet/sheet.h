// The layout of the sheet: a grid of labelled pictures, with the source in its spare corner.
#pragma once

#include <string_view>

#include "client-shim/examples/toolkit/font.h"
#include "client-shim/examples/toolkit/picture.h"

namespace telegl::examples {

class Sheet {
 public:
  static constexpr int margin = 32;
  static constexpr int heading_height = 104;
  static constexpr Size cell{192, 160};
  // From one cell to the next, which leaves room for a gap and a label.
  static constexpr Size pitch{cell.width + 16, cell.height + 50};
  // The source takes the last three cells of the first three rows.
  static constexpr Size source{cell.width + 2 * pitch.width, cell.height + 2 * pitch.height};

  Sheet(const Picture& source_picture, std::string_view renderer);

  void add(int column, int row, const Picture& picture, std::string_view name, std::string_view detail,
           Size frame = cell);
  const Picture& picture() const { return page_; }

 private:
  Picture page_;
  Font name_font_;
  Font detail_font_;
};

}  // namespace telegl::examples
