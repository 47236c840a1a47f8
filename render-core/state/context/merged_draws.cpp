#include "render-core/state/context/merged_draws.h"

#include "render-core/state/context/built_in_uniforms.h"

namespace telegl::state {
namespace {

// The attributes that the shaders in use take materials from.
AttributeSet material_sources(const Context& gl) {
  const auto& [vertex, fragment, geometry] =
      gl.stages;  // A geometry shader is in the vertex shader's program.
  AttributeSet sources;
  if (!(vertex && reads_materials(*vertex)) && !(fragment && reads_materials(*fragment))) return sources;
  for (const Face face : {front_face, back_face})
    for (int index = 0; index < material_properties; ++index)
      sources.insert(gl.lighting.color_material.source(face, static_cast<MaterialProperty>(index)));
  return sources;
}

// Makes each primitive's materials current while it is drawn.
class MaterialCutter {
 public:
  MaterialCutter(Context& gl, const Draw& draw, AttributeSet materials)
      : gl_(gl), part_(draw), materials_(materials), latest_(gl.current) {}
  ~MaterialCutter() { gl_.current = latest_; }

  void add(const Run& primitive) {
    for (const Attribute attribute : materials_) {
      const auto value_at = [&](uint32_t element) {
        return part_.arrays[attribute][part_.vertex_of(element)];
      };
      const Vector4 value = value_at(primitive.first);
      // A colour for each vertex is meant for gl_Color, and a draw for each primitive would be slow.
      const bool is_shading =
          attribute == Attribute::color && value != value_at(primitive.first + primitive.count - 1);
      if (is_shading || value == gl_.current[attribute]) continue;
      submit();
      gl_.current[attribute] = value;
    }
    const bool carries_on = !runs_.empty() && independent_vertices(primitive.mode) != 0 &&
                            runs_.back().mode == primitive.mode &&
                            runs_.back().first + runs_.back().count == primitive.first;
    if (carries_on) {
      runs_.back().count += primitive.count;
    } else {
      runs_.push_back(primitive);
    }
  }

  void submit() {
    part_.runs = runs_;
    if (!runs_.empty()) gl_.submit(part_);
    runs_.clear();
  }

 private:
  Context& gl_;
  Draw part_;
  AttributeSet materials_;
  PerAttribute<Vector4> latest_;
  std::vector<Run> runs_;
};

}  // namespace

void submit_merged(Context& gl, const Draw& draw) {
  const AttributeSet materials = draw.varying & material_sources(gl);
  if (materials.empty()) return gl.submit(draw);
  MaterialCutter cutter(gl, draw, materials);
  for (const Run& run : draw.runs) {
    const uint32_t unit = independent_vertices(run.mode), count = unit != 0 ? unit : run.count;
    for (uint32_t done = 0; count != 0 && run.count - done >= count; done += count)
      cutter.add({run.mode, run.first + done, count});
  }
  cutter.submit();
}

}  // namespace telegl::state
