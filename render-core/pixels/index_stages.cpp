#include "render-core/pixels/index_stages.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace telegl {
namespace {

// An index is a two's complement fixed-point number that wraps around, which no mask or map can tell.
using Index = uint64_t;
constexpr int fraction_bits = 16;
constexpr Index one = Index{1} << fraction_bits;

Index from_real(double value) {
  if (std::isnan(value)) return 0;
  return static_cast<int64_t>(std::floor(std::clamp(value * one, -0x1p62, 0x1p62)));
}

Index from_field(uint32_t value, NumericClass numeric, int bits) {
  if (numeric == NumericClass::floating) return from_real(std::bit_cast<float>(value));
  if (is_unsigned(numeric)) return value * one;
  return static_cast<Index>(static_cast<int32_t>(value << (32 - bits)) >> (32 - bits)) * one;
}

uint32_t to_field(Index index, NumericClass numeric) {
  if (numeric != NumericClass::floating) return static_cast<uint32_t>(index >> fraction_bits);
  return std::bit_cast<uint32_t>(static_cast<float>(static_cast<int64_t>(index)) / one);
}

// "Arithmetic on Indices". Those that came as integers remain so.
Index shift_and_offset(const Conversion& conversion, uint32_t value, Field field) {
  Index index = from_field(value, conversion.source.numeric, field.bits);
  const int shift = std::clamp(conversion.index_shift, -63, 64);
  if (shift < 0)
    index = static_cast<int64_t>(index) >> -shift;
  else
    index = shift < 64 ? index << shift : 0;
  if (conversion.source.numeric != NumericClass::floating) index &= ~(one - 1);
  return index + static_cast<Index>(conversion.index_offset) * one;
}

// "Color Index Lookup": rounded to the nearest integer, then masked.
template <class Entry>
Entry look_up(const std::vector<Entry>& map, Index index) {
  return map[((index + one / 2) >> fraction_bits) & (map.size() - 1)];
}

}  // namespace

void transform_indices(const Conversion& conversion, Strip& strip) {
  for (size_t x = 0; x < strip.count; ++x) {
    Index index = shift_and_offset(conversion, strip.planes[0][x], conversion.source.fields[0]);
    if (conversion.index_map) index = from_real(look_up(*conversion.index_map, index));
    strip.planes[0][x] = to_field(index, conversion.destination.numeric);
  }
}

void look_up_colors(const Conversion& conversion, Strip& strip) {
  for (int channel = 0; channel < 4; ++channel) {
    if (!conversion.uses(channel)) continue;
    uint32_t* plane = strip.planes[channel];
    for (size_t x = 0; x < strip.count; ++x) {
      const Index index = shift_and_offset(conversion, plane[x], conversion.source.fields[channel]);
      plane[x] = std::bit_cast<uint32_t>(look_up((*conversion.color_maps)[channel], index));
    }
  }
}

}  // namespace telegl
