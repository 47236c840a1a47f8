// The demo as its user meets it: PNG files in, a real server, and the pixels of the sheet.

#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>
#include <fstream>

#include "client-shim/examples/format-sheet/sheet.h"
#include "client-shim/examples/toolkit/png_file.h"
#include "client-shim/examples/toolkit/resampler.h"
#include "tests/examples/png_variants.h"
#include "tests/support/child_process.h"
#include "tests/support/temporary_folder.h"

namespace telegl::examples {

void PrintTo(const Color& color, std::ostream* out) {
  *out << +color.red << ' ' << +color.green << ' ' << +color.blue << ' ' << +color.alpha;
}

namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(ReadPng, DecodesEveryEncodingAtAwkwardSizes) {
  const test::TemporaryFolder folder;
  for (PngVariant variant : all_png_variants()) {
    for (const Size size : {Size{1, 1}, Size{3, 2}, Size{1, 9}, Size{21, 19}}) {
      variant.size = size;
      variant.write(folder / "in.png");
      const Picture picture = read_png(folder / "in.png");
      ASSERT_EQ(picture.size(), size);
      for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
          ASSERT_EQ(picture.at(x, y), variant.quadrants()[variant.quadrant_of(x, y)]) << variant.name();
    }
  }
}

TEST(Resample, AveragesInLinearLight) {
  Picture picture({2, 1});
  picture.at(1, 0) = {255, 255, 255};
  EXPECT_EQ(resample(picture, {1, 1}).at(0, 0), (Color{186, 186, 186}));
}

TEST(Resample, KeepsTransparentColourFromTintingItsNeighbours) {
  Picture picture({3, 1}, {0, 255, 0, 0});
  picture.at(1, 0) = {200, 0, 0};
  EXPECT_EQ(resample(picture, {1, 1}).at(0, 0), (Color{200, 0, 0, 85}));
}

class FormatSheet : public testing::Test {
 protected:
  // Returns the exit status, and leaves what the program said in `output`.
  int run(const std::string& picture) {
    std::vector<std::string> command{test::built("bin/telegl"), "run", "--", program, sheet_path};
    if (!picture.empty()) command.push_back(picture);
    const test::Outcome outcome = test::run(command);
    output = outcome.output + outcome.errors;
    return outcome.status;
  }

  // The pixel at (x, y) of a picture of `size` in one of the sheet's cells.
  static Color shown(const Picture& sheet, int column, int row, Size size, int x, int y) {
    return sheet.at(
        Sheet::margin + column * Sheet::pitch.width + (Sheet::cell.width - size.width) / 2 + x,
        Sheet::heading_height + row * Sheet::pitch.height + (Sheet::cell.height - size.height) / 2 + y);
  }

  static Color over_checkerboard(Color color, int x, int y) {
    const uint8_t grey = (x / 8 + y / 8) % 2 ? 128 : 176;
    Picture pixel({1, 1}, {grey, grey, grey});
    pixel.blend(0, 0, color);
    return pixel.at(0, 0);
  }

