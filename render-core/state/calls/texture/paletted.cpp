// OES_compressed_paletted_texture: a palette, and then the indices of each level. They are stored as colours.
#include <bit>
#include <vector>

#include "render-core/state/context/context.h"
#include "render-core/state/dispatch/es.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

struct PaletteEntry {
  GLenum format;
  GLenum type;
  size_t bytes;
};

// In the order of the formats' names, first with 4-bit indices and then with 8-bit ones.
constexpr PaletteEntry palette_entries[] = {{GL_RGB, GL_UNSIGNED_BYTE, 3},
                                            {GL_RGBA, GL_UNSIGNED_BYTE, 4},
                                            {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 2},
                                            {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, 2},
                                            {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, 2}};

Size size_of_level(Size base, int level) {
  return level == 0 ? base : Size{std::max(base.width >> level, 1), std::max(base.height >> level, 1)};
}

// The first of two 4-bit indices lies in the high half of its byte.
std::vector<std::byte> look_up(Pixels palette, size_t entry_bytes, Pixels indices, int bits, int64_t count) {
  std::vector<std::byte> colors;
  colors.reserve(count * entry_bytes);
  for (int64_t i = 0; i < count; ++i) {
    const auto byte = std::to_integer<size_t>(indices[i * bits / 8]);
    const Pixels entry = palette.subspan(entry_bytes * (bits == 8 ? byte : i % 2 ? byte % 16 : byte / 16));
    colors.insert(colors.end(), entry.begin(), entry.begin() + static_cast<ptrdiff_t>(entry_bytes));
  }
  return colors;
}

}  // namespace

bool is_paletted(GLenum format) {
  return format >= GL_PALETTE4_RGB8_OES && format <= GL_PALETTE8_RGB5_A1_OES;
}

Result<> paletted_tex_image(Context& gl, GLenum target, int level, GLenum format, Size size, int border,
                            int64_t byte_count, std::span<const std::byte> data) {
  const PaletteEntry& entry = palette_entries[(format - GL_PALETTE4_RGB8_OES) % std::size(palette_entries)];
  const int bits = format < GL_PALETTE8_RGB8_OES ? 4 : 8;
  if (border != 0) return invalid_value("OpenGL ES has no texture borders");
  const auto [shorter, longer] = std::minmax(size.width, size.height);
  if (shorter < 0 || longer > limits::texture_size)
    return invalid_value("size {} is not from 0 to {} a side", size, limits::texture_size);
  const int reductions =
      shorter > 0 ? static_cast<int>(std::bit_width(static_cast<unsigned>(longer))) - 1 : 0;
  if (level > 0 || level < -reductions)
    return invalid_value("level {} is not from {} to 0", level, -reductions);

  const auto index_bytes = [&](int number) { return (size_of_level(size, number).area() * bits + 7) / 8; };
  int64_t offset = static_cast<int64_t>(entry.bytes) << bits, total = offset;
  for (int number = 0; number <= -level; ++number) total += index_bytes(number);
  if (byte_count != total) return invalid_value("imageSize {} is not {}", byte_count, total);

  for (int number = 0; number <= -level; offset += index_bytes(number++)) {
    const auto [width, height] = size_of_level(size, number);
    std::vector<std::byte> colors;
    if (!data.empty())
      colors = look_up(data, entry.bytes, data.subspan(offset), bits, int64_t{width} * height);
    TRY(tex_image_2d(gl, target, number, static_cast<int>(entry.format), width, height, 0, entry.format,
                     entry.type, colors));
  }
  return {};
}

}  // namespace telegl::state
