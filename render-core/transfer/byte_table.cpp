#include "render-core/transfer/byte_table.h"

#include <cstring>

#include "render-core/pixels/pipeline.h"
#include "render-core/vector/fast_paths.h"

namespace telegl {

bool ByteTable::suits(const Conversion& conversion, Size size) {
  constexpr int64_t worthwhile_area = 2048;  // Filling the table costs about as much as 1,000 pixels.
  const size_t bytes = conversion.destination.bytes();
  const bool only_masks = conversion.kind == GroupKind::index && conversion.preserves_values();
  const bool shares_exponent = conversion.destination.numeric == NumericClass::shared_exponent;
  return !only_masks && !shares_exponent && conversion.reads_bytes() && conversion.keeps_channels_apart() &&
         ((bytes >= 1 && bytes <= 4) || bytes == 8) && size.area() >= worthwhile_area;
}

// The pipeline itself converts a grey ramp, so a table cannot disagree with it.
ByteTable::ByteTable(const Conversion& conversion) {
  const PixelLayout& from = conversion.source;
  const PixelLayout& to = conversion.destination;
  std::array<std::byte, 256 * sizeof(uint32_t)> ramp{};
  std::array<std::byte, 256 * sizeof(uint64_t)> converted{};
  for (size_t index = 0; index < 256 * from.bytes(); ++index)
    ramp[index] = static_cast<std::byte>(index / from.bytes());
  Pipeline(conversion)
      .run(ConstImageView::tight(ramp.data(), {256, 1}, {.bits = from.bits}),
           ImageView::tight(converted.data(), {256, 1}, {.bits = to.bits}));

  for (int channel = 0; channel < 4; ++channel) {
    const uint64_t mask = uint64_t{to.fields[channel].maximum()} << to.fields[channel].offset;
    // An absent channel's result is the same for every value, so the first byte serves.
    std::array<uint64_t, 256>& bits = bits_[from.fields[channel].offset / 8];
    for (size_t value = 0; value < 256; ++value) {
      uint64_t pixel = 0;
      std::memcpy(&pixel, &converted[value * to.bytes()], sizeof pixel);
      bits[value] |= pixel & mask;
    }
  }

  if (!conversion.keeps_bytes_in_place()) return;
  shuffles_.emplace();
  for (size_t place = 0; place < 4; ++place) {
    ShuffleTable::Entries entries;
    for (size_t value = 0; value < 256; ++value) entries[value] = bits_[place][value] >> 8 * place;
    (*shuffles_)[place] = ShuffleTable(entries);
  }
}

// Plain loads: vector gathers are no quicker, and on many processors much slower.
template <size_t Bytes>
void ByteTable::look_up(const ConstImageView& source, const ImageView& destination) const {
  const size_t step = source.format.bytes();
  const Size size = source.size;
  for (int y = 0; y < size.height; ++y) {
    const auto* from = reinterpret_cast<const uint8_t*>(source.row(y));
    std::byte* to = destination.row(y);
    for (int x = 0; x < size.width; ++x, from += step, to += Bytes) {
      uint64_t pixel = bits_[0][from[0]];
      if (step > 1) pixel |= bits_[1][from[1]];
      if (step > 2) pixel |= bits_[2][from[2]];
      if (step > 3) pixel |= bits_[3][from[3]];
      std::memcpy(to, &pixel, Bytes);
    }
  }
}

void ByteTable::run(const ConstImageView& source, const ImageView& destination) const {
  fast_paths::note(FastPath::byte_table);
  if (const ShuffleKernel kernel = shuffles_ ? choose_shuffle_kernel(source.size.width) : nullptr) {
    fast_paths::note(FastPath::byte_table_shuffles);
    return kernel(*shuffles_, source, destination);
  }
  switch (destination.format.bytes()) {
    case 1: return look_up<1>(source, destination);
    case 2: return look_up<2>(source, destination);
    case 3: return look_up<3>(source, destination);
    case 4: return look_up<4>(source, destination);
    default: return look_up<8>(source, destination);
  }
}

}  // namespace telegl
