#include "render-core/shader/lower/places.h"

#include <numeric>

namespace telegl::shader {
namespace {

constexpr uint32_t vec4_words = 4;

uint32_t words_in(size_t bytes) { return static_cast<uint32_t>(bytes / sizeof(uint32_t)); }

uint32_t position_of(const Place& place, uint32_t component) {
  return place.first + (place.swizzle ? (*place.swizzle)[component] : component) * place.component_stride;
}

// The first of a whole's `count` elements, columns or components, and how far it is to the next.
std::pair<Place, uint32_t> first_part(const Place& whole, size_t count) {
  Place part = whole;
  part.size = static_cast<uint32_t>(whole.size / count);
  part.swizzle.reset();
  if (whole.space != Place::Space::block) return {part, part.size};
  const glsl::Type& type = *whole.type;
  if (type.is_array()) {
    part.type = type.element;
    return {part, words_in(type.element->block_stride(whole.is_row_major))};
  }
  part.type = &glsl::Type::of(type.scalar, static_cast<int>(part.size));
  if (!type.is_matrix()) return {part, whole.component_stride};
  part.component_stride = whole.is_row_major ? vec4_words : 1;
  return {part, whole.is_row_major ? 1 : vec4_words};
}

}  // namespace

Place Place::member(const glsl::Member& member) const {
  Place result = *this;
  result.first += space == Space::block ? words_in(member.block_offset[is_row_major]) : member.offset;
  result.size = static_cast<uint32_t>(member.type->components);
  result.type = member.type;
  return result;
}

uint32_t encode(glsl::Scalar scalar, double value) {
  if (scalar == glsl::Scalar::floating) return std::bit_cast<uint32_t>(static_cast<float>(value));
  return scalar == glsl::Scalar::boolean ? (value != 0 ? true_bits : 0)
                                         : static_cast<uint32_t>(static_cast<int64_t>(value));
}

void for_each_scalar(const glsl::Type& type, const std::function<void(glsl::Scalar)>& visit) {
  for (size_t i = 0; i < type.length; ++i) for_each_scalar(*type.element, visit);
  for (const glsl::Member& member : type.members) for_each_scalar(*member.type, visit);
  if (type.is_array() || type.is_structure()) return;
  for (size_t i = 0; i < type.components; ++i) visit(type.is_sampler() ? glsl::Scalar::integer : type.scalar);
}

Places::Places(Builder& build, Flow& flow, Routine& routine, const glsl::Program& program)
    : build_(build), flow_(flow), routine_(routine) {
  for (const glsl::Uniform& uniform : program.uniforms)
    for (size_t i = 0; uniform.type->is_sampler() && i < std::max<size_t>(uniform.length, 1); ++i)
      samplers_.insert(uniform.offset + i);
}

Place Places::in_slots(std::span<const Value> values) {
  return {Place::Space::slots, flow_.add_slots(values), static_cast<uint32_t>(values.size())};
}

Place Places::in_private_memory(size_t size) {
  routine_.private_count += size;
  return {Place::Space::private_memory, static_cast<uint32_t>(routine_.private_count - size),
          static_cast<uint32_t>(size)};
}

Place Places::in_table(const glsl::Type& type, glsl::Components values) {
  const auto [known, is_new] = tables_.try_emplace(values.data(), routine_.uniform_count());
  auto next = values.begin();
  if (is_new)
    for_each_scalar(type, [&](glsl::Scalar scalar) { routine_.tables.push_back(encode(scalar, *next++)); });
  return {Place::Space::uniforms, known->second, static_cast<uint32_t>(values.size())};
}

Place Places::element(const Place& whole, Value index, size_t count) {
  const auto last = static_cast<uint32_t>(count - 1);
  auto [part, stride] = first_part(whole, count);
  if (const std::optional<uint32_t> known = build_.constant_of(index)) {
    const uint32_t chosen = std::min(*known, last);
    part.first += (whole.swizzle ? (*whole.swizzle)[chosen] : chosen) * stride;
    return part;
  }

  Value offset = build_.add(Op::min_unsigned, index, build_.bits(last));
  uint32_t highest = last;
  if (whole.swizzle) {
    const Value component = std::exchange(offset, build_.bits(0));
    for (uint32_t i = 0; i <= last; ++i) {
      offset = build_.add(Op::select, build_.add(Op::equal_int, component, build_.bits(i)),
                          build_.bits((*whole.swizzle)[i]), offset);
      highest = std::max<uint32_t>(i == 0 ? 0 : highest, (*whole.swizzle)[i]);
    }
  }
  offset = build_.add(Op::multiply_int, offset, build_.bits(stride));
  part.offset = whole.offset ? build_.add(Op::add_int, *whole.offset, offset) : offset;
  part.step = std::gcd(whole.step, stride);
  part.reach += highest * stride;
  return part;
}

Instruction Places::access(Op op, const Place& place, uint32_t at, Value value) {
  return {op, {place.offset ? *place.offset : build_.bits(0), build_.bits(place.reach), value}, at};
}

Value Places::load_component(const Place& place, uint32_t at) {
  if (place.space == Place::Space::private_memory) return build_.add(access(Op::load_private, place, at));
  if (place.space == Place::Space::uniforms) {
    if (samplers_.contains(at))
      return place.offset ? build_.add(Op::add_int, *place.offset, build_.bits(at)) : build_.bits(at);
    if (place.offset) return build_.add(access(Op::load_uniform, place, at));
    return at < routine_.program_uniforms ? build_.add({Op::uniform, {}, at})
                                          : build_.bits(routine_.tables[at - routine_.program_uniforms]);
  }
  Value value = flow_[at];
  for (uint32_t offset = place.step; place.offset && offset <= place.reach; offset += place.step)
    value = build_.add(Op::select, is_at(place, offset), flow_[at + offset], value);
  return value;
}

// Any word but 0 is true there.
void Places::load_from_block(const Place& place, Values& values) {
  const glsl::Type& type = *place.type;
  const size_t parts = type.is_array() ? type.length : type.is_matrix() ? type.columns : 0;
  for (uint32_t i = 0; i < parts; ++i) load_from_block(element(place, build_.bits(i), parts), values);
  for (const glsl::Member& member : type.members) load_from_block(place.member(member), values);
  if (parts > 0 || type.is_structure()) return;
  const Value address = build_.add({Op::uniform, {}, place.address});
  for (uint32_t i = 0; i < place.size; ++i) {
    const Value word = build_.add(access(Op::load_block, place, position_of(place, i), address));
    values.push_back(type.scalar == glsl::Scalar::boolean
                         ? build_.negation(build_.add(Op::equal_int, word, build_.bits(0)))
                         : word);
  }
}

Values Places::load(const Place& place) {
  Values values;
  if (place.space == Place::Space::block) return load_from_block(place, values), values;
  values.resize(place.size);
  for (uint32_t i = 0; i < place.size; ++i) values[i] = load_component(place, position_of(place, i));
  return values;
}

void Places::store(const Place& place, std::span<const Value> values) {
  if (place.space == Place::Space::private_memory) build_.add(Op::store_mask, flow_.active());
  for (uint32_t i = 0; i < place.size; ++i) {
    const uint32_t at = position_of(place, i);
    if (place.space == Place::Space::private_memory) {
      build_.add(access(Op::store_private, place, at, values[i]));
    } else if (!place.offset) {
      flow_.set(at, values[i]);
    } else {
      for (uint32_t offset = 0; offset <= place.reach; offset += place.step)
        flow_.set(at + offset, build_.add(Op::select, is_at(place, offset), values[i], flow_[at + offset]));
    }
  }
}

// By a loop, since only large arrays are in private memory.
void Places::clear(const Place& place) {
  const Flow::Scope scope(flow_);
  const Slot index = flow_.add_slot(build_.bits(0));
  flow_.repeat({&index, 1}, [&] {
    store(element(place, flow_[index], place.size), Values{build_.bits(0)});
    flow_.set(index, build_.add(Op::add_int, flow_[index], build_.bits(1)));
    return build_.add(Op::less_int, flow_[index], build_.bits(place.size));
  });
}

}  // namespace telegl::shader