  std::string program = test::built("bin/format-sheet");
  test::TemporaryFolder folder;
  std::string picture_path = folder / "my picture.png";
  std::string sheet_path = folder / "sheet.png";
  std::string output;
};

TEST_F(FormatSheet, ShowsAnyPngUprightAndScaledToFit) {
  const PngVariant variants[] = {
      {.color_type = PNG_COLOR_TYPE_PALETTE, .bit_depth = 2, .color_key = true},
      {.color_type = PNG_COLOR_TYPE_GRAY_ALPHA, .bit_depth = 16, .interlaced = true},
      {.color_type = PNG_COLOR_TYPE_RGB, .size = {1, 1}},
      {.color_type = PNG_COLOR_TYPE_GRAY, .bit_depth = 2, .interlaced = true, .size = {3000, 4000}},
      {.color_type = PNG_COLOR_TYPE_RGB, .size = {1'100'000, 1}},
  };
  for (const PngVariant& variant : variants) {
    SCOPED_TRACE(variant.name());
    variant.write(picture_path);
    ASSERT_EQ(run(picture_path), 0) << output;
    const Picture sheet = read_png(sheet_path);
    const Size size = fit(variant.size, Sheet::cell);
    for (const int right : {0, 1}) {
      for (const int bottom : {0, 1}) {
        const int x = right * (size.width - 1);
        const int y = bottom * (size.height - 1);
        const int quadrant =
            variant.quadrant_of(right * (variant.size.width - 1), bottom * (variant.size.height - 1));
        EXPECT_EQ(shown(sheet, 4, 5, size, x, y), over_checkerboard(variant.quadrants()[quadrant], x, y));
      }
    }
  }
}

TEST_F(FormatSheet, ShowsEachFormatAtExactlyItsBits) {
  struct Bits {
    int red, green, blue, alpha;
  };
  enum Row { alpha_row, luminance_row, intensity_row, luminance_alpha_row };
  auto grey = [](int bits, int alpha = 0) { return Bits{bits, 0, 0, alpha}; };
  auto color = [](int bits, int alpha = 0) { return Bits{bits, bits, bits, alpha}; };
  const std::vector<Bits> rows[] = {
      {grey(0, 8), grey(0, 4), grey(0, 8), grey(0, 12), grey(0, 16)},
      {grey(8), grey(4), grey(8), grey(12), grey(16)},
      {grey(8), grey(4), grey(8), grey(12), grey(16)},
      {grey(8, 8), grey(4, 4), grey(6, 2), grey(8, 8), grey(12, 4), grey(12, 12), grey(16, 16)},
      {color(8), {3, 3, 2, 0}, color(4), color(5), color(8), color(10), color(12), color(16)},
      {color(8, 8), color(2, 2), color(4, 4), color(5, 1), color(8, 8), color(10, 2), color(12, 12),
       color(16, 16)},
  };
  auto stored = [](int value, int bits, uint8_t missing) {
    const double levels = (1 << bits) - 1;
    return bits ? static_cast<uint8_t>(std::lround(std::round(value / 255.0 * levels) / levels * 255))
                : missing;
  };

  constexpr Color source{200, 110, 45, 145};
  write_png(picture_path, Picture(Sheet::cell, source));
  ASSERT_EQ(run(picture_path), 0) << output;
  const Picture sheet = read_png(sheet_path);
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; const Bits& bits : rows[row]) {
      Color texel{stored(source.red, bits.red, 0), stored(source.green, bits.green, 0),
                  stored(source.blue, bits.blue, 0), stored(source.alpha, bits.alpha, 255)};
      if (row <= luminance_alpha_row) texel.green = texel.blue = texel.red;
      if (row == intensity_row) texel.alpha = texel.red;
      EXPECT_EQ(shown(sheet, column, row, Sheet::cell, 20, 30), over_checkerboard(texel, 20, 30))
          << "row " << row << ", column " << column;
      ++column;
    }
  }
}

TEST_F(FormatSheet, MakesItsOwnPictureWhenGivenNone) {
  ASSERT_EQ(run(""), 0) << output;
  EXPECT_THAT(output, HasSubstr(sheet_path));
  const Picture sheet = read_png(sheet_path);
  auto colors_down_cell = [&](int column) {
    int changes = 0;
    for (int y = 1; y < Sheet::cell.height; ++y)
      changes +=
          shown(sheet, column, 4, Sheet::cell, 40, y) != shown(sheet, column, 4, Sheet::cell, 40, y - 1);
    return changes;
  };
  EXPECT_GT(colors_down_cell(4), 3 * colors_down_cell(1)) << "R3_G3_B2 should band where RGB8 is smooth";
}

TEST_F(FormatSheet, NamesTheFileAndTheCauseOfBadInput) {
  auto expect_refusal = [&](const std::string& path, const char* cause) {
    EXPECT_EQ(run(path), 1);
    EXPECT_THAT(output, AllOf(HasSubstr(path), HasSubstr(cause)));
    EXPECT_FALSE(std::filesystem::exists(sheet_path));
  };
  expect_refusal(picture_path, "No such file");
  expect_refusal(folder / ".", "Is a directory");
  std::ofstream(picture_path) << "";
  expect_refusal(picture_path, "not a PNG");
  std::ofstream(picture_path) << "GIF89a, and some more";
  expect_refusal(picture_path, "not a PNG");
  PngVariant{}.write(picture_path);
  std::filesystem::resize_file(picture_path, 60);
  expect_refusal(picture_path, "cut short");
  PngVariant{}.write(picture_path);
  std::fstream(picture_path).seekp(17) << "damage";
  expect_refusal(picture_path, "damaged");
}

TEST_F(FormatSheet, RefusesAnotherDriver) {
  const test::Outcome outcome =
      test::run({program, sheet_path}, {{"LIBGL_ALWAYS_SOFTWARE", "1"}, {"ASAN_OPTIONS", "detect_leaks=0"}});
  EXPECT_NE(outcome.status, 0);
  EXPECT_THAT(outcome.errors, HasSubstr("not telegl"));
}

}  // namespace
}  // namespace telegl::examples
