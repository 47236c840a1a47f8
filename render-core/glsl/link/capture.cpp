// The outputs that transform feedback records (OpenGL 3.3 §2.11.6).
#include <algorithm>
#include <utility>

#include "render-core/glsl/link/steps.h"

namespace telegl::glsl {
namespace {

// Reads a name such as "gl_Position", "weights[2]" or "Block[1].light.color", one selector after another.
class CapturedName {
 public:
  CapturedName(const LinkedStage& stage, const std::string& name) : stage_(stage), name_(name), rest_(name) {}

  CapturedVarying read() {
    take_part();
    const auto block = stage_.blocks.find({Storage::output, word_});
    const Global* const global =
        block == stage_.blocks.end() ? stage_.find(word_) : take_member_of(*block->second);
    if (!global || global->declaration->storage != Storage::output)
      refuse("is not an output of the last vertex stage");
    const Type* type = &global->declaration->type->without_array();
    size_t length = global->length;
    for (take_index(length, type->components); !rest_.empty(); take_index(length, type->components)) {
      take_part();
      const auto member = std::ranges::find(type->members, word_, &Member::name);
      if (length > 0 || member == type->members.end()) refuse("names no member");
      first_ += member->offset, type = &member->type->without_array(), length = member->type->length;
    }
    if (type->is_structure() || name_.ends_with('.'))
      refuse("is a structure, whose members must be named one by one");
    return {name_, type, std::max<size_t>(length, 1), 0, global->declaration, first_};
  }

 private:
  [[noreturn]] void refuse(std::string_view reason) const {
    fail({}, "'{}' cannot be captured: it {}", name_, reason);
  }

  void take_part() {
    const std::string_view part = rest_.substr(0, rest_.find('.'));
    rest_.remove_prefix(std::min(part.size() + 1, rest_.size()));
    std::tie(word_, index_) = split_index(part);
  }

  // Once an array has been indexed, its length is 0.
  void take_index(size_t& length, size_t element_components) {
    if (!index_) return;
    if (*index_ >= std::exchange(length, 0)) refuse("has an index that is out of range");
    first_ += *index_ * element_components;
  }

  const Global* take_member_of(const Block& block) {
    const std::optional<size_t> instance = index_;
    take_part();
    const auto member = std::ranges::find(block.members, word_, &Variable::member_name);
    if (member == block.members.end() || block.is_array != instance.has_value()) return nullptr;
    const Global* const global = stage_.find((*member)->name);
    if (instance >= global->instances) return nullptr;
    first_ = instance.value_or(0) * global->components() / global->instances;
    return global;
  }

  const LinkedStage& stage_;
  const std::string& name_;
  std::string_view rest_, word_;
  std::optional<size_t> index_;
  size_t first_ = 0;
};

size_t components_of(const CapturedVarying& varying) { return varying.type->components * varying.elements; }

bool overlap(const CapturedVarying& a, const CapturedVarying& b) {
  return a.variable == b.variable && a.first_component < b.first_component + components_of(b) &&
         b.first_component < a.first_component + components_of(a);
}

// One that the next stage does not read goes after all the others.
void give_offset(LinkedStage& stage, const Variable& output) {
  Global& captured = stage.globals.at(output.name);
  if (output.is_built_in() || captured.offset) return;
  size_t end = 0;
  for (const auto& [name, global] : stage.globals)
    if (global.offset && global.declaration->storage == Storage::output)
      end = std::max(end, *global.offset + global.components());
  if (end + captured.components() > limits::placed_varying_components)
    fail({}, "with '{}', the varyings have more than {} components", output.name,
         limits::placed_varying_components);
  captured.offset = end;
}

}  // namespace

void capture_varyings(Program& program, const Bindings& bindings, const Resources& resources) {
  program.captures_separately = bindings.captures_separately;
  if (bindings.captured.empty()) return;
  if (!program.last_vertex_stage())
    fail({}, "varyings are to be captured, but the program has no vertex shader");
  LinkedStage& stage = *program.stages[static_cast<size_t>(program.last_vertex_stage()->kind())];
  const bool is_separate = bindings.captures_separately;
  const auto most =
      static_cast<size_t>(is_separate ? resources.separate_components : resources.interleaved_components);
  if (is_separate && bindings.captured.size() > static_cast<size_t>(resources.separate_varyings))
    fail({}, "{} varyings may be captured separately", resources.separate_varyings);

  for (const std::string& name : bindings.captured) {
    CapturedVarying varying = CapturedName(stage, name).read();
    if (std::ranges::any_of(program.captured,
                            [&](const CapturedVarying& other) { return overlap(varying, other); }))
      fail({}, "'{}' is captured twice", name);
    if (is_separate || program.capture_strides.empty()) program.capture_strides.push_back(0);
    varying.buffer = program.capture_strides.size() - 1;
    program.capture_strides.back() += components_of(varying);
    if (program.capture_strides.back() > most)
      fail({}, "with '{}', a buffer would capture more than {} components", name, most);
    give_offset(stage, *varying.variable);
    program.captured.push_back(std::move(varying));
  }
}

}  // namespace telegl::glsl
