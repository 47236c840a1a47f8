// Interpolates a fragment shader's inputs. Each quad of a vector may be of another primitive, so that small
// triangles fill it. A quad is a segment of the vector, into which one load brings four of its primitive's
// floats. Highway includes this once for each target.
#if defined(TELEGL_SHADER_INPUTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_SHADER_INPUTS_INL_H
#undef TELEGL_SHADER_INPUTS_INL_H
#else
#define TELEGL_SHADER_INPUTS_INL_H
#endif

#include "render-core/fragment/blocks-inl.h"
#include "render-core/shader/run/executor.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

struct Quad {
  const Primitive* primitive;
  uint16_t x, y;   // Of its lower left pixel.
  uint16_t block;  // Its place in the queue,
  uint16_t index;  // and in that block.
};
static_assert(sizeof(Quad) == 16);

// Where the quads are all of one primitive, a load can fill every segment.
template <bool OnePrimitive>
class ShaderInputs {
 public:
  HWY_INLINE ShaderInputs(const FragmentProgram& program, const FragmentQueue& queue, const Quad* quads,
                          shader::Row* rows)
      : program_(program), queue_(queue), quads_(quads), rows_(rows) {}

  HWY_INLINE void interpolate() const {
    const FragmentShader& shader = *program_.shading.shader;
    const Integers lane = hn::Iota(integers, 0),
                   corner = hn::Broadcast<2>(hn::LoadU(integers, reinterpret_cast<const int32_t*>(quads_)));
    const Floats x = to_floats((corner & 0xFFFF) + (lane & 1)),
                 y = to_floats(hn::ShiftRight<16>(corner) + (hn::ShiftRight<1>(lane) & 1));
    const Floats4 origin = spread([](const Primitive& primitive) INLINED { return &primitive.origin_x; });
    const Offsets offsets{x - origin.x, y - origin.y};

    if (shader.window_position != FragmentShader::no_inputs) {
      const Floats4 slopes =
          spread([](const Primitive& primitive) INLINED { return &primitive.depth_slope; });
      const Floats depth =
          program_.shading.image_role == ImageRole::depth
              ? image_pixels().x
              : (offsets.x * slopes.x + offsets.y * slopes.y + origin.z) / splat(program_.raster.depth_scale);
      give(shader.window_position, {x + shader.first_centre[0], y * shader.row_step + shader.first_centre[1],
                                    clamp_to_unit(depth), x});
    }
    if (shader.front_facing != FragmentShader::unread)
      give(shader.front_facing, as_floats(make_lanes([&](size_t n) INLINED {
             return quads_[n / 4].primitive->kind.back_facing ? 0 : shader::true_bits;
           })));
    if (shader.slots.empty()) return;

    const Weights at_centres = weights_at(offsets);
    for (const FragmentShader::Slot& slot : shader.slots) {
      const bool moves = slot.is_centroid && program_.raster.multisamples;
      if (queue_.layout.linear.contains(slot.index)) [[unlikely]]
        give_slot(slot, linear_weights_at(moves ? to_centroids(offsets) : offsets));
      else if (moves) [[unlikely]]
        give_slot(slot, weights_at(to_centroids(offsets)));
      else if (slot.index == 0 && program_.shading.image_role == ImageRole::color &&
               program_.shading.varyings.colors > 0) [[unlikely]]
        give(slot.inputs, image_pixels());
      else
        give_slot(slot, at_centres);
    }
  }

 private:
  // The barycentrics of the second vertex and the third.
  struct Weights {
    Floats second, third;
  };

  // In each quad's segment, the four floats at(primitive).
  HWY_INLINE Floats segments(const auto& at) const {
    if constexpr (OnePrimitive)
      return hn::LoadDup128(floats, reinterpret_cast<const float*>(at(*quads_->primitive)));
    return load_segments<hn::RebindToFloat<WordTag>>([&](size_t quad)
                                                         INLINED { return at(*quads_[quad].primitive); });
  }
  static HWY_INLINE Floats4 spread(Floats tuples) {
    return {hn::Broadcast<0>(tuples), hn::Broadcast<1>(tuples), hn::Broadcast<2>(tuples),
            hn::Broadcast<3>(tuples)};
  }
  HWY_INLINE Floats4 spread(const auto& at) const { return spread(segments(at)); }

