#include "render-core/fragment/environment.h"

#include <bit>
#include <optional>
#include <tuple>

namespace telegl {
namespace {

using state::CombineFunction;
using state::CombineOperand;
using state::Combiner;
using state::CombineSource;
using state::TextureFunction;

constexpr Combiner combiner(CombineFunction function, std::array<CombineSource, 3> sources,
                            CombineOperand weight = CombineOperand::color) {
  return {{CombineOperand::color, CombineOperand::color, weight}, function, sources};
}

using enum CombineSource;
constexpr Combiner keep = combiner(CombineFunction::replace, {previous});
constexpr Combiner replace = combiner(CombineFunction::replace, {texture});
constexpr Combiner modulate = combiner(CombineFunction::modulate, {texture, previous});
constexpr Combiner add = combiner(CombineFunction::add, {texture, previous});
constexpr Combiner blend = combiner(CombineFunction::interpolate, {constant, previous, texture});
constexpr Combiner decal =
    combiner(CombineFunction::interpolate, {texture, previous, texture}, CombineOperand::alpha);

// Tables 3.22 and 3.23.
std::pair<Combiner, Combiner> combiners_of(const state::TextureEnvironment& environment, BaseFormat base) {
  const bool is_intensity = base == BaseFormat::intensity;
  const auto for_rgb = [&](const Combiner& wanted) { return base != BaseFormat::alpha ? wanted : keep; };
  const auto for_alpha = [&](const Combiner& wanted) {
    return base != BaseFormat::rgb && base != BaseFormat::luminance ? wanted : keep;
  };
  switch (environment.function) {
    case TextureFunction::replace: return {for_rgb(replace), for_alpha(replace)};
    case TextureFunction::modulate: return {for_rgb(modulate), for_alpha(modulate)};
    case TextureFunction::decal:
      return {base == BaseFormat::rgb ? replace : base == BaseFormat::rgba ? decal : keep, keep};
    case TextureFunction::blend: return {for_rgb(blend), for_alpha(is_intensity ? blend : modulate)};
    case TextureFunction::add: return {for_rgb(add), for_alpha(is_intensity ? add : modulate)};
    default: return {environment.rgb, environment.alpha};
  }
}

size_t arguments_of(CombineFunction function) {
  return function == CombineFunction::replace ? 1 : function == CombineFunction::interpolate ? 3 : 2;
}

std::optional<SimpleCombine> simple_form(const Combiner& combiner, bool is_alpha) {
  const size_t arguments = arguments_of(combiner.function);
  for (const CombineOperand operand : std::span(combiner.operands).first(arguments))
    if (operand != CombineOperand::color && !(is_alpha && operand == CombineOperand::alpha))
      return std::nullopt;
  if (combiner.scale != 1) return std::nullopt;
  const auto [first, second, third] = combiner.sources;
  if (arguments == 1 && first == previous) return SimpleCombine::keep;
  if (arguments == 1 && first == texture) return SimpleCombine::replace;
  if (combiner.function == CombineFunction::modulate &&
      std::minmax(first, second) == std::minmax(texture, previous))
    return SimpleCombine::modulate;
  return std::nullopt;
}

// Names textures by their places among those that there are. False if one is not there.
bool renumber(Combiner& combiner, size_t unit_number, uint32_t textured_units) {
  constexpr auto first = static_cast<GLenum>(first_unit);
  for (CombineSource& source : std::span(combiner.sources).first(arguments_of(combiner.function))) {
    const size_t named = source == texture ? unit_number : static_cast<GLenum>(source) - first;
    if (named >= limits::texture_units) continue;
    if ((textured_units >> named & 1) == 0) return false;
    source = static_cast<CombineSource>(first + std::popcount(textured_units & ((1u << named) - 1)));
  }
  return true;
}

void drop_unused_scale(Combiner& rgb) {
  if (rgb.function != CombineFunction::unscaled_dot3_rgb &&
      rgb.function != CombineFunction::unscaled_dot3_rgba)
    return;
  rgb.function = rgb.function == CombineFunction::unscaled_dot3_rgb ? CombineFunction::dot3_rgb
                                                                    : CombineFunction::dot3_rgba;
  rgb.scale = 1;
}

}  // namespace

bool take_environment(TexturedUnit& unit, const state::TextureEnvironment& environment, size_t unit_number,
                      uint32_t textured_units) {
  std::tie(unit.rgb, unit.alpha) = combiners_of(environment, unit.sampler.base);
  unit.constant = environment.color;
  drop_unused_scale(unit.rgb);
  const auto simple_rgb = simple_form(unit.rgb, false), simple_alpha = simple_form(unit.alpha, true);
  // ARB_texture_env_crossbar: a unit that names a missing texture does nothing.
  if (!renumber(unit.rgb, unit_number, textured_units) || !renumber(unit.alpha, unit_number, textured_units))
    unit.rgb = unit.alpha = keep;
  if (!simple_rgb || !simple_alpha) return false;
  unit.simple_rgb = *simple_rgb;
  unit.simple_alpha = *simple_alpha;
  return true;
}

}  // namespace telegl
