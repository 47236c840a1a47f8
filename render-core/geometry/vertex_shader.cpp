#include "render-core/geometry/vertex_shader.h"

#include "render-core/shader/run/compiled_stage.h"

#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/geometry/vertex_shader.cpp"
#include <hwy/foreach_target.h>

#include "render-core/geometry/fixed_function-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

using state::Attribute;

HWY_INLINE Floats4 project(const GeometryProgram& program, const Floats4& clip) {
  const auto &scale = program.viewport_scale, &offset = program.viewport_offset;
  const Floats reciprocal = 1.f / clip.w;
  const Floats3 device = clip.xyz() * reciprocal;
  return {device.x * scale[0] + offset[0], device.y * scale[1] + offset[1], device.z * scale[2] + offset[2],
          reciprocal};
}

HWY_INLINE Words flag(auto outside, uint32_t bits) { return only_where(outside, splat(bits)); }

// For all the planes but the user's.
HWY_INLINE Words outcodes_of(const GeometryProgram& program, const Floats4& clip, const Floats4& window) {
  Words codes = hn::Zero(words);
  const Floats infinity = splat(std::numeric_limits<float>::infinity());
  const Floats near = clip.w * program.near_plane;
  const auto within = [&](Floats limit) INLINED {
    return both(both(hn::Abs(clip.x) < limit, hn::Abs(clip.y) < limit), hn::Abs(clip.z) < limit);
  };
  const Mask in_front = both(window.w > splat(0.f), window.w < infinity);
  if (program.viewport_in_guard_band && all(both(both(within(clip.w), clip.z >= near), in_front)))
    return codes;

  const Floats low = hn::Neg(clip.w);
  codes |=
      flag(clip.x < low, 1) | flag(clip.x > clip.w, 2) | flag(clip.y < low, 4) | flag(clip.y > clip.w, 8);
  if (program.clips_depth) codes |= flag(clip.z < near, 16) | flag(clip.z > clip.w, 32);
  const auto in_band = [](Floats at) INLINED {
    return both(at >= splat(guard_low - 1.f), at <= splat(guard_high + 1.f));
  };
  codes |= flag(hn::Not(both(in_front, both(in_band(window.x), in_band(window.y)))), outside::guard_band);
  return codes | flag(hn::Not(both(within(infinity), hn::Abs(clip.w) < infinity)), outside::the_finite);
}

// A distance is a small difference of large products where it matters, close to the plane.
void store_distances(const Vector4& plane, const Floats4& eye, double* distances) {
  alignas(64) float x[lanes], y[lanes], z[lanes], w[lanes];
  hn::Store(eye.x, floats, x), hn::Store(eye.y, floats, y), hn::Store(eye.z, floats, z),
      hn::Store(eye.w, floats, w);
  const double a = plane[0], b = plane[1], c = plane[2], d = plane[3];
  for (size_t lane = 0; lane < lanes; ++lane)
    distances[lane] = a * x[lane] + b * y[lane] + c * z[lane] + d * w[lane];
}

template <class T>
T* emptied(Scratch<T>& values, size_t count) {
  values.clear();
  return values.extend(count);
}

// Both kinds of stage are asked for a vector's position first, and then for the rest of it.
class FixedFunctionStage {
 public:
  FixedFunctionStage(const DrawCall& draw, const Assembly& /*assembly*/)
      : transforms_(*draw.stage.transforms), needs_eye_(draw.program->needs_eye) {}

  HWY_INLINE Floats4 position(const Fetcher& fetch) {
    object_ = fetch(Attribute::position);
    eye_ = needs_eye_ ? transforms_.to_eye * object_ : object_;
    return transforms_.to_clip * object_;
  }
  HWY_INLINE Floats4 clip_vertex(size_t /*plane*/) const { return eye_; }
  HWY_INLINE Floats point_size(const Fetcher& fetch) const { return point_sizes(fetch, object_); }
  HWY_INLINE void store_varyings(const Fetcher& fetch, Vector4* to) const {
    shade_varyings(fetch, object_, eye_, to);
  }

 private:
  const Transforms& transforms_;
  bool needs_eye_;
  Floats4 object_, eye_;
};

// The outputs of a vertex shader that runs here.
class InvokedOutputs {
 public:
  InvokedOutputs(const DrawCall& draw, const Assembly& /*assembly*/)
      : inputs_(draw.stage.shader->stage.routine.inputs), invoker_(*draw.stage.shader) {}

