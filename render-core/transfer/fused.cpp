#include "render-core/transfer/fused.h"

#include <algorithm>
#include <cstring>

#include "render-core/transfer/byte_matrix.h"
#include "render-core/transfer/float_kernels.h"
#include "render-core/vector/fast_paths.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/transfer/fused.cpp"
#include <hwy/foreach_target.h>

#include "render-core/transfer/rows-inl.h"
#include "render-core/vector/arithmetic-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

FusedKernel noted(FastPath path, FusedKernel kernel) {
  if (kernel) fast_paths::note(path);
  return kernel;
}

#if HWY_TARGET == HWY_EMU128

// Without vector instructions, a ByteTable beats any arithmetic.
FusedKernel converting_kernel(const Conversion& /*conversion*/) { return nullptr; }

#else

// Rearranges the bytes of every word alike.
class BytePicker {
 public:
  static constexpr uint32_t zero = 0x80;
  static constexpr uint32_t all_zero = 0x80808080;

  // Each byte of `order` is `zero`, or the number of the byte that goes there.
  HWY_INLINE void set(uint32_t order) {
    // A shuffle counts from the start of a block of four words.
    const Words word_in_block = hn::Iota(words, 0) & hn::Set(words, 3);
    order_ = hn::Set(words, order) + word_in_block * hn::Set(words, 0x04040404);
  }

  // Copies a field's byte into the lowest `copies` bytes. An absent field gives zero.
  HWY_INLINE void set(Field field, int copies) {
    const uint32_t mask = field.bits == 0 ? 0 : (1U << 8 * copies) - 1;
    set((field.offset / 8 * 0x01010101 & mask) | (all_zero & ~mask));
  }

  HWY_INLINE Words operator()(Words value) const { return hn::TableLookupBytesOr0(value, order_); }

 private:
  Words order_;
};

// To fields of whole bytes. Repeating a byte widens it exactly: 65535 / 255 is 0x0101.
template <size_t Bytes>
class Shuffle {
 public:
  HWY_INLINE explicit Shuffle(const Conversion& conversion) {
    uint64_t order = uint64_t{BytePicker::all_zero} << 32 | BytePicker::all_zero;
    uint64_t ones = 0;
    for (int channel = 0; channel < 4; ++channel) {
      const Field from = conversion.source.fields[channel];
      const Field to = conversion.destination.fields[channel];
      const uint64_t mask = uint64_t{to.maximum()} << to.offset;
      if (from.bits == 0)
        ones |= absent_value(channel) * mask;
      else
        order = (order & ~mask) | (from.offset / 8 * uint64_t{0x0101010101010101} & mask);
    }
    for (size_t index = 0; index < word_count; ++index) {
      pick_[index].set(static_cast<uint32_t>(order >> 32 * index));
      ones_[index] = hn::Set(words, static_cast<uint32_t>(ones >> 32 * index));
    }
  }

  HWY_INLINE Pixels<Bytes> operator()(Words pixels) const {
    if constexpr (word_count == 1)
      return {pick_[0](pixels) | ones_[0]};
    else
      return {pick_[0](pixels) | ones_[0], pick_[1](pixels) | ones_[1]};
  }

 private:
  static constexpr size_t word_count = Pixels<Bytes>::word_count;
  BytePicker pick_[word_count];
  Words ones_[word_count];
};

// One channel to any width up to 16 bits. The ratio of the maxima, in 16.16 fixed point, is off by at most
// 2^-17, and 255 times that is less than the 1/510 by which every exact result misses a tie.
class Requantize {
 public:
  HWY_INLINE void set(const Conversion& conversion, int channel) {
    const Field from = conversion.source.fields[channel];
    const uint32_t maximum = conversion.destination.fields[channel].maximum();
    pick_.set(from, 1);
    ratio_ = hn::Set(words, ((maximum << 16) + 127) / 255);
    addend_ = hn::Set(words, from.bits == 0 ? absent_value(channel) * maximum << 16 : 0x8000);
  }

  HWY_INLINE Words operator()(Words pixels) const {
    return hn::ShiftRight<16>(pick_(pixels) * ratio_ + addend_);
  }

 private:
  BytePicker pick_;
  Words ratio_;
  Words addend_;
};

