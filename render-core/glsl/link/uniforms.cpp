// The stages share their uniforms, which get names, locations and storage (OpenGL 2.1 §2.15.3).
#include <algorithm>
#include <charconv>

#include "render-core/glsl/link/steps.h"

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
bool is_listed(const Global& uniform) { return uniform.is_active || !uniform.initial_value.empty(); }

void check_counts(const LinkedStage& stage, const Resources& resources) {
  const std::string_view stage_name = name_of(stage.shaders[0]->dialect.stage);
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
}

// Precisions have to agree only where both stages use a uniform, which is what ES programs rely on.
void share(Global& known, const Global& other) {
  check_same_type(known, other);
  check_same_initial_value(known, other);
  if (known.is_used && other.is_used && known.declaration->precision != other.declaration->precision)
    fail({}, "the uniform '{}' has a different precision in each stage", known.declaration->name);
  if (known.initial_value.empty()) known.initial_value = other.initial_value;
  known.length = std::max(known.length, other.length);
  known.is_active |= other.is_active, known.is_used |= other.is_used;
}

struct UniformList {
  // `length` is 0 unless it is an array of `type`.
  void add(const std::string& name, const Type& type, size_t length) {
    if (name.size() > limits::name_length)
      fail({}, "the name of the uniform '{}' has more than {} characters", name, limits::name_length);
    if (type.is_structure() && length > 0) {
      for (size_t i = 0; i < length; ++i) add(fmt::format("{}[{}]", name, i), type, 0);
    } else if (type.is_structure()) {
      for (const Member& member : type.members)
        add(name + '.' + member.name, member.type->without_array(), member.type->length);
    } else {
      const bool has_location = !name.starts_with("gl_");
      const size_t elements = std::max<size_t>(length, 1);
      program.uniforms_by_name.emplace(name, program.uniforms.size());
      program.uniforms.push_back({name, &type, length, has_location ? next_location : -1, next_offset});
      next_location += has_location ? static_cast<int>(elements) : 0;
      next_offset += elements * type.components;
    }
  }

  Program& program;
  int next_location = 0;
  size_t next_offset = 0;
};

}  // namespace

void place_uniforms(Program& program, const Resources& resources) {
  std::map<std::string_view, Global> shared;
  for (const std::optional<LinkedStage>& stage : program.stages) {
    if (!stage) continue;
    check_counts(*stage, resources);
    for (const auto& [name, global] : stage->globals) {
      if (global.declaration->storage != Storage::uniform) continue;
      if (const auto [known, is_new] = shared.emplace(name, global); !is_new) share(known->second, global);
    }
  }
  UniformList list{program};
  std::vector<double>& values = program.initial_uniform_values;
  for (const auto& [name, global] : shared) {
    if (!is_listed(global)) continue;
    program.uniform_offsets[name] = list.next_offset;
    list.add(std::string(name), global.declaration->type->without_array(), global.length);
    values.insert(values.end(), global.initial_value.begin(), global.initial_value.end());
    values.resize(list.next_offset);
  }
}

int Program::uniform_location(std::string_view name) const {
  std::optional<size_t> index;
  if (const size_t bracket = name.rfind('['); name.ends_with(']') && bracket != std::string_view::npos) {
    const std::string_view digits = name.substr(bracket + 1, name.size() - bracket - 2);
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), index.emplace());
    if (error != std::errc() || end != digits.end() || (digits.size() > 1 && digits[0] == '0')) return -1;
    name = name.substr(0, bracket);
  }
  const auto found = uniforms_by_name.find(std::string(name));
  if (found == uniforms_by_name.end()) return -1;
  const Uniform& uniform = uniforms[found->second];
  if (uniform.location < 0 || (index && *index >= uniform.length)) return -1;
  return uniform.location + static_cast<int>(index.value_or(0));
}

}  // namespace telegl::glsl