  // The inputs are in the order of their attributes, and the two ids come last.
  HWY_INLINE void produce(const Fetcher& fetch) {
    size_t row = 0;
    while (row < inputs_.size() && inputs_[row].port == shader::Port::attribute) {
      const size_t attribute = inputs_[row].component / 4;
      const Floats4 value = fetch(static_cast<Attribute>(attribute));
      const auto give = [&](size_t component, Floats values) INLINED {
        if (row < inputs_.size() &&
            inputs_[row].plain() ==
                shader::Signal{shader::Port::attribute, static_cast<uint16_t>(4 * attribute + component)})
          hn::Store(as_words(values), words, invoker_.inputs()[row++].lanes.data());
      };
      give(0, value.x), give(1, value.y), give(2, value.z), give(3, value.w);
    }
    for (; row < inputs_.size(); ++row)
      hn::Store(inputs_[row].port == shader::Port::vertex_id ? fetch.vertex_ids() : fetch.instance_ids(),
                words, invoker_.inputs()[row].lanes.data());
    invoker_.run();
  }
  HWY_INLINE Floats one(size_t row) const {
    return as_floats(hn::Load(words, invoker_.outputs()[row].lanes.data()));
  }
  HWY_INLINE Floats4 four(size_t first) const {
    return {one(first), one(first + 1), one(first + 2), one(first + 3)};
  }

 private:
  std::span<const shader::Signal> inputs_;
  shader::Invoker invoker_;
};

// Those of a shader that has run already.
class StreamedOutputs {
 public:
  StreamedOutputs(const DrawCall& /*draw*/, const Assembly& assembly) : stream_(*assembly.stream) {}

  HWY_INLINE void produce(const Fetcher& fetch) { sources_ = fetch.sources; }
  HWY_INLINE Floats one(size_t row) const {
    return as_floats(make_lanes([&](size_t lane) INLINED {
      return load_unaligned<uint32_t>(&stream_.vertex(sources_[lane])[row / 4][row % 4]);
    }));
  }
  HWY_INLINE Floats4 four(size_t first) const {
    return load_tuples([&](size_t lane) INLINED { return stream_.vertex(sources_[lane]) + first / 4; });
  }

 private:
  const PrimitiveStream& stream_;
  const uint32_t* sources_ = nullptr;
};

template <class Outputs>
class ShaderStage {
 public:
  ShaderStage(const DrawCall& draw, const Assembly& assembly)
      : program_(*draw.program),
        gives_size_(draw.stage.last_shader().stage.gives(vertex_output::point_size)),
        outputs_(draw, assembly) {}

  HWY_INLINE Floats4 position(const Fetcher& fetch) {
    outputs_.produce(fetch);
    return outputs_.four(vertex_output::position);
  }
  // A distance is the x of a vertex, for a plane that takes only that.
  HWY_INLINE Floats4 clip_vertex(size_t plane) const {
    if (!program_.has_clip_distances) return outputs_.four(vertex_output::clipping);
    return {outputs_.one(vertex_output::clipping + plane), splat(0.f), splat(0.f), splat(0.f)};
  }
  HWY_INLINE Floats point_size(const Fetcher& /*fetch*/) const {
    return gives_size_ ? outputs_.one(vertex_output::point_size) : splat(program_.point.size);
  }
  HWY_INLINE void store_varyings(const Fetcher& fetch, Vector4* to) const {
    for (size_t slot = 0, stride = fetch.draw.varyings.size; slot < stride; ++slot)
      store_tuples(outputs_.four(vertex_output::varyings + 4 * slot),
                   [&](size_t lane) INLINED { return to + lane * stride + slot; });
  }

 private:
  const GeometryProgram& program_;
  bool gives_size_;
  Outputs outputs_;
};