// To a pixel of up to two bytes whose fields have up to 8 bits. Each half of a word holds a channel, which
// halves the work of Requantize. The ratio of the maxima in 1.15 fixed point happens to round all 256
// values correctly at each of these widths.
template <size_t Bytes>
class Narrow {
 public:
  HWY_INLINE explicit Narrow(const Conversion& conversion) {
    uint32_t ones = 0;
#pragma GCC unroll 2
    for (int pair = 0; pair < 2; ++pair) {
      uint32_t order = BytePicker::all_zero, ratios = 0, places = 0;
      for (int half = 0; half < 2; ++half) {
        const int channel = 2 * pair + half;
        const Field from = conversion.source.fields[channel];
        const Field to = conversion.destination.fields[channel];
        if (to.bits == 0) continue;
        if (from.bits == 0)
          ones |= absent_value(channel) * to.maximum() << to.offset;
        else
          order ^= (BytePicker::zero ^ from.offset / 8) << 16 * half;
        ratios |= std::min<uint32_t>(((to.maximum() << 15) + 127) / 255, INT16_MAX) << 16 * half;
        places |= 1U << to.offset << 16 * half;
      }
      pick_[pair].set(order);
      ratios_[pair] = hn::BitCast(halves, hn::Set(words, ratios));
      places_[pair] = hn::BitCast(halves, hn::Set(words, places));
    }
    ones_ = hn::Set(words, ones);
  }

  // The upper half of each word is left dirty, since it is not stored.
  HWY_INLINE Pixels<Bytes> operator()(Words pixels) const {
    const Words fields = placed(pixels, 0) | placed(pixels, 1);
    return {fields | hn::ShiftRight<16>(fields) | ones_};
  }

 private:
  static constexpr hn::Repartition<int16_t, WordTag> halves{};
  using Halves = hn::Vec<hn::Repartition<int16_t, WordTag> >;

  HWY_INLINE Words placed(Words pixels, int pair) const {
    const Halves values = hn::MulFixedPoint15(hn::BitCast(halves, pick_[pair](pixels)), ratios_[pair]);
    return hn::BitCast(words, values * places_[pair]);
  }

  BytePicker pick_[2];
  Halves ratios_[2];
  Halves places_[2];
  Words ones_;
};

// A byte over 255, times 2^24, from three copies of it. In binary, x / 255 is x's byte repeated for ever.
// Three copies are exact in a float, and adding the next three rounds as the division would, in a fraction of
// its time.
HWY_INLINE Floats raised_quotient(Words three_copies) {
  const Floats copies = to_floats(three_copies);
  return copies + copies * hn::Set(floats, 0x1p-24F);
}

// One channel through scale, bias and clamp, with the very roundings of the pipeline's stages.
class Scale {
 public:
  HWY_INLINE void set(const Conversion& conversion, int channel) {
    const Field from = conversion.source.fields[channel];
    const float scale = conversion.scale_and_bias.scale[channel];
    const float bias = conversion.scale_and_bias.bias[channel];
    pick_.set(from, 3);
    scale_ = hn::Set(floats, from.bits == 0 ? 0 : scale * 0x1p-24F);
    bias_ = hn::Set(floats, from.bits == 0 ? static_cast<float>(absent_value(channel)) * scale + bias : bias);
    maximum_ = hn::Set(floats, static_cast<float>(conversion.destination.fields[channel].maximum()));
  }

  HWY_INLINE Words operator()(Words pixels) const {
    return round_to_words(clamp_to_unit(raised_quotient(pick_(pixels)) * scale_ + bias_) * maximum_);
  }

 private:
  BytePicker pick_;
  Floats scale_;
  Floats bias_;
  Floats maximum_;
};

// Converts each channel by itself, and packs the results. Of two words, blue and alpha lie in the second.
template <class Convert, size_t Bytes>
class EachChannel {
 public:
  HWY_INLINE explicit EachChannel(const Conversion& conversion) {
#pragma GCC unroll 4  // So that the constants can live in registers.
    for (int channel = 0; channel < 4; ++channel) {
      convert_[channel].set(conversion, channel);
      used_[channel] = conversion.uses(channel);
      offset_[channel] = hn::Set(words, conversion.destination.fields[channel].offset % 32);
    }
  }

  HWY_INLINE Pixels<Bytes> operator()(Words pixels) const {
    const Words first = field(pixels, red) | field(pixels, green);
    const Words second = field(pixels, blue) | field(pixels, alpha);
    if constexpr (Bytes <= 4)
      return {first | second};
    else
      return {first, second};
  }

 private:
  HWY_INLINE Words field(Words pixels, Channel channel) const {
    return used_[channel] ? convert_[channel](pixels) << offset_[channel] : hn::Zero(words);
  }

  Convert convert_[4];
  Words offset_[4];
  bool used_[4];
};

template <size_t Bytes>
using RequantizeEach = EachChannel<Requantize, Bytes>;
template <size_t Bytes>
using ScaleEach = EachChannel<Scale, Bytes>;

