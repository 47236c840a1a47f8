#include "reference.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace telegl::reference {
namespace {

// Where bit `bit` of a pixel lies in its row. A bitmap fills each byte from the top.
size_t position(const PixelFormat& format, int x, int bit) {
  return format.bits == 1 ? x / 8 * 8 + 7 - x % 8 : static_cast<size_t>(x) * format.bits + bit;
}

Allowed exactly(uint32_t bits) { return {bits, bits}; }

int64_t integer_value(uint32_t bits, const PixelFormat& format, int channel) {
  const int width = format.fields[channel].bits;
  const bool negative = is_signed(format.numeric) && bits >> (width - 1) != 0;
  return negative ? bits - (int64_t{1} << width) : bits;
}

// The integer that stands for 1.0, which is also the index mask of table 4.6.
uint32_t largest(const PixelFormat& format, int channel) {
  return format.fields[channel].maximum() >> (is_signed(format.numeric) ? 1 : 0);
}

// "Conversion to floating-point".
float component(uint32_t bits, const PixelFormat& format, int channel) {
  if (format.fields[channel].bits == 0) return channel == alpha ? 1 : 0;
  if (format.numeric == NumericClass::floating) return std::bit_cast<float>(bits);
  const auto value = static_cast<long double>(integer_value(bits, format, channel));
  return static_cast<float>(std::max(value / largest(format, channel), -1.0L));
}

float clamp(float value) { return std::isnan(value) || value <= 0 ? 0 : std::min(value, 1.0F); }

// "Final Conversion".
Allowed final_component(float value, const PixelFormat& format, int channel) {
  if (format.numeric == NumericClass::floating) return exactly(std::bit_cast<uint32_t>(clamp(value)));
  const double scaled = double{clamp(value)} * largest(format, channel);
  constexpr double slack = 1.0 / 256;
  return {static_cast<uint32_t>(std::llround(scaled - slack)),
          static_cast<uint32_t>(std::llround(scaled + slack))};
}

// The nearest integer to value / from * to.
uint32_t nearest_ratio(int64_t value, uint64_t from, uint64_t to) {
  const uint64_t product = std::max<int64_t>(value, 0) * to;
  return static_cast<uint32_t>(product / from + (2 * (product % from) > from ? 1 : 0));
}

// "Arithmetic on Indices", with 16 bits of fraction for those that were floats.
long double shifted_index(uint32_t bits, const PixelFormat& format, const PixelTransfer& modes) {
  const bool real = format.numeric == NumericClass::floating;
  const long double resolution = real ? 1.0L / 65536 : 1;
  const auto truncate = [&](long double value) { return std::floor(value / resolution) * resolution; };
  const long double index =
      real ? truncate(std::bit_cast<float>(bits)) : static_cast<long double>(integer_value(bits, format, 0));
  return truncate(std::ldexp(index, modes.index_shift)) + modes.index_offset;
}

uint32_t masked(long double index, uint64_t mask) { return static_cast<int64_t>(std::floor(index)) & mask; }

template <class Entry>
Entry look_up(const std::vector<Entry>& map, long double index) {
  return map[masked(index + 0.5L, map.size() - 1)];
}

Allowed convert_index(uint32_t bits, const PixelFormat& from, const PixelFormat& to,
                      const PixelOperations& operations) {
  const auto& [modes, maps] = operations;
  long double index = shifted_index(bits, from, modes);
  if (from.base == BaseFormat::stencil && modes.map_stencil) index = look_up(maps.stencil_to_stencil, index);
  if (from.base == BaseFormat::color_index && modes.map_color) index = look_up(maps.index_to_index, index);
  if (to.numeric == NumericClass::floating)
    return exactly(std::bit_cast<uint32_t>(static_cast<float>(index)));
  return exactly(masked(index, largest(to, 0)));
}

// Every operation on a component, up to the conversion to luminance.
float transform(float value, int channel, BaseFormat base, const PixelOperations& operations) {
  const auto& [modes, maps] = operations;
  if (base == BaseFormat::depth) return value * modes.depth_scale + modes.depth_bias;
  value = value * modes.color.scale[channel] + modes.color.bias[channel];
  if (!modes.map_color) return value;
  const std::vector<float>& map = maps.color_to_color[channel];
  return map[std::lrint(clamp(value) * static_cast<float>(map.size() - 1))];
}

bool changes_values(BaseFormat base, const PixelTransfer& modes) {
  if (base == BaseFormat::depth) return modes.depth_scale != 1 || modes.depth_bias != 0;
  return base == BaseFormat::color_index || modes.map_color || modes.color != ScaleAndBias{};
}

}  // namespace

