// glLinkProgram and glValidateProgram (OpenGL 2.1 §2.15.2, §2.15.4). The shim links first. The server then
// takes its word for the outcome and the locations, and compiles the sources for itself.
#include "render-core/state/calls/program/objects.h"
#include "render-core/state/handlers.h"
#include "render-core/state/wire/locations.h"

namespace telegl::state {
namespace {

glsl::Linked link_shaders(const ProgramObject& program, const glsl::Bindings& bindings,
                          const Profile& profile) {
  // A desktop program without shaders leaves every stage to the fixed-function pipeline.
  if (program.shaders.empty() && profile.has_fixed_functions() && bindings.captured.empty())
    return {std::make_shared<glsl::Program>()};
  std::vector<std::shared_ptr<const glsl::Shader>> shaders;
  shaders.reserve(program.shaders.size());
  for (const ShaderObject* shader : program.shaders) {
    checkpoint();
    if (shader->compiled.is_lost) throw std::bad_alloc();
    if (!shader->is_compiled())
      return {nullptr, fmt::format("error: {} shader {} is not compiled\n{}", name_of(shader->stage()),
                                   shader->name, shader->log())};
    // Through its source, so that a later shader with that text finds it.
    const std::shared_ptr<ShaderSource>& source = shader->compiled.source;
    shaders.emplace_back(source, source->compiled().shader.get());
  }
  return glsl::link(shaders, bindings, shader_resources(profile));
}

// A client of another release may count more uniforms or elements as active. What it sets there is ignored.
std::vector<UniformSlot> slots_of(const Locations& locations, const glsl::Program& program) {
  std::vector<UniformSlot> slots;
  for (const auto& [name, location, count] : locations.uniforms) {
    slots.resize(location);
    slots.resize(location + count, {.elements = 1});
    const auto found = program.uniforms_by_name.find(std::string(name));
    if (found == program.uniforms_by_name.end()) continue;
    const glsl::Uniform& uniform = program.uniforms[found->second];
    if (uniform.location < 0) continue;
    const auto elements = static_cast<uint32_t>(std::clamp<size_t>(uniform.length, 1, count));
    for (uint32_t index = 0; index < elements; ++index)
      slots[location + index] = {uniform.type,
                                 static_cast<uint32_t>(uniform.offset + index * uniform.type->components),
                                 elements - index, uniform.length > 0};
  }
  return slots;
}

// Other contexts that use the program choose their stages anew when they next follow the shared objects.
void install(Context& gl, ProgramObject& program, std::shared_ptr<Executable> executable,
             std::vector<UniformSlot> slots) {
  program.is_linked = true;
  program.is_valid = false;
  program.was_linked_for_binary = program.wants_binary;
  program.log.clear();
  program.block_slots.clear();
  program.executable = std::move(executable);
  program.slots = std::move(slots);
  find_contested_unit(program);
  choose_stages(gl);
}

void install(Context& gl, ProgramObject& program, const std::shared_ptr<const glsl::Program>& linked,
             const Locations& locations) {
  install(gl, program, std::make_shared<Executable>(linked), slots_of(locations, *linked));
  for (const std::string_view name : locations.blocks)
    program.block_slots.push_back(index_of_block(*linked, name));
}

// The old executable stays, for the contexts in which it is current.
void note_failure(ProgramObject& program, std::string_view log) {
  program.is_linked = program.is_valid = false;
  program.log = log;
}

void link_first(Context& gl, ProgramObject& program) {
  note_failure(program, "");  // In case memory runs out.
  const glsl::Linked linked = link_shaders(program, program.bindings, gl.profile);
  if (!linked.program) return note_failure(program, linked.log);
  install(gl, program, linked.program, Locations::of(*linked.program));
}

// Whatever goes wrong, the program counts as linked, as it does in the client.
Result<> follow_link(Context& gl, ProgramObject& program, std::string_view text, bool is_whole) {
  install(gl, program, nullptr, std::vector<UniformSlot>());
  if (gl.renderer->is_stand_in()) return {};
  if (!is_whole) return no_memory();
  const Locations locations = TRY(Locations::read(text));
  const glsl::Linked linked =
      allocate_or_finish(*gl.renderer, [&] { return link_shaders(program, locations.bindings, gl.profile); });
  if (!linked.program) {
    Refusal refusal = invalid_operation("program {} draws nothing, since the server cannot link it: {}",
                                        program.name, linked.log.c_str());
    refusal->foreseeable = false;
    return refusal;
  }
  install(gl, program, linked.program, locations);
  return {};
}

}  // namespace

Result<> link_program(Context& gl, GLuint name, GLuint outcome, GLuint length,
                      std::span<const std::byte> text) {
  ProgramObject& program = *TRY(find_program(gl, name));
  if (captures_from(gl, program))
    return invalid_operation("transform feedback is capturing from program {}", name);
  switch (static_cast<LinkOutcome>(outcome)) {
    case LinkOutcome::untried: link_first(gl, program); return {};
    case LinkOutcome::failed:
      note_failure(program, gl.renderer->is_stand_in() ? "" : as_text(text));
      return {};
    case LinkOutcome::linked: return follow_link(gl, program, as_text(text), text.size() == length);
    default: return invalid_value("{} is not the outcome of a link", outcome);
  }
}

Result<> validate_program(Context& gl, GLuint name) {
  ProgramObject& program = *TRY(find_program(gl, name));
  program.is_valid = program.is_linked && !program.contested_unit;
  if (program.is_valid) {
    program.log.clear();
  } else if (program.is_linked) {
    program.log =
        fmt::format("error: samplers of different types name texture unit {}\n", *program.contested_unit);
  } else if (program.log.empty()) {  // Otherwise it says why the link failed.
    program.log = "error: the program is not linked\n";
  }
  return {};
}

}  // namespace telegl::state
