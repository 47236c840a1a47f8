// What one transfer does to a pixel, reduced to the key from which its kernels are chosen.
#pragma once

#include "render-core/pixels/image_view.h"
#include "render-core/pixels/transfer_options.h"

namespace telegl {

// Where the channels lie in the pixels at one end of a transfer.
struct PixelLayout {
  // A shared exponent takes the place of alpha.
  static PixelLayout of(const PixelFormat& format);

  NumericClass numeric = NumericClass::unsigned_normalized;
  uint8_t bits = 0;
  std::array<Field, 4> fields{};

  size_t bytes() const { return bits / 8; }
  bool operator==(const PixelLayout&) const = default;
};

// The kinds of group in OpenGL 3.0 §3.7.5, and the one way from one kind to another.
enum class GroupKind : uint8_t { color, integer_color, depth, index, index_to_color };

struct Conversion {
  Conversion(const PixelFormat& from, const PixelFormat& to, const TransferOptions& options);

  // Channels that share a field repeat it, and those that nothing needs are absent.
  PixelLayout source;
  // Unless the conversion keeps negatives, signed fields come without their sign bit.
  PixelLayout destination;
  GroupKind kind = GroupKind::color;

  // Of colours, or in the first channel of depths.
  bool scales = false;
  ScaleAndBias scale_and_bias;
  // Looked up by colour or by index, as `kind` says. Null for none.
  const std::array<std::vector<float>, 4>* color_maps = nullptr;
  const Imaging* imaging = nullptr;  // Null unless it does something.
  bool uses_every_channel = false;   // For a colour matrix that mixes them, or for statistics.
  bool sums_luminance = false;
  bool clamps_floats = true;
  bool keeps_negatives = false;  // In a signed destination. Otherwise the final clamp or mask leaves none.

  int index_shift = 0;
  int index_offset = 0;
  const std::vector<double>* index_map = nullptr;

  // Whether any stage reads the channel. It may still be absent from the source.
  bool uses(int channel) const {
    return destination.fields[channel].bits > 0 || uses_every_channel || (sums_luminance && channel != alpha);
  }
  // Whether values only change their layout and precision.
  bool preserves_values() const {
    return !scales && !color_maps && !imaging && !sums_luminance && index_shift == 0 && index_offset == 0 &&
           !index_map;
  }
  // Whether each field that both ends have keeps its bits.
  bool preserves_fields() const;
  // Whether whole pixels can be copied.
  bool preserves_bits() const;
  // Whether each destination field depends on one source field alone.
  bool keeps_channels_apart() const { return !sums_luminance && !uses_every_channel; }
  bool has_floats() const { return is_float(source.numeric) || is_float(destination.numeric); }
  // Whether the source is up to four unsigned bytes a pixel, each field one of them.
  bool reads_bytes() const;
  // Whether pixels are colours of four bytes at both ends, and each field that is stored stays where it is.
  bool keeps_bytes_in_place() const;
  // Whether nothing but a filter and the colour matrix changes a value, or counts it. There is `imaging`.
  bool only_filters_or_mixes() const;
};

// What a channel that the source lacks loads as (§3.6.4, "Final Expansion to RGBA").
constexpr uint32_t absent_value(int channel) { return channel == alpha ? 1 : 0; }

}  // namespace telegl