template <template <size_t> class Operation, size_t From>
FusedKernel kernel_from(const Conversion& conversion) {
  switch (conversion.destination.bytes()) {
    case 1: return convert_rows<Operation, From, 1>;
    case 2: return convert_rows<Operation, From, 2>;
    case 3: return convert_rows<Operation, From, 3>;
    case 4: return convert_rows<Operation, From, 4>;
    case 8: return convert_rows<Operation, From, 8>;
    default: return nullptr;
  }
}

FusedKernel shuffle_kernel(const Conversion& conversion) {
  switch (conversion.source.bytes()) {
    case 1: return kernel_from<Shuffle, 1>(conversion);
    case 2: return kernel_from<Shuffle, 2>(conversion);
    case 3: return kernel_from<Shuffle, 3>(conversion);
    default: return kernel_from<Shuffle, 4>(conversion);
  }
}

template <template <size_t> class Operation>
FusedKernel each_channel_kernel(const Conversion& conversion) {
  for (int channel = 0; channel < 4; ++channel) {
    const Field field = conversion.destination.fields[channel];
    const int word = conversion.destination.bytes() > 4 ? channel / 2 : 0;
    if (field.bits > 16 || (field.bits > 0 && field.offset / 32 != word)) return nullptr;
  }
  switch (conversion.source.bytes()) {
    case 3: return kernel_from<Operation, 3>(conversion);
    case 4: return kernel_from<Operation, 4>(conversion);
    default: return nullptr;
  }
}

bool is_narrow(const PixelLayout& layout) {
  return (layout.bits == 8 || layout.bits == 16) &&
         std::ranges::all_of(layout.fields, [](Field field) { return field.bits <= 8; });
}

bool fills_whole_bytes(Field field) { return field.offset % 8 == 0 && field.bits % 8 == 0; }

FusedKernel converting_kernel(const Conversion& conversion) {
  if (conversion.kind != GroupKind::color || !conversion.reads_bytes()) return nullptr;
  if (conversion.color_maps || conversion.imaging || !conversion.keeps_channels_apart()) return nullptr;
  if (conversion.has_floats() || conversion.keeps_negatives) return nullptr;
  if (conversion.scales) return noted(FastPath::byte_scaling, each_channel_kernel<ScaleEach>(conversion));
  if (std::ranges::all_of(conversion.destination.fields, fills_whole_bytes))
    return noted(FastPath::byte_swizzle, shuffle_kernel(conversion));
  if (is_narrow(conversion.destination) && conversion.source.bytes() == 4)
    return noted(FastPath::byte_narrowing, conversion.destination.bytes() == 1 ? convert_rows<Narrow, 4, 1>
                                                                               : convert_rows<Narrow, 4, 2>);
  return noted(FastPath::byte_requantizing, each_channel_kernel<RequantizeEach>(conversion));
}

#endif

// Quicker than memcpy for each row, because it prefetches the next row.
void copy_rows(const Conversion& /*conversion*/, const ConstImageView& source, const ImageView& destination) {
  constexpr size_t line = 64;
  const size_t bytes = source.format.row_bytes(source.size.width);
  const int height = source.size.height;
  for (int y = 0; y < height; ++y) {
    const std::byte *from = source.row(y), *next_from = source.row(std::min(y + 1, height - 1));
    std::byte *to = destination.row(y), *next_to = destination.row(std::min(y + 1, height - 1));
    if (bytes < line) {
      std::memcpy(to, from, bytes);
      continue;
    }
    const auto copy_line = [&](size_t x) INLINED {
      __builtin_prefetch(next_from + x), __builtin_prefetch(next_to + x, 1);
#pragma GCC unroll 4
      for (size_t part = 0; part < line; part += 4 * lanes)
        store_pixels(load_pixels<4>(from + x + part), to + x + part);
    };
    for (size_t x = 0; x < bytes - line; x += line) copy_line(x);
    copy_line(bytes - line);
  }
}

FusedKernel find_kernel(const Conversion& conversion) {
  return conversion.preserves_bits() ? noted(FastPath::row_copy, copy_rows) : converting_kernel(conversion);
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_kernel);

FusedKernel choose_fused_kernel(const Conversion& conversion) {
  if (const FusedKernel matrix = choose_byte_matrix(conversion)) return matrix;
  if (const FusedKernel floats = choose_float_kernel(conversion)) return floats;
  return HWY_DYNAMIC_DISPATCH(find_kernel)(conversion);
}

}  // namespace telegl
#endif
