#include "render-core/glsl/check/interfaces.h"

#include <algorithm>

#include "render-core/glsl/check/variables.h"

namespace telegl::glsl {
namespace {

void check_attribute(const Builder& build, const Variable& input) {
  const Type& type = *input.type;
  const bool is_allowed = type.without_array().is_numeric() &&
                          (build.dialect.has(version_3) || !type.holds_integers()) &&
                          (!type.is_array() || (!type.is_unsized() && build.dialect.has(varying_blocks)));
  if (!is_allowed) fail(input.at, "an attribute cannot be {}", type);
}

void check_fragment_output(const Variable& output) {
  const Type& element = output.type->without_array();
  if (!element.is_numeric() || element.is_matrix())
    fail(output.at, "an output of a fragment shader cannot be {}", *output.type);
}

bool may_be_varying(const Dialect& dialect, const Type& type) {
  if (type.holds(Scalar::boolean) || (type.holds_integers() && !dialect.has(version_3))) return false;
  if (!type.without_array().is_structure()) return true;
  return dialect.has(Since{150, 300}) && (!dialect.is_es || type.depth == 1);
}

void check_varying(const Dialect& dialect, const Variable& varying) {
  if (!may_be_varying(dialect, *varying.type)) fail(varying.at, "a varying cannot be {}", *varying.type);
  if (varying.type->holds_integers() && varying.interpolation != Interpolation::flat &&
      (dialect.stage == Stage::fragment || dialect.is_es))
    fail(varying.at, "'{}' holds integers, so it must be flat", varying.name);
}

void apply_location(const Builder& build, const Layout& layout, Variable& variable) {
  if (layout.location) build.require(explicit_locations, "layout(location)", layout.at);
  if (layout.index && (!layout.location || *layout.index > 1 || build.dialect.is_es))
    fail(layout.at, "an index needs desktop GLSL and a location, and is 0 or 1");
  variable.location = layout.location, variable.index = layout.index.value_or(0);
}

// Returns the length that it has from now on, which is 0 until the input primitive is declared.
size_t vertices_for(Builder& build, std::string_view name, size_t length, size_t indexed_length,
                    Location at) {
  if (build.input_vertices == 0) build.input_vertices = length;
  if (length != 0 && length != build.input_vertices)
    fail(at, "'{}' has {} elements, but the shader's input has {} vertices", name, length,
         build.input_vertices);
  if (!build.shader.input_primitive) return length;
  if (indexed_length > build.input_vertices)
    fail(at, "'{}' has been indexed with {}, but the shader's input has {} vertices", name,
         indexed_length - 1, build.input_vertices);
  return build.input_vertices;
}

template <class Setting>
void settle(std::optional<Setting>& setting, const std::optional<Setting>& given, std::string_view name,
            Location at) {
  if (given && setting && given != setting) fail(at, "the shader has already declared another {}", name);
  if (given) setting = given;
}

void set_input_primitive(Builder& build, Primitive primitive, Location at) {
  if (primitive > Primitive::triangles_adjacency)
    fail(at, "'{}' is not an input primitive", name_of(primitive));
  settle<Primitive>(build.shader.input_primitive, primitive, "input primitive", at);
  if (build.input_vertices == vertices_in(primitive) && build.has_sized_inputs) return;
  build.input_vertices = vertices_in(primitive), build.has_sized_inputs = true;
  for (Variable* global : build.shader.globals)
    if (global->is_per_vertex && !global->block) size_by_vertices(build, *global, at);
  for (Block& block : build.shader.blocks)
    if (block.storage == Storage::input) size_by_vertices(build, block, at);
}

bool is_color(const Builder& build, const Variable& built_in) {
  const bool is_interpolated =
      (built_in.storage == Storage::input) == (build.dialect.stage == Stage::fragment);
  return built_in.name.ends_with("Color") && (is_interpolated || built_in.block);
}

void check_same_declaration(const Variable& built_in, const Variable& again) {
  if (built_in.storage != again.storage || *built_in.type != *again.type)
    fail(again.at, "'{}' is built in, with another type or qualifier", again.name);
}

// GLSL 3.30 §4.3.8.1.
void redeclare_window_position(Builder& build, Variable& built_in, const Variable& again,
                               const Layout& layout) {
  build.require(window_conventions, "redeclarations of gl_FragCoord", again.at);
  check_same_declaration(built_in, again);
  layout.allow_only({Layout::of_window}, "gl_FragCoord");
  if (built_in.is_used && !built_in.is_redeclared)
    fail(again.at, "gl_FragCoord must be redeclared before it is used");
  settle<WindowConventions>(build.shader.window_conventions, layout.window, "layout for gl_FragCoord",
                            again.at);
}

}  // namespace

void Layout::allow_only(std::initializer_list<Topic> topics, std::string_view subject) const {
  for (const auto& [topic, identifier] : identifiers)
    if (std::ranges::count(topics, topic) == 0) fail(at, "layout({}) is not for {}", identifier, subject);
}

void check_interface(const Builder& build, const Qualifiers& qualifiers, Variable& variable) {
  const Dialect& dialect = build.dialect;
  const bool is_input = variable.storage == Storage::input;
  if (qualifiers.is_invariant) make_invariant(build, variable, variable.at);
  if (dialect.stage != (is_input ? Stage::vertex : Stage::fragment)) {
    qualifiers.layout.allow_only({}, "a varying");
    return check_varying(dialect, variable);
  }
  const std::string_view subject = is_input ? "an attribute" : "an output of a fragment shader";
  if (variable.is_centroid || variable.interpolation != Interpolation::none)
    fail(variable.at, "{} is not interpolated", subject);
  qualifiers.layout.allow_only({Layout::of_location, is_input ? Layout::of_location : Layout::of_index},
                               subject);
  if (qualifiers.storage == "attribute") qualifiers.layout.allow_only({}, "'attribute', but for 'in'");
  apply_location(build, qualifiers.layout, variable);
  is_input ? check_attribute(build, variable) : check_fragment_output(variable);
}

void size_by_vertices(Builder& build, Variable& input, Location at) {
  if (!input.type->is_array())
    fail(at, "'{}' is an input of a geometry shader, so it must be an array", input.name);
  const size_t length = vertices_for(build, input.name, input.type->length, input.indexed_length, at);
  if (length != input.type->length) input.type = &build.add(Type::array_of(*input.type->element, length, at));
  input.is_per_vertex = true;
}

void size_by_vertices(Builder& build, Block& inputs, Location at) {
  if (!inputs.is_array) fail(at, "{} is an input of a geometry shader, so it must be an array", inputs.name);
  inputs.length = vertices_for(build, inputs.instance, inputs.length, inputs.indexed_length, at);
  for (Variable* member : inputs.members) member->is_per_vertex = true;
}

void apply_stage_layout(Builder& build, const Qualifiers& qualifiers) {
  const Layout& layout = qualifiers.layout;
  if (build.dialect.stage != Stage::geometry)
    return layout.allow_only(
        {}, fmt::format("all of a {} shader's '{}'", name_of(build.dialect.stage), qualifiers.storage));
  if (qualifiers.storage == "in") {
    layout.allow_only({Layout::of_primitive}, "a geometry shader's inputs");
    return set_input_primitive(build, layout.primitive.value(), layout.at);
  }
  layout.allow_only({Layout::of_primitive, Layout::of_vertices}, "a geometry shader's outputs");
  if (layout.primitive && layout.primitive != Primitive::points && layout.primitive < Primitive::line_strip)
    fail(layout.at, "'{}' is not an output primitive", name_of(*layout.primitive));
  if (layout.max_vertices > build.resources.geometry_vertices)
    fail(layout.at, "max_vertices may be {}", build.resources.geometry_vertices);
  settle(build.shader.output_primitive, layout.primitive, "output primitive", layout.at);
  settle(build.shader.max_vertices, layout.max_vertices, "max_vertices", layout.at);
}

bool is_per_vertex_output(std::string_view name) {
  static constexpr std::string_view names[] = {
      "gl_Position",  "gl_PointSize",           "gl_ClipDistance",       "gl_ClipVertex", "gl_FrontColor",
      "gl_BackColor", "gl_FrontSecondaryColor", "gl_BackSecondaryColor", "gl_TexCoord",   "gl_FogFragCoord"};
  return std::ranges::count(names, name) > 0;
}

const Block* redeclared_per_vertex(const Shader& shader, Storage storage) {
  const auto found = std::ranges::find_if(
      shader.blocks, [&](const Block& block) { return block.is_redeclared && block.storage == storage; });
  return found == shader.blocks.end() ? nullptr : &*found;
}

void redeclare_built_in(Builder& build, Variable& built_in, const Variable& again, const Layout& layout) {
  if (is_per_vertex_output(built_in.name) && redeclared_per_vertex(build.shader, Storage::output))
    fail(again.at, "'{}' cannot be redeclared once gl_PerVertex has been", again.name);
  if (built_in.name == "gl_FragCoord") {
    redeclare_window_position(build, built_in, again, layout);
  } else if (built_in.type->is_unsized() || (is_color(build, built_in) && build.dialect.has(version_3))) {
    layout.allow_only({}, built_in.name);
    redeclare_member(build, built_in, again);
  } else {
    fail(again.at, "names that start with 'gl_' are reserved");
  }
  built_in.is_redeclared = true;
}

void redeclare_member(const Builder& build, Variable& built_in, const Variable& again) {
  built_in.type->is_unsized() ? redeclare_array(build, built_in, again)
                              : check_same_declaration(built_in, again);
  built_in.is_invariant |= again.is_invariant, built_in.is_centroid |= again.is_centroid;
  built_in.interpolation = again.interpolation;
}

}  // namespace telegl::glsl
