// A linked program, and what glGetActiveUniform and its kin say of it (OpenGL 3.3 §2.11).
#pragma once

#include <map>
#include <memory>
#include <set>
#include <unordered_map>

#include "render-core/glsl/base/qualifiers.h"
#include "render-core/glsl/tree/shader.h"

namespace telegl::glsl {

// The declarations of one name in all the shaders of a stage.
struct Global {
  size_t components() const {
    return declaration->type->without_array().components * std::max<size_t>(length, 1) * instances;
  }

  const Variable* declaration;
  size_t length = 0;     // Of an array, which now has one.
  size_t instances = 1;  // Of its block.
  Components initial_value;
  std::optional<int> location;  // That a layout qualifier gives.
  Interpolation interpolation = Interpolation::none;
  bool is_centroid = false;
  bool is_invariant = false;
  bool is_used = false;  // By the text of any function.
  bool is_written = false;
  // A function that main() can reach names it. No optimizer has a say, so both ends of the wire agree.
  bool is_active = false;
  // Of a varying that the next stage reads, that is captured, or that the stage before writes. In components,
  // without padding. The built-in ones have places of their own.
  std::optional<size_t> offset;
};

struct LinkedStage {
  const Global* find(std::string_view name) const {
    const auto found = globals.find(name);
    return found == globals.end() ? nullptr : &found->second;
  }

  Stage kind() const { return shaders[0]->dialect.stage; }

  // Its shaders each declare a global for themselves. This is the one that stands for all.
  const Variable* canonical(const Variable* variable) const {
    return variable->is_global() ? find(variable->name)->declaration : variable;
  }

  std::vector<std::shared_ptr<const Shader>> shaders;
  const Function* main = nullptr;
  std::unordered_map<const Function*, const Function*> definitions;  // For each function that can be called.
  std::map<std::string_view, Global> globals;
  std::map<std::pair<Storage, std::string_view>, const Block*> blocks;  // By name, gl_PerVertex aside.
  std::set<const Variable*>
      indexed_arrays;  // The variables, uniforms aside, that hold an array whose index is not constant.
  WindowConventions window_conventions;  // Of the fragment stage.
};

// Structures are taken apart, so this is of a basic type or an array of one.
struct Uniform {
  std::string name;  // Such as "lights[2].color". An array's lacks its "[0]".
  const Type* type;  // Of an element.
  size_t length;     // 0 unless it is an array.
  int location;      // Of its first element, which the others follow. -1 if it is built in, or in a block.
  size_t offset;     // Of its components among those of all the uniforms that are in no block.

  // Of a member of a block, in bytes. An array of blocks lists its members once, with its first element.
  int block = -1;
  int block_offset = -1;
  int array_stride = -1;
  int matrix_stride = -1;
  bool is_row_major = false;
};

struct VertexInput {
  int locations() const {
    return type->without_array().columns * static_cast<int>(std::max<size_t>(type->length, 1));
  }

  std::string_view name;
  const Type* type;
  int location;  // The first. There is one for each column of each element. -1 if it is built in.
};

// A draw buffer, and which source of blending.
struct OutputLocation {
  int color = 0;
  int index = 0;
};

struct FragmentOutput {
  std::string_view name;
  size_t length;  // 0 unless it is an array, whose elements go to one draw buffer after another.
  OutputLocation location;
};

// One block, or one element of an array of them.
struct UniformBlock {
  std::string name;                             // Such as "Lights" or "Lights[2]".
  size_t data_size;                             // In bytes.
  std::bitset<stage_count> stages;              // Those that use it.
  size_t first_uniform = 0, uniform_count = 0;  // Its members, among the program's uniforms.
};

// An output that transform feedback records, or one element of it.
struct CapturedVarying {
  std::string name;  // As it was asked for.
  const Type* type;  // Of an element.
  size_t elements;
  size_t buffer;
  const Variable* variable;
  size_t first_component;  // Within the variable.
};

struct Program {
  // As glGetUniformLocation takes it: "color", "weights", "weights[3]". -1 if there is none.
  int uniform_location(std::string_view name) const;
  int attribute_location(std::string_view name) const;
  std::optional<OutputLocation> output_location(std::string_view name) const;

  const std::optional<LinkedStage>& stage(Stage kind) const { return stages[static_cast<size_t>(kind)]; }
  // The last before the rasterizer, or null.
  const LinkedStage* last_vertex_stage() const;

  std::array<std::optional<LinkedStage>, stage_count> stages;

  // The active ones, in the order of their variables' names.
  std::vector<Uniform> uniforms;
  std::vector<VertexInput> attributes;
  std::vector<FragmentOutput> outputs;
  std::vector<UniformBlock> uniform_blocks;

  GeometryLayout geometry;  // If there is such a stage.

  std::vector<CapturedVarying> captured;
  bool captures_separately = false;
  std::vector<size_t> capture_strides;  // For each buffer, the components of one vertex.

  std::vector<double> initial_uniform_values;
  std::unordered_map<std::string, size_t> uniforms_by_name;
  std::unordered_map<std::string_view, size_t> uniform_offsets;  // Of whole variables.
  std::unordered_map<std::string_view, size_t> first_blocks;  // Among uniform_blocks, by the declared name.
};

using AttributeBindings = std::map<std::string, int, std::less<>>;

// What a program object has been told before it is linked.
struct Bindings {
  AttributeBindings attributes;
  std::map<std::string, OutputLocation, std::less<>> outputs;
  std::vector<std::string> captured;
  bool captures_separately = false;
};

struct Linked {
  std::shared_ptr<const Program> program;  // Null if the log has an error.
  std::string log;
};

// A stage without a shader is left to the fixed-function pipeline, unless the shaders are GLSL ES.
Linked link(std::span<const std::shared_ptr<const Shader>> shaders, const Bindings& bindings,
            const Resources& resources);

}  // namespace telegl::glsl