Fields read_pixel(const ConstImageView& image, Point at) {
  Fields fields{};
  const std::byte* row = image.row(at.y);
  for (int channel = 0; channel < 4; ++channel) {
    const Field field = image.format.fields[channel];
    for (int bit = 0; bit < field.bits; ++bit) {
      const size_t place = position(image.format, at.x, field.offset + bit);
      fields[channel] |= (static_cast<uint32_t>(row[place / 8]) >> place % 8 & 1) << bit;
    }
  }
  return fields;
}

void write_pixel(const ImageView& image, Point at, const Fields& fields) {
  std::byte* row = image.row(at.y);
  for (int channel = 0; channel < 4; ++channel) {
    const Field field = image.format.fields[channel];
    for (int bit = 0; bit < field.bits; ++bit) {
      const size_t place = position(image.format, at.x, field.offset + bit);
      row[place / 8] &= ~(std::byte{1} << place % 8);
      row[place / 8] |= static_cast<std::byte>(fields[channel] >> bit & 1) << place % 8;
    }
  }
}

std::array<Allowed, 4> convert(const Fields& pixel, const PixelFormat& from, const PixelFormat& to,
                               const TransferOptions& options) {
  static const PixelOperations defaults;
  const PixelOperations& operations = options.operations ? *options.operations : defaults;
  if (to.base == BaseFormat::color_index || to.base == BaseFormat::stencil)
    return {convert_index(pixel[0], from, to, operations)};

  // "Conversion to RGB".
  const bool spread = options.spread_luminance && from.is_luminance();
  const auto origin = [&](int channel) { return spread && channel != alpha ? int{red} : channel; };

  Color color{};
  for (int channel = 0; channel < 4; ++channel) {
    if (from.base == BaseFormat::color_index) {
      const long double index = shifted_index(pixel[0], from, operations.modes);
      color[channel] = look_up(operations.maps.index_to_color[channel], index);
    } else {
      const float value = component(pixel[origin(channel)], from, origin(channel));
      color[channel] = transform(value, channel, from.base, operations);
    }
  }

  // "Conversion to L".
  const bool sum = options.sum_luminance && to.is_luminance();
  if (sum) color[red] = color[red] + color[green] + color[blue];

  // Where nothing happens to an integer on its way to another, no precision may be lost in a float.
  const bool has_addends = from.fields[origin(green)].bits > 0 || from.fields[origin(blue)].bits > 0;
  const bool exact = !changes_values(from.base, operations.modes) && !(sum && has_addends) &&
                     from.numeric != NumericClass::floating && to.numeric != NumericClass::floating;

  std::array<Allowed, 4> result{};
  for (int channel = 0; channel < 4; ++channel) {
    if (to.fields[channel].bits == 0) continue;
    const int source = origin(channel);
    if (exact && from.fields[source].bits > 0) {
      const int64_t value = integer_value(pixel[source], from, source);
      result[channel] = exactly(nearest_ratio(value, largest(from, source), largest(to, channel)));
    } else {
      result[channel] = final_component(color[channel], to, channel);
    }
  }
  return result;
}

}  // namespace telegl::reference
