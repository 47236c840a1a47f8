#include "render-core/renderer/shader_snapshots.h"

#include <fmt/format.h>

#include "render-core/state/context/built_in_uniforms.h"
#include "render-core/state/context/outputs.h"
#include "render-core/vector/targets.h"

namespace telegl {
namespace {

// The routines of one stage of a program.
class Variants {
 public:
  static Variants& of(state::Executable& executable, glsl::Stage stage) {
    using All = std::array<std::optional<Variants>, glsl::stage_count>;
    if (!executable.routines) executable.routines = std::make_shared<All>();
    std::optional<Variants>& own =
        (*static_cast<All*>(executable.routines.get()))[static_cast<size_t>(stage)];
    return own ? *own : own.emplace(executable, stage);
  }

  Variants(const state::Executable& executable, glsl::Stage stage)
      : program_(*executable.program), stage_(stage) {
    for (const auto& [name, global] : program_.stages[static_cast<size_t>(stage)]->globals) {
      if (!global.is_active || !global.declaration->type->holds_sampler) continue;
      const size_t first = program_.uniform_offsets.at(name), count = global.components();
      std::ranges::copy_if(
          executable.samplers, std::back_inserter(samplers),
          [&](const state::SamplerUniform& sampler) { return sampler.offset - first < count; });
    }
  }

  const std::shared_ptr<const shader::CompiledStage>& find(const shader::Specialization& wanted,
                                                           std::vector<std::string>& warnings) {
    const size_t target = current_vector_target_index();
    auto found = std::ranges::find_if(variants_, [&](const Variant& variant) {
      return variant.target == target && variant.specialization == wanted;
    });
    if (found == variants_.end()) {
      auto compiled = std::make_shared<const shader::CompiledStage>(program_, stage_, wanted);
      if (!compiled->refusal.empty()) warnings.push_back("the program draws nothing: " + compiled->refusal);
      if (variants_.size() == most_variants) variants_.pop_back();
      found = variants_.insert(variants_.end(), {wanted, target, std::move(compiled)});
    }
    std::rotate(variants_.begin(), found, found + 1);
    return variants_.front().compiled;
  }

  std::vector<state::SamplerUniform> samplers;  // Those that the stage can reach.

 private:
  // More cost memory and searching, and with fewer a program that meets many kinds of texture compiles again.
  static constexpr size_t most_variants = 64;

  struct Variant {
    shader::Specialization specialization;
    size_t target;
    std::shared_ptr<const shader::CompiledStage> compiled;
  };

  const glsl::Program& program_;
  glsl::Stage stage_;
  std::vector<Variant> variants_;  // The latest to be used is first.
};

// A geometry shader is always of the vertex shader's program.
state::Executable& executable_for(const state::Context& gl, glsl::Stage stage) {
  return stage == glsl::Stage::fragment ? *gl.stages.fragment : *gl.stages.vertex;
}

}  // namespace

shader::PreparedStage ShaderSnapshots::prepare(const state::Context& gl, glsl::Stage stage,
                                               std::span<const shader::Signal> outputs,
                                               const DrawTargets& targets) {
  state::Executable& executable = executable_for(gl, stage);
  Variants& variants = Variants::of(executable, stage);
  wanted_.outputs.assign(outputs.begin(), outputs.end());
  const bool is_last = stage == (gl.stages.geometry ? glsl::Stage::geometry : glsl::Stage::vertex);
  wanted_.clamps_colors = is_last && clamps_vertex_color(gl);
  wanted_.samplers.clear(), sampler_words_.clear();
  for (const state::SamplerUniform& uniform : variants.samplers) {
    const std::optional texture = CompleteTexture::on(gl, executable.uniforms[uniform.offset], uniform.kind);
    if (!texture) continue;
    const Sampler sampler = take_sampler(gl, *texture, targets, arena_);
    wanted_.samplers.push_back({static_cast<uint32_t>(uniform.offset), shader::SamplerKey::of(sampler)});
    const shader::SamplerWords places(wanted_.samplers.back().key);
    sampler_words_.resize(sampler_words_.size() + places.count);
    describe(sampler, places, std::span(sampler_words_).last(places.count));
  }

  const auto& compiled = variants.find(wanted_, warnings_);
  keep(compiled);
  return {compiled.get(), arena_.copy<uint32_t>(sampler_words_)};
}

const shader::BoundStage& ShaderSnapshots::bind(const state::Context& gl, glsl::Stage stage,
                                                const shader::PreparedStage& prepared) {
  const state::Executable& executable = executable_for(gl, stage);
  const shader::Routine& routine = prepared.compiled->routine;
  const std::span words = arena_.array<uint32_t>(routine.uniform_count() + shader::Routine::uniform_padding);
  if (prepared.compiled->refusal.empty()) {
    auto next = std::ranges::copy(executable.uniforms, words.begin()).out;
    for (size_t index = 0; const glsl::UniformBlock& block : executable.program->uniform_blocks) {
      const state::BufferRange& binding = gl.uniform_buffers.at(executable.block_bindings[index++]);
      const auto address = reinterpret_cast<uintptr_t>(
          block.stages[static_cast<size_t>(stage)] ? borrow_block(binding, block.data_size) : nullptr);
      *next++ = static_cast<uint32_t>(address), *next++ = static_cast<uint32_t>(uint64_t{address} >> 32);
    }
    std::ranges::copy(prepared.sampler_words, next);
    complete_uniforms(routine, words);
  }
  return arena_.keep(shader::BoundStage{*prepared.compiled, words.data(), has_cut_loop_});
}

// A block that is longer than its range goes on through the buffer, and then has zeros.
const std::byte* ShaderSnapshots::borrow_block(const state::BufferRange& binding, size_t bytes) {
  constexpr size_t padding = state::BufferStore::padding;
  static std::array<std::byte, glsl::Resources().uniform_block_bytes + padding>
      zeros;  // As a constant it would be in the file.
  if (binding.inside().size == 0) return zeros.data();
  const std::span held = binding.buffer->bytes().subspan(binding.offset);
  keep(binding.buffer->lend(binding.offset + std::min(bytes, held.size())));
  if (held.size() >= bytes) return held.data();
  std::byte* const copy = arena_.allocate(bytes + padding);
  std::fill(std::ranges::copy(held, copy).out, copy + bytes + padding, std::byte{});
  return copy;
}

void ShaderSnapshots::keep(std::shared_ptr<const void> object) {
  constexpr size_t recent = 8;
  if (std::ranges::count(std::span(kept_).last(std::min(kept_.size(), recent)), object) == 0)
    kept_.push_back(std::move(object));
}

void ShaderSnapshots::report() {
  if (has_cut_loop_.load(std::memory_order_relaxed) && has_cut_loop_.exchange(false))
    warnings_.push_back(
        fmt::format("a shader's loop was ended after at least {} iterations", shader::most_repeats));
}

bool refresh_built_in_uniforms(const state::Context& gl, state::Changes changes) {
  const auto& [vertex, fragment, geometry] = gl.stages;
  const bool of_vertices = vertex && state::refresh_built_in_uniforms(gl, *vertex, changes);
  const bool of_fragments =
      fragment && fragment != vertex && state::refresh_built_in_uniforms(gl, *fragment, changes);
  return of_vertices || of_fragments;
}

}  // namespace telegl
