// The stages that give a fragment its colour (OpenGL 1.5 §3.8.13 to §3.10).
#include <numbers>

#include "render-core/fragment/stages.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/fragment/shading_stages.cpp"
#include <hwy/foreach_target.h>

#include "render-core/fragment/varyings-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

using state::CombineFunction;
using state::CombineOperand;
using state::CombineSource;

// Calls visit(i, values) for each block, with the varying in `slot`.
HWY_INLINE void for_each_value(FragmentQueue& queue, size_t slot, const auto& visit) {
  for_each_primitive(queue, [&](const Primitive& primitive, const auto& for_each_block) INLINED {
    const Gradient gradient = Gradient::of(queue, primitive, slot);
    for_each_block([&](size_t i, const Block&, const Offsets& offsets)
                       INLINED { visit(i, gradient.at(offsets)); });
  });
}

void interpolate_colors(const FragmentProgram&, FragmentQueue& queue, int) {
  for_each_value(queue, VaryingSlots::primary_color,
                 [&](size_t i, const Floats4& color) INLINED { store(color, queue.color, i); });
}

void load_image_colors(const FragmentProgram&, FragmentQueue& queue, int) {
  for (size_t i = 0; i < queue.count; ++i) store(image_pixels(queue.image, queue.blocks[i]), queue.color, i);
}

// Tables 3.26 and 3.27.
HWY_INLINE Floats4 operand_of(CombineOperand operand, const Floats4& source) {
  const Floats4 one = splat4({1, 1, 1, 1}), alpha{source.w, source.w, source.w, source.w};
  switch (operand) {
    case CombineOperand::color: return source;
    case CombineOperand::one_minus_color: return one - source;
    case CombineOperand::alpha: return alpha;
    default: return one - alpha;
  }
}

// Table 3.24, for all four components, of which the caller takes those that the combiner is for.
HWY_INLINE Floats4 combine(const state::Combiner& combiner, const auto& source) {
  const auto argument = [&](size_t n) {
    return operand_of(combiner.operands[n], source(combiner.sources[n]));
  };
  const Floats4 a = argument(0), half = splat4({0.5, 0.5, 0.5, 0.5});
  const Floats scale = splat(combiner.scale);
  if (combiner.function == CombineFunction::replace) return a * scale;
  const Floats4 b = argument(1);
  switch (combiner.function) {
    case CombineFunction::modulate: return a * b * scale;
    case CombineFunction::add: return (a + b) * scale;
    case CombineFunction::add_signed: return (a + b - half) * scale;
    case CombineFunction::subtract: return (a - b) * scale;
    case CombineFunction::interpolate: return (b + (a - b) * argument(2)) * scale;
    default: {
      const Floats product = dot((a - half).xyz(), (b - half).xyz()) * 4 * scale;
      return {product, product, product, product};
    }
  }
}

HWY_INLINE Floats4 clamped_if(bool clamps, const Floats4& color) {
  return clamps ? clamp_to_unit(color) : color;
}

void combine_textures(const FragmentProgram& program, FragmentQueue& queue, int) {
  const bool clamps = program.shading.clamps, clamps_sources = clamps && !program.shading.has_unit_sources;
  for (size_t i = 0; i < queue.count; ++i) {
    const Floats4 primary = clamped_if(clamps_sources, load(queue.color, i));
    Floats4 previous = primary;
    for (const TexturedUnit& unit : program.shading.units) {
      const auto source = [&](CombineSource name) INLINED {
        if (name == CombineSource::previous) return previous;
        if (name == CombineSource::constant) return splat4(unit.constant);
        if (name == CombineSource::primary_color) return primary;
        const size_t place = static_cast<GLenum>(name) - static_cast<GLenum>(CombineSource::first_unit);
        return load(queue.texels[place], i);  // Unclamped, as on Mesa: programs scale floats with a combiner.
      };
      const Floats4 rgb = combine(unit.rgb, source);
      const Floats alpha =
          unit.rgb.function == CombineFunction::dot3_rgba ? rgb.w : combine(unit.alpha, source).w;
      previous = clamped_if(clamps, join(rgb.xyz(), alpha));
    }
    store(previous, queue.color, i);
  }
}

void add_secondary_color(const FragmentProgram& program, FragmentQueue& queue, int) {
  for_each_value(queue, VaryingSlots::secondary_color, [&](size_t i, const Floats4& secondary) INLINED {
    const Floats4 color = load(queue.color, i);
    store(clamped_if(program.shading.clamps, join(color.xyz() + secondary.xyz(), color.w)), queue.color, i);
  });
}

// Equations 3.30 to 3.32: how much of the fragment's own colour is left.
HWY_INLINE Floats fog_factor(const state::Fog& fog, Floats distance) {
  constexpr float to_base_two = -std::numbers::log2e_v<float>;
  if (fog.mode == state::FogMode::linear)
    return (fog.end - distance) * (fog.end != fog.start ? 1 / (fog.end - fog.start) : 1);
  const Floats thickness = distance * fog.density;
  return exp2((fog.mode == state::FogMode::exponential ? thickness : thickness * thickness) * to_base_two);
}

void apply_fog(const FragmentProgram& program, FragmentQueue& queue, int) {
  const state::Fog fog = program.shading.fog;
  for_each_value(queue, program.shading.varyings.fog, [&](size_t i, const Floats4& distance) INLINED {
    const Floats haze =
        1.f - clamp_to_unit(
                  fog_factor(fog, fog.source == state::FogSource::depth ? hn::Abs(distance.x) : distance.x));
    Floats4 color = load(queue.color, i);
    if (!program.shading.has_unit_sources) color = clamped_if(program.shading.clamps, color);
    if (program.shading.color_index)
      color.x = color.x + haze * fog.index;
    else
      color = join(color.xyz() + (splat3(fog.color) - color.xyz()) * haze, color.w);
    store(color, queue.color, i);
  });
}

const ShadingStages* find_shading_stages() {
  static constexpr ShadingStages stages{interpolate_colors, load_image_colors, combine_textures,
                                        add_secondary_color, apply_fog};
  return &stages;
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_shading_stages);

const ShadingStages& shading_stages() { return *HWY_DYNAMIC_DISPATCH(find_shading_stages)(); }

}  // namespace telegl
#endif
