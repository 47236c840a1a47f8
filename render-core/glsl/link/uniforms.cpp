// The stages share their uniforms, which get names, locations and storage (OpenGL 3.3 §2.11.4).
#include <algorithm>
#include <utility>

#include "render-core/glsl/link/steps.h"
#include "render-core/quota/work_owner.h"

namespace telegl::glsl {
namespace {

size_t samplers_in(const Type& type) {
  if (!type.holds_sampler || type.is_sampler()) return type.is_sampler();
  if (type.is_array()) return type.length * samplers_in(*type.element);
  size_t count = 0;
  for (const Member& member : type.members) count += samplers_in(*member.type);
  return count;
}

// One with an initializer is listed even if nothing reads it, as on Mesa.
bool is_listed(const Global& uniform) {
  return !uniform.declaration->block && (uniform.is_active || !uniform.initial_value.empty());
}

// Returns its samplers.
size_t check_counts(const LinkedStage& stage, const Resources& resources) {
  const std::string_view stage_name = name_of(stage.kind());
  size_t components = 0, samplers = 0;
  for (const auto& [name, global] : stage.globals) {
    if (global.declaration->storage != Storage::uniform || !is_listed(global)) continue;
    const size_t own_samplers =
        samplers_in(global.declaration->type->without_array()) * std::max<size_t>(global.length, 1);
    components += global.components() - own_samplers, samplers += own_samplers;
    if (components > static_cast<size_t>(resources.uniform_components))
      fail({}, "with '{}', the {} shader's uniforms have more than {} components", name, stage_name,
           resources.uniform_components);
    if (samplers > static_cast<size_t>(resources.samplers))
      fail({}, "with '{}', the {} shader has more than {} samplers", name, stage_name, resources.samplers);
  }
  size_t blocks = 0;
  for (const auto& [key, block] : stage.blocks)
    blocks += block->storage == Storage::uniform ? block->instances() : 0;
  if (blocks > static_cast<size_t>(resources.uniform_blocks))
    fail({}, "the {} shader has {} uniform blocks, and may have {}", stage_name, blocks,
         resources.uniform_blocks);
  return samplers;
}

// In GLSL ES 1.00 precisions have to agree only where both stages use a uniform, which programs rely on.
void share(Global& known, const Global& other, const Dialect& dialect) {
  const Block *a = known.declaration->block, *b = other.declaration->block;
  if ((a ? a->name : "") != (b ? b->name : ""))
    fail({}, "the uniform '{}' is in a different block in each stage", known.declaration->name);
  check_same_type(known, other);
  check_same_initial_value(known, other);
  if (!a && (dialect.is_es_3() || (known.is_used && other.is_used)) &&
      known.declaration->precision != other.declaration->precision)
    fail({}, "the uniform '{}' has a different precision in each stage", known.declaration->name);
  if (known.initial_value.empty()) known.initial_value = other.initial_value;
  known.length = std::max(known.length, other.length);
  known.is_active |= other.is_active, known.is_used |= other.is_used;
}

struct UniformList {
  // Where something lies in a uniform block.
  struct InBlock {
    int block;
    size_t offset;
    bool is_row_major;
  };

  // `length` is 0 unless it is an array of `type`.
  void add(const std::string& name, const Type& type, size_t length, std::optional<InBlock> place = {}) {
    if (name.size() > limits::uniform_name_length)
      fail({}, "the name of the uniform '{}' has more than {} characters", name, limits::uniform_name_length);
    const bool is_row_major = place && place->is_row_major;
    const auto after = [&](size_t bytes) {
      return place ? std::optional(InBlock{place->block, place->offset + bytes, is_row_major}) : std::nullopt;
    };
    if (type.is_structure() && length > 0) {
      for (size_t i = 0; i < length; ++i)
        add(fmt::format("{}[{}]", name, i), type, 0, after(i * type.block_stride(is_row_major)));
    } else if (type.is_structure()) {
      for (const Member& member : type.members)
        add(name + '.' + member.name, member.type->without_array(), member.type->length,
            after(member.block_offset[is_row_major]));
    } else {
      program.uniforms_by_name.emplace(name, program.uniforms.size());
      Uniform& uniform = program.uniforms.emplace_back(Uniform{name, &type, length, -1, 0});
      place ? put_in_block(uniform, *place) : give_storage(uniform);
    }
  }