template <class Stage>
HWY_NOINLINE void shade_with(const DrawCall& draw, const Assembly& assembly, ShadedVertices& shaded) {
  Stage stage(draw, assembly);
  const GeometryProgram& program = *draw.program;
  const size_t count = assembly.sources.size(), stride = draw.varyings.size;
  shaded.positions.clear(), shaded.outcodes.clear(), shaded.varyings.clear();
  Vector4* positions = shaded.positions.extend(count);
  uint32_t* outcodes = shaded.outcodes.extend(count);
  shaded.varyings.reserve((count + lanes) * stride);
  Vector4* varyings = shaded.varyings.extend(count * stride);

  float* const clip_of[] = {emptied(shaded.clip[0], count), emptied(shaded.clip[1], count),
                            emptied(shaded.clip[2], count), emptied(shaded.clip[3], count)};
  for (size_t plane = 0; plane < program.clip_planes.size(); ++plane)
    emptied(shaded.clip_distances[plane], count);
  const bool has_outlines = assembly.topology == Topology::triangles && program.has_outlines();
  float* const sizes =
      has_outlines || assembly.topology == Topology::points ? emptied(shaded.point_sizes, count) : nullptr;
  float* const edge_flags = has_outlines && !assembly.stream ? emptied(shaded.edge_flags, count) : nullptr;

  Words outside_any = hn::Zero(words), outside_all = hn::Not(outside_any);
  for (size_t slot = 0; slot < count; slot += lanes) {
    const Fetcher fetch = Fetcher::from(draw, assembly, slot);
    const auto keep = [&](Floats values, float* to) INLINED { hn::StoreU(values, floats, to + slot); };
    const Floats4 clip = stage.position(fetch);
    const Floats4 window = project(program, clip);
    store_tuples(window, [&](size_t lane) INLINED { return positions + slot + lane; });

    keep(clip.x, clip_of[0]), keep(clip.y, clip_of[1]), keep(clip.z, clip_of[2]), keep(clip.w, clip_of[3]);
    Words codes = outcodes_of(program, clip, window);
    for (size_t plane = 0; plane < program.clip_planes.size(); ++plane) {
      const Floats4 eye = stage.clip_vertex(plane);
      store_distances(program.clip_planes[plane], eye, &shaded.clip_distances[plane][slot]);
      codes |=
          flag(dot(program.clip_planes[plane], eye) < splat(0.f), 1u << (outside::first_user_plane + plane));
    }
    hn::StoreU(codes, words, outcodes + slot);
    outside_any |= codes, outside_all &= codes;
    if (stride > 0) stage.store_varyings(fetch, varyings + slot * stride);
    if (sizes) keep(stage.point_size(fetch), sizes);
    if (edge_flags) keep(fetch(Attribute::edge_flag).x, edge_flags);
  }
  if (!draw.varyings.linear.empty() || program.varyings.has_clip_w)
    for (size_t slot = 0; slot < count; ++slot)
      varyings[slot * stride + draw.varyings.clip_w] = {clip_of[3][slot]};

  alignas(64) uint32_t any[lanes], all[lanes];
  hn::Store(outside_any, words, any), hn::Store(outside_all, words, all);
  shaded.outside_any = 0, shaded.outside_all = ~0u;
  for (size_t lane = 0; lane < lanes; ++lane)
    shaded.outside_any |= any[lane], shaded.outside_all &= all[lane];
}

void shade(const DrawCall& draw, const Assembly& assembly, ShadedVertices& shaded) {
  if (assembly.stream) return shade_with<ShaderStage<StreamedOutputs>>(draw, assembly, shaded);
  (draw.stage.shader ? shade_with<ShaderStage<InvokedOutputs>>
                     : shade_with<FixedFunctionStage>)(draw, assembly, shaded);
}

void run_only(const DrawCall& draw, const Assembly& assembly, Scratch<Vector4>& vertices) {
  InvokedOutputs outputs(draw, assembly);
  const size_t count = assembly.sources.size(), stride = draw.stage.shader->stage.routine.outputs.size() / 4;
  vertices.clear();
  vertices.reserve((count + lanes) * stride);
  Vector4* const start = vertices.extend(count * stride);
  for (size_t slot = 0; slot < count; slot += lanes) {
    outputs.produce(Fetcher::from(draw, assembly, slot));
    for (size_t group = 0; group < stride; ++group)
      store_tuples(outputs.four(4 * group),
                   [&](size_t lane) INLINED { return start + (slot + lane) * stride + group; });
  }
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(shade);
HWY_EXPORT(run_only);

void shade_vertices(const DrawCall& draw, const Assembly& assembly, ShadedVertices& shaded) {
  HWY_DYNAMIC_DISPATCH(shade)(draw, assembly, shaded);
}

void run_vertex_shader(const DrawCall& draw, const Assembly& assembly, Scratch<Vector4>& vertices) {
  HWY_DYNAMIC_DISPATCH(run_only)(draw, assembly, vertices);
}

}  // namespace telegl
#endif
