#include "render-core/pixels/conversion.h"

#include <algorithm>

#include "render-core/state/images/imaging.h"

namespace telegl {
namespace {

GroupKind kind_of(const PixelFormat& from, const PixelFormat& to) {
  if (from.is_color()) return is_integer(from.numeric) ? GroupKind::integer_color : GroupKind::color;
  if (from.base == BaseFormat::depth) return GroupKind::depth;
  return to.is_color() ? GroupKind::index_to_color : GroupKind::index;
}

const PixelMaps& default_maps() {
  static const PixelMaps maps;
  return maps;
}

void take_operations(Conversion& conversion, const PixelOperations& operations, bool stencil) {
  const auto& [modes, maps] = operations;
  switch (conversion.kind) {
    case GroupKind::color:
      conversion.scale_and_bias = modes.color;
      if (modes.map_color) conversion.color_maps = &maps.color_to_color;
      break;
    case GroupKind::integer_color: break;
    case GroupKind::depth:
      conversion.scale_and_bias.scale[0] = modes.depth_scale;
      conversion.scale_and_bias.bias[0] = modes.depth_bias;
      break;
    case GroupKind::index:
      if (stencil ? modes.map_stencil : modes.map_color)
        conversion.index_map = stencil ? &maps.stencil_to_stencil : &maps.index_to_index;
      [[fallthrough]];
    case GroupKind::index_to_color:
      conversion.index_shift = modes.index_shift;
      conversion.index_offset = modes.index_offset;
      break;
  }
  conversion.scales = conversion.scale_and_bias != ScaleAndBias{};
}

bool mixes_channels(const Matrix& matrix) {
  for (int row = 0; row < 4; ++row)
    for (int column = 0; column < 4; ++column)
      if (row != column && matrix.at(row, column) != 0) return true;
  return false;
}

}  // namespace

PixelLayout PixelLayout::of(const PixelFormat& format) {
  PixelLayout layout{format.numeric, format.bits, format.fields};
  if (format.numeric == NumericClass::shared_exponent) layout.fields[alpha] = exponent_field;
  return layout;
}

Conversion::Conversion(const PixelFormat& from, const PixelFormat& to, const TransferOptions& options)
    : source(PixelLayout::of(from)),
      destination(PixelLayout::of(to)),
      kind(kind_of(from, to)),
      sums_luminance(options.sum_luminance && to.is_luminance() && kind != GroupKind::integer_color),
      clamps_floats(options.clamp == Clamp::to_unit || kind == GroupKind::depth),
      keeps_negatives(is_signed(to.numeric) && to.is_color() &&
                      (options.clamp == Clamp::to_format || kind == GroupKind::integer_color)) {
  if (options.operations) take_operations(*this, *options.operations, from.base == BaseFormat::stencil);
  if (options.imaging && to.is_color() && kind != GroupKind::integer_color &&
      options.imaging->does_anything()) {
    imaging = options.imaging;
    uses_every_channel =
        imaging->gathers_statistics() || (imaging->matrix && mixes_channels(*imaging->matrix));
  }

  if (options.spread_luminance && from.is_luminance())
    source.fields[green] = source.fields[blue] = from.fields[red];
  if (kind == GroupKind::index_to_color) {
    source.fields.fill(from.fields[0]);
    color_maps = &(options.operations ? options.operations->maps : default_maps()).index_to_color;
  }

  // Red plus two zeros is red, and deserves the exact integer conversion.
  if (!scales && !color_maps && !imaging && source.fields[green].bits == 0 && source.fields[blue].bits == 0)
    sums_luminance = false;

  for (int channel = 0; channel < 4; ++channel) {
    if (!uses(channel) && from.numeric != NumericClass::shared_exponent) source.fields[channel] = {};
    Field& field = destination.fields[channel];
    if (is_signed(to.numeric) && !keeps_negatives && field.bits > 0) --field.bits;
  }
}

bool Conversion::preserves_fields() const {
  if (source.numeric != destination.numeric || !preserves_values()) return false;
  for (int channel = 0; channel < 4; ++channel)
    if (const int bits = source.fields[channel].bits; bits != 0 && bits != destination.fields[channel].bits)
      return false;
  if (is_float(source.numeric)) return kind == GroupKind::color && !clamps_floats;
  return is_unsigned(source.numeric) || keeps_negatives;
}

// A bitmap's row may end within a byte.
bool Conversion::preserves_bits() const {
  return source == destination && source.bits >= 8 && preserves_fields();
}

bool Conversion::reads_bytes() const {
  return is_unsigned(source.numeric) && source.bits >= 8 && source.bits <= 32 &&
         std::ranges::all_of(source.fields, [](Field field) {
           return field.bits == 0 || (field.bits == 8 && field.offset % 8 == 0);
         });
}

bool Conversion::keeps_bytes_in_place() const {
  return kind == GroupKind::color && reads_bytes() && source.bits == 32 && destination.bits == 32 &&
         destination.numeric == source.numeric && destination.fields == source.fields;
}

bool Conversion::only_filters_or_mixes() const {
  return !scales && !color_maps && !sums_luminance && imaging->tables == decltype(imaging->tables){} &&
         !imaging->post_convolution && !imaging->post_matrix && !imaging->gathers_statistics();
}

}  // namespace telegl
