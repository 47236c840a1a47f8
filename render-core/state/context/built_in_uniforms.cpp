#include "render-core/state/context/built_in_uniforms.h"

#include <numbers>

namespace telegl::state {
namespace {

// Stores components one after another, in the order of the declarations in glsl/library/variables.cpp.
class UniformWriter {
 public:
  explicit UniformWriter(uint32_t* words) : next_(words) {}

  void operator()(const auto&... values) { (put(values), ...); }
  bool has_changed_any() const { return differences_ != 0; }

 private:
  void put(double number) {
    const auto word = std::bit_cast<uint32_t>(static_cast<float>(number));
    differences_ |= std::exchange(*next_++, word) ^ word;
  }
  void put(const std::ranges::range auto& numbers) {
    for (const auto number : numbers) put(number);
  }

  uint32_t* next_;
  uint32_t differences_ = 0;
};

// One variable, or the first `elements` of an array.
struct StateVariable {
  std::string name;
  Changes group;
  bool reads_materials;
  std::function<void(const Context& gl, size_t element, UniformWriter& write)> compute;
};

using StateVariables = std::vector<StateVariable>;

#define COMPUTED(...) [=](const Context& gl, [[maybe_unused]] size_t i, UniformWriter& write) { __VA_ARGS__; }

void add_matrix_forms(StateVariables& all, const std::string& name,
                      Matrix (*matrix)(const Context& gl, size_t element)) {
  const auto add = [&](const char* form, const auto& compute) {
    all.push_back({name + form, Changes::matrices, false, compute});
  };
  add("", COMPUTED(write(matrix(gl, i).elements)));
  add("Inverse", COMPUTED(write(matrix(gl, i).inverse().elements)));
  add("Transpose", COMPUTED(write(matrix(gl, i).transposed().elements)));
  add("InverseTranspose", COMPUTED(write(matrix(gl, i).inverse().transposed().elements)));
}

void write_normal_matrix(const Matrix& modelview, UniformWriter& write) {
  const Matrix matrix = normal_matrix(modelview, false);
  for (size_t column = 0; column < 3; ++column) write(std::span(matrix.elements).subspan(4 * column, 3));
}

// OpenGL 2.1 §2.11.3.
double normal_scale(const Matrix& modelview) {
  const Vector4 column = normal_matrix(modelview, false).transposed().row(2);
  return 1 / std::sqrt(double{dot(column, column)});
}

void add_transformations(StateVariables& all) {
  add_matrix_forms(all, "gl_ModelViewMatrix", [](const Context& gl, size_t) { return gl.modelview.top; });
  add_matrix_forms(all, "gl_ProjectionMatrix", [](const Context& gl, size_t) { return gl.projection.top; });
  add_matrix_forms(all, "gl_ModelViewProjectionMatrix",
                   [](const Context& gl, size_t) { return gl.projection.top * gl.modelview.top; });
  add_matrix_forms(all, "gl_TextureMatrix",
                   [](const Context& gl, size_t unit) { return gl.texture_units[unit].matrices.top; });
  all.push_back(
      {"gl_NormalMatrix", Changes::matrices, false, COMPUTED(write_normal_matrix(gl.modelview.top, write))});
  all.push_back(
      {"gl_NormalScale", Changes::matrices, false, COMPUTED(write(normal_scale(gl.modelview.top)))});
  all.push_back(
      {"gl_ClipPlane", Changes::vertices, false, COMPUTED(write(gl.transform.clip_planes[i].equation))});
  all.push_back({"gl_DepthRange", Changes::viewport, false,
                 COMPUTED(write(gl.viewport.near, gl.viewport.far, gl.viewport.far - gl.viewport.near))});
  for (size_t axis = 0; axis < 4; ++axis) {
    all.push_back({std::string("gl_EyePlane") + "STRQ"[axis], Changes::vertices, false,
                   COMPUTED(write(gl.texture_units[i].generation[axis].eye_plane))});
    all.push_back({std::string("gl_ObjectPlane") + "STRQ"[axis], Changes::vertices, false,
                   COMPUTED(write(gl.texture_units[i].generation[axis].object_plane))});
  }
}

void write_light(const Light& light, UniformWriter& write) {
  const Vector4 to_light = unit_vector(light.position);
  Vector4 halfway = unit_vector({to_light[0], to_light[1], to_light[2] + 1, 0});
  halfway[3] = 1;
  write(light.ambient, light.diffuse, light.specular, light.position, halfway,
        std::span(light.spot_direction).first(3), light.spot_exponent, light.spot_cutoff,
        std::sin((90 - light.spot_cutoff) * (std::numbers::pi / 180)), light.attenuation);
}

// The values in effect, which may be the current colour's.
struct FaceMaterial {
  FaceMaterial(const Context& gl, Face face) {
    const auto of = [&](MaterialProperty property) {
      return gl.current[gl.lighting.color_material.source(face, property)];
    };
    emission = of(MaterialProperty::emission);
    ambient = of(MaterialProperty::ambient);
    diffuse = of(MaterialProperty::diffuse);
    specular = of(MaterialProperty::specular);
    shininess = of(MaterialProperty::shininess)[0];
  }
  bool operator==(const FaceMaterial&) const = default;

