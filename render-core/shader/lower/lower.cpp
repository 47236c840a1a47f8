// A stage's variables.
#include "render-core/shader/lower/lower.h"

#include <algorithm>

#include "render-core/shader/lower/lowering.h"

namespace telegl::shader {
namespace {

using glsl::Storage;

// A smaller array stays in registers, and an index that is not constant costs a select for each element.
constexpr size_t most_components_in_slots = 32;

}  // namespace

Lowering::Step::Step(Lowering& lowering, size_t work) : lowering_(lowering) {
  const std::string_view stage = glsl::name_of(lowering.stage_kind_);
  lowering.work_ += work;
  if (lowering.work_ > limits::lowering_work || lowering.build_.size() > limits::instructions)
    glsl::fail({}, "with its calls inlined, the {} shader takes more than {} instructions", stage,
               limits::instructions);
  if (lowering.depth_ == limits::lowering_depth)
    glsl::fail({}, "with its calls inlined, the {} shader is nested more than {} deep", stage,
               limits::lowering_depth);
  ++lowering.depth_;
}

Lowering::Lowering(const glsl::Program& program, glsl::Stage stage, const Specialization& specialization,
                   bool optimizes)
    : program_(program),
      stage_kind_(stage),
      stage_(program.stages[static_cast<size_t>(stage)].value()),
      specialization_(specialization),
      optimizes_(optimizes) {}

Routine Lowering::run() {
  routine_.first_block_address = static_cast<uint32_t>(program_.initial_uniform_values.size());
  for (const glsl::UniformBlock& block : program_.uniform_blocks)
    routine_.block_words.push_back(static_cast<uint32_t>(block.data_size / sizeof(uint32_t)));
  routine_.program_uniforms = first_sampler_word();
  for (const SpecializedSampler& sampler : specialization_.samplers)
    routine_.program_uniforms += SamplerWords(sampler.key).count;
  find_outputs();
  if (stage_kind_ == glsl::Stage::geometry) reserve_emitted_vertices();
  for (const auto& [name, global] : stage_.globals)
    if (global.is_active) declare_global(global);
  for (const auto& shader : stage_.shaders) run_function(shader->initializer);
  run_function(*stage_.main);
  stage_kind_ == glsl::Stage::geometry ? write_emitted_count() : write_outputs();
  routine_.code = build_.take_code();
  return std::move(routine_);
}

// Without `values`, it starts as zeros.
void Lowering::declare(const glsl::Variable& variable, size_t size, std::span<const Value> values) {
  const Step step(*this, size);
  if (size <= most_components_in_slots || !stage_.indexed_arrays.contains(&variable)) {
    variables_[&variable] = places_.in_slots(values.empty() ? Values(size, build_.bits(0)) : values);
    return;
  }
  // Nothing is recursive, so every call of a function can use the same memory.
  const auto [known, is_new] = variables_.try_emplace(&variable);
  if (is_new) known->second = places_.in_private_memory(size);
  values.empty() ? places_.clear(known->second) : places_.store(known->second, values);
}

void Lowering::declare_global(const glsl::Global& global) {
  const glsl::Variable& variable = *global.declaration;
  const auto size = static_cast<uint32_t>(global.components());
  if (variable.storage != Storage::uniform) return declare(variable, size, first_values(global));
  if (!variable.block) {
    variables_[&variable] = {Place::Space::uniforms,
                             static_cast<uint32_t>(program_.uniform_offsets.at(variable.name)), size};
    return;
  }
  const auto block = static_cast<uint32_t>(program_.first_blocks.at(variable.block->name));
  variables_[&variable] = {.space = Place::Space::block,
                           .first = static_cast<uint32_t>(variable.block_offset / sizeof(uint32_t)),
                           .size = static_cast<uint32_t>(variable.type->components),
                           .type = variable.type,
                           .is_row_major = variable.is_row_major,
                           .address = routine_.first_block_address + 2 * block};
}

Routine lower(const glsl::Program& program, glsl::Stage stage, const Specialization& specialization,
              bool optimizes) {
  return Lowering(program, stage, specialization, optimizes).run();
}

}  // namespace telegl::shader
