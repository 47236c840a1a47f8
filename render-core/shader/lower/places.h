// Where variables live, and the reading and writing of their parts.
#pragma once

#include <map>

#include "render-core/glsl/link/program.h"
#include "render-core/shader/ir/flow.h"

namespace telegl::shader {

// A variable, or a part of one.
struct Place {
  enum class Space : uint8_t { slots, uniforms, private_memory, block };

  Place member(const glsl::Member& member) const;

  Space space;
  uint32_t first;
  uint32_t size;
  std::optional<std::array<uint8_t, 4>> swizzle;  // Or else its components follow each other.

  // What indices add to `first` as the routine runs: a multiple of `step`, up to `reach`.
  std::optional<Value> offset;
  uint32_t step = 0;
  uint32_t reach = 0;

  // In a uniform block there is padding, so the type says where the components are.
  const glsl::Type* type = nullptr;
  bool is_row_major = false;
  uint32_t component_stride = 1;  // Of a vector. It is 4 in a column of a matrix that is stored by rows.
  uint32_t address = 0;           // The place of the block's address among the uniforms.
};

// A component as the IR holds it.
uint32_t encode(glsl::Scalar scalar, double value);
// Calls `visit` with the scalar type of each component. A sampler is an integer.
void for_each_scalar(const glsl::Type& type, const std::function<void(glsl::Scalar)>& visit);

class Places {
 public:
  Places(Builder& build, Flow& flow, Routine& routine, const glsl::Program& program);

  Place in_slots(std::span<const Value> values);
  // What it holds is unspecified.
  Place in_private_memory(size_t size);
  Place in_table(const glsl::Type& type, glsl::Components values);

  // One of `count` equal parts. An index out of range means the last.
  Place element(const Place& whole, Value index, size_t count);

  Values load(const Place& place);
  void store(const Place& place, std::span<const Value> values);
  void clear(const Place& place);

 private:
  void load_from_block(const Place& place, Values& values);
  Value load_component(const Place& place, uint32_t at);
  Instruction access(Op op, const Place& place, uint32_t at, Value value = 0);
  Value is_at(const Place& place, uint32_t offset) {
    return build_.add(Op::equal_int, *place.offset, build_.bits(offset));
  }

  Builder& build_;
  Flow& flow_;
  Routine& routine_;
  std::map<const double*, uint32_t> tables_;
  std::set<uint32_t> samplers_;  // The places of those uniforms.
};

}  // namespace telegl::shader