  HWY_INLINE Weights weights_at(const Offsets& at) const {
    const Floats4 slopes = spread([](const Primitive&primitive) INLINED { return &primitive.depth_slope; }),
                  weights = spread([](const Primitive&primitive)
                                       INLINED { return &primitive.barycentrics.weight; });
    static_assert(offsetof(Primitive, barycentrics.divisor) ==
                  offsetof(Primitive, depth_slope) + sizeof(Slope));
    const Floats reciprocal = 1.f / (at.x * slopes.z + at.y * slopes.w + 1);
    return {(at.x * weights.x + at.y * weights.y) * reciprocal,
            (at.x * weights.z + at.y * weights.w) * reciprocal};
  }

  // On the screen. Before its division, a weight is that times the first vertex's w over its own.
  HWY_NOINLINE Weights linear_weights_at(const Offsets& at) const {
    const Floats4 weights =
        spread([](const Primitive& primitive) INLINED { return &primitive.barycentrics.weight; });
    const auto w = [&](size_t n) INLINED {
      return hn::Broadcast<0>(segments([&](const Primitive& primitive) INLINED {
        return queue_.varyings + primitive.vertices[n] + queue_.layout.clip_w;
      }));
    };
    return {(at.x * weights.x + at.y * weights.y) * (w(1) / w(0)),
            (at.x * weights.z + at.y * weights.w) * (w(2) / w(0))};
  }

  // Where the vertices have the same value, every fragment has exactly that.
  HWY_INLINE void give_slot(const FragmentShader::Slot& slot, const Weights& weights) const {
    const VaryingLayout& layout = queue_.layout;
    const Vector4* const values = queue_.varyings + slot.index;
    const size_t to_back = layout.place_of(slot.index, true) - slot.index;
    const auto vertex = [&](const auto& which) INLINED {
      return segments([&](const Primitive& primitive) INLINED {
        return values + which(primitive) + (to_back != 0 && primitive.kind.back_facing ? to_back : 0);
      });
    };
    if (layout.flat.contains(slot.index))
      return give(slot.inputs,
                  spread(vertex([](const Primitive& primitive) INLINED { return primitive.provoking; })));

    const auto corner = [&](size_t n) INLINED {
      return vertex([n](const Primitive& primitive) INLINED { return primitive.vertices[n]; });
    };
    const Floats first = corner(0);
    give(slot.inputs, spread(first) + (spread(corner(1) - first) * weights.second +
                                       spread(corner(2) - first) * weights.third));
  }

  // A pixel that is partly covered moves to the first of its samples that is.
  HWY_NOINLINE Offsets to_centroids(const Offsets& centres) const {
    alignas(64) float x[lanes]{}, y[lanes]{};
    for (size_t lane = 0; lane < lanes; ++lane) {
      const Quad& quad = quads_[lane / 4];
      const size_t in_block =
          std::countr_zero(lanes_of_quad(quad.index)) + lane % 2 + lane % 4 / 2 * block_width;
      const uint64_t samples = queue_.blocks[quad.block].coverage >> in_block & every_sample;
      if (samples == 0 || samples == every_sample) continue;
      const Point offset = sample_offsets[std::countr_zero(samples) / 16];
      x[lane] = static_cast<float>(offset.x) / subpixels, y[lane] = static_cast<float>(offset.y) / subpixels;
    }
    return {centres.x + hn::Load(floats, x), centres.y + hn::Load(floats, y)};
  }

  // Those of glDrawPixels.
  HWY_NOINLINE Floats4 image_pixels() const {
    const FragmentImage& image = queue_.image;
    return load_tuples([&](size_t lane) INLINED {
      const Quad& quad = quads_[lane / 4];
      return image.data + (quad.y + lane % 4 / 2 - image.origin.y) * image.stride +
             (quad.x + lane % 2 - image.origin.x) * sizeof(Vector4);
    });
  }

  HWY_INLINE void give(uint8_t input, Floats value) const {
    if (input != FragmentShader::unread) hn::Store(as_words(value), words, rows_[input].lanes.data());
  }
  HWY_INLINE void give(FragmentShader::Inputs inputs, const Floats4& value) const {
    give(inputs[0], value.x), give(inputs[1], value.y), give(inputs[2], value.z), give(inputs[3], value.w);
  }

  const FragmentProgram& program_;
  const FragmentQueue& queue_;
  const Quad* quads_;
  shader::Row* rows_;
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
