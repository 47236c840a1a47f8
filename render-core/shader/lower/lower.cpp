// A stage's variables, inputs and outputs.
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
  if (lowering.routine_.private_count > limits::private_words)
    glsl::fail({}, "the arrays that the {} shader indexes have more than {} components", stage,
               limits::private_words);
  if (lowering.depth_ == limits::lowering_depth)
    glsl::fail({}, "with its calls inlined, the {} shader is nested more than {} deep", stage,
               limits::lowering_depth);
  ++lowering.depth_;
}

Lowering::Lowering(const glsl::Program& program, glsl::Stage stage, bool optimizes)
    : program_(program),
      stage_kind_(stage),
      stage_(program.stages[static_cast<size_t>(stage)].value()),
      optimizes_(optimizes) {}

Routine Lowering::run() {
  routine_.program_uniforms = static_cast<uint32_t>(program_.initial_uniform_values.size());
  find_indexed_arrays();
  for (const auto& [name, global] : stage_.globals)
    if (global.is_active) declare_global(global);
  for (const auto& shader : stage_.shaders) run_function(shader->initializer);
  run_function(*stage_.main);
  write_outputs();
  routine_.code = build_.take_code();
  return std::move(routine_);
}

// The shaders of a stage each declare a global for themselves.
const glsl::Variable* Lowering::canonical(const glsl::Variable* variable) const {
  const Storage storage = variable->storage;
  const bool is_global = storage == Storage::global || storage == Storage::uniform ||
                         storage == Storage::input || storage == Storage::output;
  return is_global ? stage_.find(variable->name)->declaration : variable;
}

void Lowering::find_indexed_arrays() {
  for (const auto& shader : stage_.shaders)
    for (const Expression& expression : shader->expressions)
      if (expression.kind == Expression::Kind::index && !expression.operands[1]->is_constant() &&
          expression.operands[0]->type->is_array())
        if (const glsl::Variable* variable = root_of(expression)) indexed_arrays_.insert(canonical(variable));
}

// Without `values`, it starts as zeros.
void Lowering::declare(const glsl::Variable& variable, size_t size, std::span<const Value> values) {
  const Step step(*this, size);
  if (size <= most_components_in_slots || !indexed_arrays_.contains(&variable)) {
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
  if (variable.storage == Storage::uniform) {
    variables_[&variable] = {Place::Space::uniforms,
                             static_cast<uint32_t>(program_.uniform_offsets.at(variable.name)), size};
    return;
  }
  Values values;
  if (variable.storage == Storage::input) {
    routine_.inputs.push_back({variable.name, routine_.input_count(), size});
    for (uint32_t i = 0; i < size; ++i)
      values.push_back(build_.add({Op::input, {}, routine_.inputs.back().first + i}));
  }
  declare(variable, size, values);
}

// A varying that the next stage does not read is no output, so what computes it is dead.
void Lowering::write_outputs() {
  const auto write = [&](std::string_view name, const Values& values) {
    const uint32_t first = routine_.output_count();
    routine_.outputs.push_back({std::string(name), first, static_cast<uint32_t>(values.size())});
    for (uint32_t i = 0; i < values.size(); ++i) build_.add({Op::output, {values[i]}, first + i});
  };
  for (const auto& [name, global] : stage_.globals) {
    if (!global.is_active || global.declaration->storage != Storage::output) continue;
    if (global.declaration->is_built_in() ||
        std::ranges::count(program_.varyings, name, &glsl::Varying::name) > 0)
      write(name, places_.load(variables_.at(global.declaration)));
  }
  if (surveys_.of(*stage_.main->body).discards) write(discarded_port, {flow_[discarded_]});
}

Routine lower(const glsl::Program& program, glsl::Stage stage, bool optimizes) {
  return Lowering(program, stage, optimizes).run();
}

std::vector<uint32_t> encode_uniforms(const glsl::Program& program, std::span<const double> values) {
  std::vector<uint32_t> words;
  for (const glsl::Uniform& uniform : program.uniforms)
    for (size_t i = 0; i < std::max<size_t>(uniform.length, 1); ++i)
      for_each_scalar(*uniform.type,
                      [&](glsl::Scalar scalar) { words.push_back(encode(scalar, values[words.size()])); });
  return words;
}

}  // namespace telegl::shader