  void give_storage(Uniform& uniform) {
    const size_t elements = std::max<size_t>(uniform.length, 1);
    uniform.offset = std::exchange(next_offset, next_offset + elements * uniform.type->components);
    if (!uniform.name.starts_with("gl_"))
      uniform.location = std::exchange(next_location, next_location + static_cast<int>(elements));
  }

  static void put_in_block(Uniform& uniform, InBlock place) {
    uniform.block = place.block;
    uniform.block_offset = static_cast<int>(place.offset);
    uniform.array_stride =
        uniform.length > 0 ? static_cast<int>(uniform.type->block_stride(place.is_row_major)) : 0;
    uniform.matrix_stride = uniform.type->is_matrix() ? static_cast<int>(vec4_bytes) : 0;
    uniform.is_row_major = place.is_row_major && uniform.type->is_matrix();
  }

  // A block is active even if nothing reads it, and so are all its members.
  void add(const Block& block, std::bitset<stage_count> stages) {
    const size_t index = program.uniform_blocks.size(), first_uniform = program.uniforms.size();
    program.first_blocks[block.name] = index;
    for (const Variable* member : block.members)
      add(member->name, member->type->without_array(), member->type->length,
          InBlock{static_cast<int>(index), member->block_offset, member->is_row_major});
    for (size_t i = 0; i < block.instances(); ++i)
      program.uniform_blocks.push_back({block.is_array ? fmt::format("{}[{}]", block.name, i) : block.name,
                                        block.data_size, stages, first_uniform,
                                        program.uniforms.size() - first_uniform});
  }

  Program& program;
  int next_location = 0;
  size_t next_offset = 0;
};

void place_blocks(UniformList& list, const Resources& resources) {
  std::map<std::string_view, std::pair<const Block*, std::bitset<stage_count>>> shared;
  for (const std::optional<LinkedStage>& stage : list.program.stages) {
    if (!stage) continue;
    for (const auto& [key, block] : stage->blocks) {
      if (block->storage != Storage::uniform) continue;
      auto& [known, stages] = shared[block->name];
      if (known) check_same_block(*known, *block);
      known = block;
      stages[static_cast<size_t>(stage->kind())] = std::ranges::any_of(
          block->members, [&](const Variable* member) { return stage->find(member->name)->is_active; });
    }
  }
  for (const auto& [name, entry] : shared) {
    checkpoint();
    if (entry.first->data_size > static_cast<size_t>(resources.uniform_block_bytes))
      fail({}, "the uniform block {} has {} bytes, and may have {}", name, entry.first->data_size,
           resources.uniform_block_bytes);
    list.add(*entry.first, entry.second);
  }
}

}  // namespace

void place_uniforms(Program& program, const Resources& resources) {
  std::map<std::string_view, Global> shared;
  size_t samplers = 0;
  for (const std::optional<LinkedStage>& stage : program.stages) {
    if (!stage) continue;
    samplers += check_counts(*stage, resources);
    for (const auto& [name, global] : stage->globals) {
      if (global.declaration->storage != Storage::uniform) continue;
      if (const auto [known, is_new] = shared.emplace(name, global); !is_new)
        share(known->second, global, stage->shaders[0]->dialect);
    }
  }
  if (samplers > static_cast<size_t>(resources.combined_samplers))
    fail({}, "the stages have {} samplers in all, and may have {}", samplers, resources.combined_samplers);
  UniformList list{program};
  std::vector<double>& values = program.initial_uniform_values;
  for (const auto& [name, global] : shared) {
    if (!is_listed(global)) continue;
    program.uniform_offsets[name] = list.next_offset;
    list.add(std::string(name), global.declaration->type->without_array(), global.length);
    values.insert(values.end(), global.initial_value.begin(), global.initial_value.end());
    values.resize(list.next_offset);
  }
  place_blocks(list, resources);
}

int Program::uniform_location(std::string_view name) const {
  const auto [stem, index] = split_index(name);
  const auto found = uniforms_by_name.find(std::string(stem));
  if (found == uniforms_by_name.end()) return -1;
  const Uniform& uniform = uniforms[found->second];
  if (uniform.location < 0 || (index && *index >= uniform.length)) return -1;
  return uniform.location + static_cast<int>(index.value_or(0));
}

}  // namespace telegl::glsl
