// Texture functions. A sampler's value is the place of its uniform, which says what code to write for it.
#include "render-core/shader/lower/lowering.h"
#include "render-core/shader/sample/lookup.h"
#include "render-core/state/objects/executable.h"

namespace telegl::shader {

// Only a fragment has neighbours. In other stages the level is the base, unless one is given.
Values Lowering::sample(const Expression& expression, std::span<const Values> operands) {
  using enum glsl::Operation;
  const glsl::Type& type = *expression.operands[0]->type;
  const state::TextureKind kind = state::kind_of(type.shape);
  const size_t axes = kind == state::TextureKind::cube ? 3 : dimensions_of(kind);
  const Float zero = number(&build_, 0);
  const auto coordinates = [&](const Values& given, std::optional<Op> difference = {}) {
    Coordinates made{zero, zero, zero};
    for (size_t i = 0; i < axes; ++i)
      made[i].value = difference ? flow_.difference(*difference, given[i]) : given[i];
    return made;
  };

  Lookup lookup{.at = coordinates(operands[1]),
                .lod = operands.size() == 3 ? Float{&build_, operands[2][0]} : zero};
  if (type.is_shadow) lookup.reference = Float{&build_, operands[1].back()};
  if (expression.operation == sample_with_gradients)
    lookup.gradients = {coordinates(operands[2]), coordinates(operands[3])};
  else if (expression.operation != sample_at_lod && stage_kind_ == glsl::Stage::fragment)
    lookup.gradients = {coordinates(operands[1], Op::difference_x),
                        coordinates(operands[1], Op::difference_y)};

  // Where an array of samplers is indexed as the routine runs, each that it could be has a branch.
  const Int chosen{&build_, operands[0][0]};
  const std::optional<uint32_t> known = build_.constant_of(chosen.value);
  Values texel{zero.value, zero.value, zero.value, build_.number(1)};
  auto first_word = static_cast<uint32_t>(program_.initial_uniform_values.size());
  for (const SpecializedSampler& sampler : specialization_.samplers) {
    const BoundSampler bound{build_, flow_, sampler.key, first_word};
    first_word += bound.places.count;
    if (sampler.key.kind != kind || (known && known != sampler.uniform)) continue;
    const Step step(*this, 1);
    texel = flow_.where(
        known ? build_.truth(true) : are_equal(chosen, sampler.uniform).value,
        [&] { return look_up(bound, lookup); }, texel);
  }
  return texel;
}

}  // namespace telegl::shader