  Color emission, ambient, diffuse, specular;
  float shininess;
};

// A product has the material's alpha, and the scene's colour the diffuse one (ARB_vertex_program §2.14.3.2).
Color lit_by(const Color& light, const Color& material) {
  return {light[red] * material[red], light[green] * material[green], light[blue] * material[blue],
          material[alpha]};
}

Color scene_color(const Color& scene_ambient, const FaceMaterial& material) {
  Color color = lit_by(scene_ambient, material.ambient);
  for (size_t c = 0; c < 3; ++c) color[c] += material.emission[c];
  color[alpha] = material.diffuse[alpha];
  return color;
}

void write_material(const FaceMaterial& material, UniformWriter& write) {
  write(material.emission, material.ambient, material.diffuse, material.specular, material.shininess);
}

void write_products(const Light& light, const FaceMaterial& material, UniformWriter& write) {
  write(lit_by(light.ambient, material.ambient), lit_by(light.diffuse, material.diffuse),
        lit_by(light.specular, material.specular));
}

void add_lighting(StateVariables& all) {
  all.push_back(
      {"gl_LightSource", Changes::vertices, false, COMPUTED(write_light(gl.lighting.lights[i], write))});
  all.push_back({"gl_LightModel", Changes::vertices, false, COMPUTED(write(gl.lighting.ambient))});
  for (const Face face : {front_face, back_face}) {
    const std::string side = face == front_face ? "gl_Front" : "gl_Back";
    all.push_back({side + "Material", Changes::none, true, COMPUTED(write_material({gl, face}, write))});
    all.push_back({side + "LightModelProduct", Changes::vertices, true,
                   COMPUTED(write(scene_color(gl.lighting.ambient, {gl, face})))});
    all.push_back({side + "LightProduct", Changes::vertices, true,
                   COMPUTED(write_products(gl.lighting.lights[i], {gl, face}, write))});
  }
}

void write_fog(const Fog& fog, UniformWriter& write) {
  write(fog.color, fog.density, fog.start, fog.end, 1 / (fog.end - fog.start));
}

void add_rasterization(StateVariables& all) {
  all.push_back({"gl_Point", Changes::rasterization, false,
                 COMPUTED(write(gl.point.size, gl.point.min_size, gl.point.max_size, gl.point.fade_threshold,
                                gl.point.attenuation))});
  all.push_back({"gl_TextureEnvColor", Changes::textures, false,
                 COMPUTED(write(gl.texture_units[i].environment.color))});
  all.push_back({"gl_Fog", Changes::fog, false, COMPUTED(write_fog(gl.fog, write))});
}

StateVariables list_assembly_variables() {
  StateVariables all;
  add_matrix_forms(all, glsl::assembly::matrix_uniform,
                   [](const Context& gl, size_t index) { return gl.assembly.matrices[index].top; });
  for (const glsl::Stage stage : {glsl::Stage::vertex, glsl::Stage::fragment}) {
    all.push_back({glsl::assembly::env_uniform(stage), Changes::uniforms, false,
                   COMPUTED(write(gl.assembly.of(stage).env[i]))});
    all.push_back({glsl::assembly::local_uniform(stage), Changes::uniforms, false,
                   COMPUTED(write(gl.assembly.of(stage).program().locals[i]))});
  }
  return all;
}

#undef COMPUTED

StateVariables list_state_variables() {
  StateVariables all;
  add_transformations(all);
  add_lighting(all);
  add_rasterization(all);
  return all;
}

// Made at start, so that no client is charged for them.
const StateVariables state_variables = list_state_variables(), assembly_variables = list_assembly_variables();

size_t elements_of(const glsl::Program& program, std::string_view name) {
  size_t elements = 1;
  for (const std::optional<glsl::LinkedStage>& stage : program.stages)
    if (const glsl::Global* global = stage ? stage->find(name) : nullptr)
      elements = std::max(elements, global->length);
  return elements;
}

}  // namespace

// Those that one executable has, and what they were last computed from.
struct BuiltInUniforms {
  struct Placed {
    const StateVariable* variable;
    size_t offset;
    size_t elements;
  };

  explicit BuiltInUniforms(const Executable& executable) {
    find(state_variables, *executable.program);
    if (executable.is_assembly) find(assembly_variables, *executable.program);
  }

  void find(const StateVariables& variables, const glsl::Program& program) {
    for (const StateVariable& variable : variables) {
      const auto found = program.uniform_offsets.find(variable.name);
      if (found == program.uniform_offsets.end()) continue;
      placed.push_back({&variable, found->second, elements_of(program, variable.name)});
      reads_materials |= variable.reads_materials;
    }
  }

  static BuiltInUniforms& of(Executable& executable) {
    if (!executable.built_ins) executable.built_ins = std::make_shared<BuiltInUniforms>(executable);
    return *executable.built_ins;
  }

  // Materials are current attributes, whose changes no group tells of.
  bool take_materials(const Context& gl) {
    const std::array<FaceMaterial, 2> now{{{gl, front_face}, {gl, back_face}}};
    return std::exchange(materials, now) != now;
  }

  std::vector<Placed> placed;
  bool reads_materials = false;
  const Context* context = nullptr;
  std::optional<std::array<FaceMaterial, 2>> materials;
};

bool refresh_built_in_uniforms(const Context& gl, Executable& executable, Changes changes) {
  BuiltInUniforms& built_ins = BuiltInUniforms::of(executable);
  if (built_ins.placed.empty()) return false;
  const bool all_are_stale =
      std::exchange(built_ins.context, &gl) != &gl || overlap(changes, Changes::program);
  const bool has_new_materials = built_ins.reads_materials && built_ins.take_materials(gl);
  bool has_changed = false;
  for (const auto& [variable, offset, elements] : built_ins.placed) {
    if (all_are_stale || overlap(changes, variable->group) ||
        (has_new_materials && variable->reads_materials)) {
      UniformWriter write(&executable.uniforms[offset]);
      for (size_t element = 0; element < elements; ++element) variable->compute(gl, element, write);
      has_changed |= write.has_changed_any();
    }
  }
  return has_changed;
}

bool reads_materials(Executable& executable) { return BuiltInUniforms::of(executable).reads_materials; }

}  // namespace telegl::state
