#include "render-core/shader/lower/places.h"

#include <numeric>

namespace telegl::shader {
namespace {

uint32_t position_of(const Place& place, uint32_t component) {
  return place.first + (place.swizzle ? (*place.swizzle)[component] : component);
}

}  // namespace

Place Place::part(uint32_t from, size_t count) const {
  Place result = *this;
  result.first = position_of(*this, from);
  result.size = static_cast<uint32_t>(count);
  result.swizzle.reset();
  return result;
}

uint32_t encode(glsl::Scalar scalar, double value) {
  if (scalar == glsl::Scalar::floating) return std::bit_cast<uint32_t>(static_cast<float>(value));
  return scalar == glsl::Scalar::boolean ? (value != 0 ? true_bits : 0) : static_cast<int32_t>(value);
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
  const auto last = static_cast<uint32_t>(count - 1), size = static_cast<uint32_t>(whole.size / count);
  if (const std::optional<uint32_t> known = build_.constant_of(index))
    return whole.part(std::min(*known, last) * size, size);

  Value offset = build_.add(Op::min_unsigned, index, build_.bits(last));
  uint32_t reach = last * size;
  if (whole.swizzle) {
    const Value component = std::exchange(offset, build_.bits(0));
    for (uint32_t i = 0; i <= last; ++i) {
      offset = build_.add(Op::select, build_.add(Op::equal_int, component, build_.bits(i)),
                          build_.bits((*whole.swizzle)[i]), offset);
      reach = std::max<uint32_t>(i == 0 ? 0 : reach, (*whole.swizzle)[i]);
    }
  }
  offset = build_.add(Op::multiply_int, offset, build_.bits(size));
  return {.space = whole.space,
          .first = whole.first,
          .size = size,
          .offset = whole.offset ? build_.add(Op::add_int, *whole.offset, offset) : offset,
          .step = std::gcd(whole.step, size),
          .reach = whole.reach + reach};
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

Values Places::load(const Place& place) {
  Values values(place.size);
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
