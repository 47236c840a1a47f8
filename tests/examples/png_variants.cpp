#include "tests/examples/png_variants.h"

#include <cstdio>

namespace telegl::examples {
namespace {

constexpr std::array<Color, 4> colors{{{200, 100, 50}, {10, 220, 130}, {70, 30, 250}, {255, 255, 255}}};
// Multiples of 85 are exact at every depth from 2 bits up.
constexpr std::array<uint8_t, 4> greys{170, 0, 85, 255};
constexpr std::array<uint8_t, 4> alphas{255, 255, 102, 0};

}  // namespace

std::array<Color, 4> PngVariant::quadrants() const {
  std::array<Color, 4> result = colors;
  for (int index = 0; index < 4; ++index) {
    const uint8_t grey = bit_depth == 1 ? index % 2 * 255 : greys[index];
    if (!(color_type & PNG_COLOR_MASK_COLOR)) result[index] = {grey, grey, grey};
    if (color_type & PNG_COLOR_MASK_ALPHA) result[index].alpha = alphas[index];
  }
  if (color_key) result[0].alpha = 0;
  if (bit_depth == 1) return {result[0], result[1], result[0], result[1]};
  return result;
}

void PngVariant::write(const std::string& path) const {
  FILE* file = std::fopen(path.c_str(), "wb");
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  png_init_io(png, file);
  png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  png_set_filter(png, 0, PNG_FILTER_NONE);
  png_set_compression_level(png, 1);
  png_set_IHDR(png, info, size.width, size.height, bit_depth, color_type, interlaced, 0, 0);

  const std::array<Color, 4> shown = quadrants();
  const bool indexed = color_type == PNG_COLOR_TYPE_PALETTE;
  const int palette_size = bit_depth == 1 ? 2 : 4;
  auto sample = [&](int value) { return static_cast<png_uint_16>(value * ((1 << bit_depth) - 1) / 255); };
  std::array<png_color, 4> palette{};
  std::array<std::vector<png_byte>, 4> encoded;
  for (int index = 0; index < 4; ++index) {
    const auto [red, green, blue, alpha] = shown[index];
    palette[index] = {red, green, blue};
    std::vector<int> samples{indexed ? index % palette_size : sample(red)};
    if (!indexed && color_type & PNG_COLOR_MASK_COLOR)
      samples.insert(samples.end(), {sample(green), sample(blue)});
    if (color_type & PNG_COLOR_MASK_ALPHA) samples.push_back(sample(alpha));
    for (const int value : samples) {
      if (bit_depth == 16) encoded[index].push_back(value >> 8);
      encoded[index].push_back(value & 255);
    }
  }
  if (indexed) png_set_PLTE(png, info, palette.data(), palette_size);
  if (color_key) {
    const png_byte transparent = 0;
    const auto [red, green, blue, alpha] = shown[0];
    const png_color_16 key{0, sample(red), sample(green), sample(blue), sample(red)};
    png_set_tRNS(png, info, indexed ? &transparent : nullptr, 1, indexed ? nullptr : &key);
  }
  png_write_info(png, info);
  png_set_packing(png);

  std::array<std::vector<png_byte>, 2> halves;
  for (int half = 0; half < 2; ++half) {
    for (int x = 0; x < size.width; ++x) {
      const auto& bytes = encoded[quadrant_of(x, half * size.height)];
      halves[half].insert(halves[half].end(), bytes.begin(), bytes.end());
    }
  }
  for (int passes = png_set_interlace_handling(png); passes > 0; --passes)
    for (int y = 0; y < size.height; ++y) png_write_row(png, halves[quadrant_of(0, y) / 2].data());
  png_write_end(png, info);
  png_destroy_write_struct(&png, &info);
  std::fclose(file);
}

std::string PngVariant::name() const {
  return std::to_string(size.width) + "x" + std::to_string(size.height) + " type " +
         std::to_string(color_type) + " depth " + std::to_string(bit_depth) +
         (interlaced ? " interlaced" : "") + (color_key ? " tRNS" : "");
}

std::vector<PngVariant> all_png_variants() {
  const std::pair<int, std::vector<int>> depths[] = {{PNG_COLOR_TYPE_GRAY, {1, 2, 4, 8, 16}},
                                                     {PNG_COLOR_TYPE_PALETTE, {1, 2, 4, 8}},
                                                     {PNG_COLOR_TYPE_RGB, {8, 16}},
                                                     {PNG_COLOR_TYPE_GRAY_ALPHA, {8, 16}},
                                                     {PNG_COLOR_TYPE_RGBA, {8, 16}}};
  std::vector<PngVariant> variants;
  for (const auto& [color_type, bit_depths] : depths)
    for (const int bit_depth : bit_depths)
      for (const bool interlaced : {false, true})
        for (const bool color_key : {false, true})
          if (!color_key || !(color_type & PNG_COLOR_MASK_ALPHA))
            variants.push_back({color_type, bit_depth, interlaced, color_key});
  return variants;
}

}  // namespace telegl::examples
