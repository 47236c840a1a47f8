#include "render-core/state/objects/program.h"

namespace telegl::state {

std::string_view ShaderObject::log() const {
  return compiled.source ? std::string_view(compiled.source->compiled().log) : std::string_view();
}

// A context that is destroyed lets go of its program without a word, which is noticed here.
std::shared_ptr<ProgramNames::Object> ProgramNames::find(uint32_t name) {
  free_unused();
  return names_.hold(name);
}

uint32_t ProgramNames::unused_name() { return names_.find_free_run(1); }

void ProgramNames::add(uint32_t name, Object object) {
  auto made = std::make_shared<Object>(std::move(object));
  names_[name] = std::move(made);
}

void ProgramNames::detach(ProgramObject& program, ShaderObject& shader) {
  std::erase(program.shaders, &shader);
  --shader.attachments;
  free_if_unused(shader);
}

void ProgramNames::remove(ShaderObject& shader) {
  shader.is_deleted = true;
  free_if_unused(shader);
}

void ProgramNames::remove(ProgramObject& program) {
  if (program.is_deleted) return;
  deleted_programs_.push_back(program.name);
  program.is_deleted = true;
}

void ProgramNames::free_unused() {
  std::erase_if(deleted_programs_, [this](uint32_t name) {
    const std::shared_ptr<Object>& object = names_.entries().at(name);
    if (object.use_count() > 1) return false;
    auto& program = std::get<ProgramObject>(*object);
    while (!program.shaders.empty()) detach(program, *program.shaders.back());
    names_.release(name);
    return true;
  });
}

void ProgramNames::free_if_unused(const ShaderObject& shader) {
  if (shader.is_deleted && shader.attachments == 0) names_.release(shader.name);
}

}  // namespace telegl::state
