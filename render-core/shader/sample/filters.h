// Writes the code that samples one image: wrap modes, borders, and the nearest and linear filters (OpenGL 2.1
// §3.8.7, §3.8.8). Each lane may have an image of its own.
#pragma once

#include "render-core/shader/ir/flow.h"
#include "render-core/shader/sample/sampler_key.h"
#include "render-core/shader/sample/texels.h"

namespace telegl::shader {

using Coordinates = std::array<Float, 3>;

// A sampler as the routine that is being written sees it.
struct BoundSampler {
  template <class T>
  T word(uint32_t place) const {
    return {&build, build.add({Op::uniform, {}, first_word + place})};
  }
  Int entry(uint32_t table, Int index, uint32_t length) const;

  Builder& build;
  Flow& flow;
  const SamplerKey& key;
  uint32_t first_word;
  SamplerWords places{key};
};

// Which texels a filter takes, beside those that its coordinates choose.
struct Displacement {
  Int face;                     // One that the sampler has, as is
  Int layer;                    // this, of an array. Each is otherwise 0.
  std::array<int, 3> offset{};  // In texels.
};

// One image of a sampler, in each lane.
struct SampledImage {
  // `level` and `face` are among those that the sampler has.
  SampledImage(const BoundSampler& sampler, Int level, Int face);

  // In bytes, for an index that is inside the image or its border. An array's layers lie along axis 2.
  Int offset_of(Int index, size_t axis) const;
  TexelWords load(Int offset) const;

  const SamplerKey& key;
  Int low_address, high_address;
  std::array<Int, 3> size, stride;
};

class Filter {
 public:
  // `is_nearest` is true in the lanes that take the nearest texel. With a reference, texels are compared.
  Filter(const BoundSampler& sampler, const Displacement& displacement, Truth is_nearest,
         std::optional<Float> reference);

  // `level` is among those that the sampler has. The coordinates may be anything.
  Fields sample(const Coordinates& at, Int level) const;
  // What those fields have to be multiplied by. Bytes stay whole numbers, so that blending levels is exact.
  double scale() const { return filters_bytes_ ? 1. / (255 * 256) : 1; }
  Float mix(Float from, Float to, Float weight) const;

 private:
  using Image = SampledImage;
  // A texel's place along one axis.
  struct Tap {
    Int offset;     // In bytes, and always within the image.
    Truth outside;  // Where the border colour stands in for it.
  };
  struct Taps {
    Tap low, high;
    Truth are_apart;  // Where the second matters, and does not lie just after the first.
    Float weight;     // Of the second.
    Int fine_weight;  // The same in 256ths, for bytes.
  };
  struct Texel {
    TexelWords words;
    Truth outside;
  };
  using Square = std::array<Texel, 4>;  // The lower left and right, then the upper.

  Float to_texels(Float coordinate, const Image& image, size_t axis) const;
  Tap tap(Int index, const Image& image, size_t axis) const;
  Tap nearest_tap(Float coordinate, const Image& image, size_t axis) const;
  Taps linear_taps(Float coordinate, const Image& image, size_t axis) const;
  Square load_square(const Image& image, const Taps& x, const Tap& low_row, const Tap& high_row) const;
  Fields fields_of(const Texel& texel) const;
  Fields filter_bytes(const Square& square, const Taps& x, const Taps& y) const;
  Fields filter_fields(const Square& square, const Taps& x, const Taps& y) const;

  const BoundSampler& sampler_;
  const SamplerKey& key_ = sampler_.key;
  Builder* const build_ = &sampler_.build;
  const Truth never_{build_, build_->truth(false)};
  const Displacement displacement_;
  const Truth is_nearest_;
  const std::optional<Float> reference_;
  const bool is_linear_ = key_.magnifies_linearly || key_.minifies_linearly;
  const bool filters_bytes_ = is_linear_ && key_.has_bytes;
};

}  // namespace telegl::shader
