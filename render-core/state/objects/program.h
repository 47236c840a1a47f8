// Shader objects and program objects, which have one name space (OpenGL 2.1 §2.15.1, §2.15.2).
#pragma once

#include <variant>

#include "render-core/state/api/names.h"
#include "render-core/state/api/object_id.h"
#include "render-core/state/objects/executable.h"
#include "render-core/state/objects/shader_source.h"

namespace telegl::state {

struct ShaderObject {
  // As glShaderSource has left it.
  struct Text {
    std::shared_ptr<ShaderSource> source;  // Null if there is none,
    bool is_lost = false;                  // or if there was no memory for it.
  };

  glsl::Stage stage() const {
    return type == GL_VERTEX_SHADER     ? glsl::Stage::vertex
           : type == GL_GEOMETRY_SHADER ? glsl::Stage::geometry
                                        : glsl::Stage::fragment;
  }
  bool is_compiled() const { return compiled.source && compiled.source->compiled().shader; }
  std::string_view log() const;

  uint32_t name;
  GLenum type;
  ObjectId id = 0;
  Text given;
  Text compiled;  // What was given when glCompileShader was last called.
  bool is_deleted = false;
  uint32_t attachments = 0;
};

// What a uniform location stands for: a variable, or one element of an array.
struct UniformSlot {
  const glsl::Type* type = nullptr;  // Null if what is set there is ignored.
  uint32_t offset = 0;               // In Executable::uniforms.
  uint32_t elements = 0;             // This one and those after it. 0 if there is no such location.
  bool is_array = false;
};

struct ProgramObject {
  // Null unless the latest link has given it one.
  const glsl::Program* linked() const {
    return is_linked && executable ? executable->program.get() : nullptr;
  }
  const UniformSlot* slot(int location) const {
    const auto index = static_cast<size_t>(location);
    return index < slots.size() && slots[index].elements != 0 ? &slots[index] : nullptr;
  }

  uint32_t name;
  ObjectId id = 0;
  std::vector<ShaderObject*> shaders;  // An attached shader is not freed.
  glsl::Bindings bindings;             // The shim alone has them.
  bool wants_binary = false;           // The hint, which takes effect at the next link.
  bool was_linked_for_binary = false;
  bool is_deleted = false;
  bool is_linked = false;
  bool is_valid = false;
  std::string log;

  // These are from the latest link that succeeded. On the server the executable is null if only the shim's
  // link did, and then nothing is drawn.
  std::shared_ptr<Executable> executable;
  std::vector<UniformSlot> slots;  // By location.
  // For each index that the client has for a uniform block, the executable's, if it has the block.
  std::vector<std::optional<size_t>> block_slots;
  // A texture unit that samplers of two types name, which no draw allows.
  std::optional<uint32_t> contested_unit;
};

// A deleted object keeps its name while it is attached to a program, or current in a context.
class ProgramNames {
 public:
  using Object = std::variant<ShaderObject, ProgramObject>;

  // Null if the name is unused. A context shares the ownership of its current program.
  std::shared_ptr<Object> find(uint32_t name);
  uint32_t unused_name();
  void add(uint32_t name, Object object);
  std::string& label(uint32_t name) { return names_.label(name); }
  const auto& entries() const { return names_.entries(); }

  void detach(ProgramObject& program, ShaderObject& shader);
  void remove(ShaderObject& shader);
  void remove(ProgramObject& program);
  // Frees the deleted programs that no context uses any more.
  void free_unused();

  ShaderSources sources;

 private:
  void free_if_unused(const ShaderObject& shader);

  Names<Object> names_;
  std::vector<uint32_t> deleted_programs_;  // At most one for each context.
};

}  // namespace telegl::state
