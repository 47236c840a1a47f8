#include "render-core/pixels/field_stages.h"

#include <algorithm>
#include <bit>
#include <span>

#include "render-core/maths/numbers.h"
#include "render-core/pixels/field_values.h"

namespace telegl {
namespace {

double source_value(const Conversion& conversion, int channel, const uint32_t& bits) {
  const Field field = conversion.source.fields[channel];
  return field.bits == 0 ? absent_value(channel) : decode_field(bits, field, conversion.source.numeric);
}

}  // namespace

void convert_integers(const Conversion& conversion, Strip& strip) {
  for (int channel = 0; channel < 4; ++channel) {
    const Field field = conversion.destination.fields[channel];
    if (field.bits == 0) continue;
    for (uint32_t& bits : std::span(strip.planes[channel], strip.count))
      bits = encode_field(source_value(conversion, channel, bits), field, conversion.destination.numeric);
  }
}

void fill_absent_fields(const Conversion& conversion, Strip& strip) {
  for (int channel = 0; channel < 4; ++channel) {
    const Field field = conversion.destination.fields[channel];
    if (field.bits != 0 && conversion.source.fields[channel].bits == 0)
      std::fill_n(strip.planes[channel], strip.count,
                  encode_field(absent_value(channel), field, conversion.destination.numeric));
  }
}

void encode_fields(const Conversion& conversion, Strip& strip) {
  for (int channel = 0; channel < 4; ++channel) {
    const Field field = conversion.destination.fields[channel];
    if (field.bits == 0) continue;
    for (uint32_t& bits : std::span(strip.planes[channel], strip.count)) {
      const auto value = std::bit_cast<float>(bits);
      bits = encode_field(conversion.clamps_floats ? state::clamp_to_unit(value) : value, field,
                          conversion.destination.numeric);
    }
  }
}

}  // namespace telegl
