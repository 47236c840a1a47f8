// Texture functions. A sampler's value is the place of its uniform, which says what code to write for it.
#include "render-core/shader/lower/lowering.h"
#include "render-core/shader/sample/lookup.h"
#include "render-core/state/objects/executable.h"

namespace telegl::shader {
namespace {

// An offset may be somewhat past GL_MAX_PROGRAM_TEXEL_OFFSET, as other implementations allow.
constexpr int least_offset = -32, most_offset = 31;

// A call of one of the functions of glsl/library/textures.cpp.
class TextureCall {
 public:
  TextureCall(Builder& build, const glsl::Expression& call, std::span<const Values> operands)
      : build_(build), call_(call), operands_(operands) {}

  // Null if the function has no such parameter.
  const Values* argument(std::string_view name) const {
    const std::vector<glsl::Variable*>& parameters = call_.function->parameters;
    const auto found = std::ranges::find(parameters, name, &glsl::Variable::name);
    return found == parameters.end() ? nullptr : &operands_[found - parameters.begin()];
  }

  Int level() const { return {&build_, argument("lod") ? argument("lod")->front() : build_.bits(0)}; }

  Values texel() const {
    Values at = *argument("texel");
    const std::array<int, 3> shift = offset();
    for (size_t i = 0; i < axes_; ++i) at[i] = (Int{&build_, at[i]} + shift[i]).value;
    return at;
  }

  // `flow` is null unless the stage has neighbours. Without them the level is the base, unless one is given.
  Lookup lookup(Flow* flow) const {
    const Values place = argument("at") ? *argument("at") : divided(*argument("projected"));
    const Values* const lod = argument("lod") ? argument("lod") : argument("bias");
    Lookup lookup{.at = coordinates(place),
                  .lod = {&build_, lod ? lod->front() : build_.number(0)},
                  .offset = offset(),
                  .gives_scalar = call_.type->is_scalar()};
    if (is_array(kind_)) lookup.layer = Float{&build_, place[axes_]};
    if (sampler_.is_shadow) lookup.reference = Float{&build_, place.back()};
    if (argument("dx"))
      lookup.gradients = {coordinates(*argument("dx")), coordinates(*argument("dy"))};
    else if (flow && !argument("lod"))
      lookup.gradients = {differences(*flow, Op::difference_x, place),
                          differences(*flow, Op::difference_y, place)};
    return lookup;
  }

  state::TextureKind kind() const { return kind_; }

 private:
  Values divided(Values projected) const {
    const Value divisor = projected.back();
    projected.pop_back();
    for (Value& value : projected) value = build_.add(Op::divide, value, divisor);
    return projected;
  }

  Coordinates coordinates(const Values& given) const {
    const Float zero = number(&build_, 0);
    Coordinates made{zero, zero, zero};
    for (size_t i = 0; i < axes_; ++i) made[i].value = given[i];
    return made;
  }

  Coordinates differences(Flow& flow, Op direction, Values place) const {
    for (size_t i = 0; i < axes_; ++i) place[i] = flow.difference(direction, place[i]);
    return coordinates(place);
  }

  std::array<int, 3> offset() const {
    std::array<int, 3> texels{};
    if (const Values* given = argument("offset"))
      for (size_t i = 0; i < given->size(); ++i)
        texels[i] =
            std::clamp(static_cast<int>(build_.constant_of((*given)[i]).value()), least_offset, most_offset);
    return texels;
  }

  Builder& build_;
  const glsl::Expression& call_;
  std::span<const Values> operands_;
  const glsl::Type& sampler_ = *call_.operands[0]->type;
  const state::TextureKind kind_ = state::kind_of(sampler_.shape);
  const size_t axes_ = kind_ == state::TextureKind::cube ? 3 : dimensions_of(kind_);
};

}  // namespace

// Without a complete texture, a size is 0 and a texel is opaque black.
Values Lowering::use_texture(const Expression& expression, std::span<const Values> operands) {
  const TextureCall call(build_, expression, operands);
  const size_t components = expression.type->components;
  Values result(components, build_.bits(0));
  if (components == 4) result[3] = build_.bits(encode(expression.type->scalar, 1));

  std::optional<Lookup> lookup;
  if (call.argument("at") || call.argument("projected"))
    lookup = call.lookup(stage_kind_ == glsl::Stage::fragment ? &flow_ : nullptr);
  const auto read = [&](const BoundSampler& bound) {
    Values values = lookup                   ? look_up(bound, *lookup)
                    : call.argument("texel") ? fetch_texel(bound, call.texel(), call.level())
                                             : size_of_level(bound, call.level());
    values.resize(components);
    return values;
  };

  // Where an array of samplers is indexed as the routine runs, each that it could be has a branch.
  const Int chosen{&build_, operands[0][0]};
  const std::optional<uint32_t> known = build_.constant_of(chosen.value);
  uint32_t first_word = first_sampler_word();
  for (const SpecializedSampler& sampler : specialization_.samplers) {
    const BoundSampler bound{build_, flow_, sampler.key, first_word};
    first_word += bound.places.count;
    if (sampler.key.kind != call.kind() || (known && known != sampler.uniform)) continue;
    const Step step(*this, 1);
    result = flow_.where(
        known ? build_.truth(true) : are_equal(chosen, sampler.uniform).value, [&] { return read(bound); },
        result);
  }
  return result;
}

}  // namespace telegl::shader
