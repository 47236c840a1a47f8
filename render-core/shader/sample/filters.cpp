#include "render-core/shader/sample/filters.h"

#include <algorithm>

namespace telegl::shader {
namespace {

using state::Wrap;

constexpr bool reaches_border(Wrap wrap) { return wrap == Wrap::clamp || wrap == Wrap::clamp_to_border; }

Int in_both_halves(Int half) { return half | half << 16; }

}  // namespace

Int BoundSampler::entry(uint32_t table, Int index, uint32_t length) const {
  if (length == 1) return word<Int>(table);
  return {&build, build.add({Op::load_uniform, {index.value, build.bits(length - 1)}, first_word + table})};
}

SampledImage::SampledImage(const BoundSampler& sampler, Int level, Int face) : key(sampler.key) {
  const SamplerWords& places = sampler.places;
  const Int index = face * places.levels + level;
  low_address = sampler.entry(places.low_addresses, index, places.images);
  high_address = sampler.entry(places.high_addresses, index, places.images);
  stride[1] = sampler.entry(places.row_strides, level, places.levels);
  stride[2] = sampler.entry(places.layer_strides, level, places.levels);
  for (int axis = 0; axis < 3; ++axis) {
    const Int base = sampler.word<Int>(SamplerWords::size + axis);
    size[axis] = axis < key.axes() && key.kind != state::TextureKind::buffer ? max(base >> level, 1) : base;
  }
}

Int SampledImage::offset_of(Int index, size_t axis) const {
  if (key.has_border && static_cast<int>(axis) < key.axes()) index = index + 1;
  return axis == 0 ? index << std::countr_zero(key.format.bytes()) : index * stride[axis];
}

TexelWords SampledImage::load(Int offset) const {
  Builder* const build = offset.build;
  TexelWords words;
  for (int first = 0; first == 0 || 32 * first < key.format.bits; first += 2) {
    const Value loaded = build->add(Op::load_texel, low_address.value, high_address.value,
                                    (offset + int64_t{4} * first).value);
    words[first] = {build, loaded}, words[first + 1] = {build, build->add(Op::next_word, loaded)};
  }
  return words;
}

Filter::Filter(const BoundSampler& sampler, const Displacement& displacement, Truth is_nearest,
               std::optional<Float> reference)
    : sampler_(sampler), displacement_(displacement), is_nearest_(is_nearest), reference_(reference) {}

// It is not yet clamped.
Float Filter::to_texels(Float coordinate, const Image& image, size_t axis) const {
  const int offset = displacement_.offset[axis];
  const Float size = to_float(image.size[axis]);
  if (key_.kind == state::TextureKind::rectangle) return offset == 0 ? coordinate : coordinate + offset;
  const bool folds = key_.wrap[axis] == Wrap::repeat || key_.wrap[axis] == Wrap::mirrored_repeat;
  if (offset != 0 && !folds) return coordinate * size + offset;
  if (offset != 0) coordinate = coordinate + offset / size;
  if (key_.wrap[axis] == Wrap::repeat) coordinate = coordinate - floor(coordinate);
  if (key_.wrap[axis] == Wrap::mirrored_repeat) {
    const Float twice = coordinate - floor(coordinate * 0.5) * 2;
    coordinate = at_most(twice, 2 - twice);
  }
  return coordinate * size;
}

// Only a wrap mode that reaches the border may give an index that is not inside it. None goes beyond a seam.
Filter::Tap Filter::tap(Int index, const Image& image, size_t axis) const {
  if (!reaches_border(key_.wrap[axis]) || key_.has_seams_in_border)
    return {image.offset_of(index, axis), never_};
  const int border = key_.has_border;
  const Int held = min(max(index, -border), image.size[axis] + (border - 1));
  return {image.offset_of(held, axis), !are_equal(held, index)};
}

Filter::Tap Filter::nearest_tap(Float coordinate, const Image& image, size_t axis) const {
  const Float u = to_texels(coordinate, image, axis), size = to_float(image.size[axis]);
  return tap(
      truncate(key_.wrap[axis] == Wrap::clamp_to_border ? floor(clamp(u, -1, size)) : clamp(u, 0, size - 1)),
      image, axis);
}

Filter::Taps Filter::linear_taps(Float coordinate, const Image& image, size_t axis) const {
  const Wrap wrap = key_.wrap[axis];
  const Int count = image.size[axis];
  const Float size = to_float(count);
  // How far beyond the image's edge a coordinate may go.
  const double reach = wrap == Wrap::clamp_to_border                 ? 0.5
                       : wrap == Wrap::repeat || wrap == Wrap::clamp ? 0
                                                                     : -0.5;
  Float u = clamp(to_texels(coordinate, image, axis), -reach, reach == 0 ? size : size + reach);
  // At a texel's centre, the two filters agree.
  u = select(is_nearest_, floor(reach > 0 ? u : at_most(u, size - 1)) + 0.5, u);

  Taps taps;
  Int low;
  if (filters_bytes_) {
    const Int fine = truncate(u * 256 + 128.5);  // From the centre of the texel before the first.
    low = (fine >> 8) - 1;
    taps.fine_weight = fine & 255;
    taps.weight = to_float(taps.fine_weight) * (1. / 256);
  } else {
    const Float below = floor(u - 0.5);
    low = truncate(below);
    taps.weight = u - 0.5 - below;
  }

  Int high = low + 1;
  if (wrap == Wrap::repeat) low = low + (low >> 31 & count), high = only_where(high < count, high);
  if (reach < 0) high = min(high, count - 1);
  taps.low = tap(low, image, axis), taps.high = tap(high, image, axis);
  taps.are_apart = reach < 0 || key_.has_seams_in_border ? never_ : taps.high.offset < taps.low.offset + 1;
  return taps;
}

// Away from an image's edges, one load has two neighbours of up to 32 bits.
Filter::Square Filter::load_square(const Image& image, const Taps& x, const Tap& low_row,
                                   const Tap& high_row) const {
  const size_t rows = key_.axes() > 1 ? 2 : 1;
  const std::array row{low_row, high_row};
  const int bits = key_.format.bits;
  Square square;
  Values rights;
  for (size_t j = 0; j < rows; ++j) {
    Texel &left = square[2 * j], &right = square[2 * j + 1];
    left = {image.load(row[j].offset + x.low.offset), row[j].outside || x.low.outside};
    right.outside = row[j].outside || x.high.outside;
    if (bits > 32)
      right.words = image.load(row[j].offset + x.high.offset);
    else
      rights.push_back((bits == 32 ? left.words[1] : left.words[0] >> bits).value);
  }
  const auto load_rights = [&] {
    Values loaded(rows);
    for (size_t j = 0; j < rows; ++j) loaded[j] = image.load(row[j].offset + x.high.offset)[0].value;
    return loaded;
  };
  if (bits <= 32)
    for (size_t j = 0; const Value word : sampler_.flow.where(x.are_apart.value, load_rights, rights))
      square[2 * j++ + 1].words[0] = {build_, word};
  if (rows == 1) square[2] = square[0], square[3] = square[1];
  return square;
}

Fields Filter::fields_of(const Texel& texel) const {
  Fields fields = decode(texel.words, key_.format, key_.is_srgb);
  for (uint32_t channel = 0; channel < 4; ++channel)
    if (key_.format.fields[channel].bits != 0)
      fields[channel] =
          select(texel.outside, sampler_.word<Float>(SamplerWords::border_color + channel), fields[channel]);
  if (reference_ && key_.comparison)
    fields[0] = only_where(compare(*key_.comparison, *reference_, fields[0], key_.format), number(build_, 1));
  return fields;
}

// Two bytes at a time, in the halves of a word. Along a row the result is exact, and between rows it is
// within a 256th of a byte's step.
Fields Filter::filter_bytes(const Square& square, const Taps& x, const Taps& y) const {
  const Int right = in_both_halves(x.fine_weight), left = integer(build_, 0x01000100) - right;
  const auto filter = [&](int shift) {
    const auto weighed = [&](const Texel& texel, Int weight) {
      const Int word = select(texel.outside, sampler_.word<Int>(SamplerWords::border_bytes), texel.words[0]);
      return compute<Int>(Op::multiply_halves, word >> shift & 0x00FF00FF, weight);
    };
    const Int low = weighed(square[0], left) + weighed(square[1], right);
    if (key_.axes() == 1) return low;
    const Int high = weighed(square[2], left) + weighed(square[3], right), up = in_both_halves(y.fine_weight)
                                                                                << 8;
    return low - compute<Int>(Op::multiply_halves_high, low, up) +
           compute<Int>(Op::multiply_halves_high, high, up);
  };
  const std::array pairs{filter(0), filter(8)};
  Fields fields;
  for (size_t channel = 0; channel < 4; ++channel) {
    const Field field = key_.format.fields[channel];
    const Int pair = pairs[field.offset / 8 % 2];
    fields[channel] = field.bits == 0
                          ? number(build_, 0)
                          : to_float(field.offset < 16 ? pair & 0xFFFF : shift_in_zeros(pair, 16));
  }
  return fields;
}

// A texel that has no weight may be infinite, and must not spoil the result.
Float Filter::mix(Float from, Float to, Float weight) const {
  if (from.value == to.value) return from;
  // No sum of small floats overflows, and a float has bits to spare for their products.
  if (key_.format.numeric == NumericClass::floating && key_.format.is_color() &&
      std::ranges::max(key_.format.fields, {}, &Field::bits).bits < 32)
    return from * (1 - weight) + only_where(weight > 0, to) * weight;
  const Float mixed = from + (to - from) * weight;
  return key_.format.numeric == NumericClass::floating && !reference_
             ? select(are_equal(weight, 0) || are_equal(from, to), from, mixed)
             : mixed;
}

Fields Filter::filter_fields(const Square& square, const Taps& x, const Taps& y) const {
  std::array<Fields, 4> corners;
  for (size_t n = 0; n < 4; ++n) corners[n] = fields_of(square[n]);
  Fields fields;
  for (size_t i = 0; i < 4; ++i) {
    fields[i] = mix(corners[0][i], corners[1][i], x.weight);
    if (key_.axes() > 1) fields[i] = mix(fields[i], mix(corners[2][i], corners[3][i], x.weight), y.weight);
  }
  return fields;
}

Fields Filter::sample(const Coordinates& at, Int level) const {
  const Image image(sampler_, level, displacement_.face);
  const auto axes = static_cast<size_t>(key_.axes());
  const Tap origin{integer(build_, 0), never_};
  const Tap array_layer = is_array(key_.kind) ? Tap{image.offset_of(displacement_.layer, 2), never_} : origin;
  const auto join = [](const Tap& a, const Tap& b) {
    return Tap{a.offset + b.offset, a.outside || b.outside};
  };
  if (!is_linear_) {
    Tap place = array_layer;
    for (size_t axis = 0; axis < axes; ++axis) place = join(place, nearest_tap(at[axis], image, axis));
    return fields_of({image.load(place.offset), place.outside});
  }

  std::array<Taps, 3> taps;
  for (size_t axis = 0; axis < 3; ++axis)
    taps[axis] = axis < axes ? linear_taps(at[axis], image, axis) : Taps{origin, origin};
  const auto in_layer = [&](const Tap& layer) {
    const Square square = load_square(image, taps[0], join(taps[1].low, layer), join(taps[1].high, layer));
    return filters_bytes_ ? filter_bytes(square, taps[0], taps[1]) : filter_fields(square, taps[0], taps[1]);
  };
  Fields fields = in_layer(axes < 3 ? array_layer : taps[2].low);
  if (axes == 3)
    for (size_t i = 0; const Float far : in_layer(taps[2].high))
      fields[i] = mix(fields[i], far, taps[2].weight), ++i;
  return fields;
}

}  // namespace telegl::shader
