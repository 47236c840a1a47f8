// Lights, the light model and materials (OpenGL 1.5 §2.14.2, §2.14.3, §2.14.7).
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

using Properties = std::array<bool, material_properties>;

Result<Light*> named_light(Context& gl, GLenum name) {
  if (name - GL_LIGHT0 >= limits::lights) return not_accepted("light", name);
  return &gl.lighting.lights[name - GL_LIGHT0];
}

Result<float> within(GLenum pname, float value, float highest) {
  if (!(value >= 0 && value <= highest))
    return invalid_value("{} {} is not from 0 to {}", Enum{pname}, value, highest);
  return value;
}

Result<MaterialProperty> material_property(GLenum name) {
  switch (name) {
    case GL_EMISSION: return MaterialProperty::emission;
    case GL_AMBIENT: return MaterialProperty::ambient;
    case GL_DIFFUSE: return MaterialProperty::diffuse;
    case GL_SPECULAR: return MaterialProperty::specular;
    case GL_SHININESS: return MaterialProperty::shininess;
    case GL_COLOR_INDEXES: return MaterialProperty::color_indices;
    default: return not_accepted("pname", name);
  }
}

Result<Properties> named_properties(GLenum name) {
  if (name == GL_AMBIENT_AND_DIFFUSE) return Properties{false, true, true};
  Properties properties{};
  properties[static_cast<size_t>(TRY(material_property(name)))] = true;
  return properties;
}

// What a call of glMaterial sets.
struct MaterialChange {
  AttributeSet attributes;
  Vector4 value;
};

Result<MaterialChange> material_change(GLenum face_name, GLenum pname, const Parameters& value) {
  const Faces chosen = TRY(faces(face_name));
  const Properties properties = TRY(named_properties(pname));
  MaterialChange change{};
  if (pname == GL_SHININESS) {
    change.value = {TRY(within(pname, value.number(), limits::shininess)), 0, 0, 1};
  } else if (pname == GL_COLOR_INDEXES) {
    change.value = value.vector();
    change.value[3] = 1;
  } else {
    change.value = value.color();
  }
  for (const Face face : {front_face, back_face})
    for (int index = 0; index < material_properties; ++index)
      if (includes(chosen, face) && properties[index])
        change.attributes.insert(material(face, static_cast<MaterialProperty>(index)));
  return change;
}

}  // namespace

int sizes::light_count(GLenum pname) {
  if (pname == GL_SPOT_DIRECTION) return 3;
  return pname >= GL_AMBIENT && pname <= GL_POSITION ? 4 : 1;
}

Result<> set_light(Context& gl, GLenum name, GLenum pname, const Parameters& value) {
  Light& light = *TRY(named_light(gl, name));
  switch (pname) {
    case GL_AMBIENT: light.ambient = value.color(); break;
    case GL_DIFFUSE: light.diffuse = value.color(); break;
    case GL_SPECULAR: light.specular = value.color(); break;
    case GL_POSITION: light.position = gl.modelview.top * value.vector(); break;
    case GL_SPOT_DIRECTION:
      light.spot_direction = gl.modelview.top * value.vector();
      light.spot_direction[3] = 0;
      break;
    case GL_SPOT_EXPONENT: light.spot_exponent = TRY(within(pname, value.number(), limits::shininess)); break;
    case GL_SPOT_CUTOFF:
      light.spot_cutoff = value.number() == 180 ? 180 : TRY(within(pname, value.number(), 90));
      break;
    case GL_CONSTANT_ATTENUATION:
    case GL_LINEAR_ATTENUATION:
    case GL_QUADRATIC_ATTENUATION:
      light.attenuation[pname - GL_CONSTANT_ATTENUATION] = TRY(within(pname, value.number(), INFINITY));
      break;
    default: return not_accepted("pname", pname);
  }
  return {};
}

Result<Values> get_light(Context& gl, GLenum name, GLenum pname) {
  const Light& light = *TRY(named_light(gl, name));
  switch (pname) {
    case GL_AMBIENT: return Values::fractions(light.ambient);
    case GL_DIFFUSE: return Values::fractions(light.diffuse);
    case GL_SPECULAR: return Values::fractions(light.specular);
    case GL_POSITION: return light.position;
    case GL_SPOT_DIRECTION: return std::span(light.spot_direction).first(3);
    case GL_SPOT_EXPONENT: return light.spot_exponent;
    case GL_SPOT_CUTOFF: return light.spot_cutoff;
    case GL_CONSTANT_ATTENUATION:
    case GL_LINEAR_ATTENUATION:
    case GL_QUADRATIC_ATTENUATION: return light.attenuation[pname - GL_CONSTANT_ATTENUATION];
    default: return not_accepted("pname", pname);
  }
}

int sizes::light_model_count(GLenum pname) { return pname == GL_LIGHT_MODEL_AMBIENT ? 4 : 1; }

Result<> light_model(Context& gl, GLenum pname, const Parameters& value) {
  switch (pname) {
    case GL_LIGHT_MODEL_AMBIENT: gl.lighting.ambient = value.color(); break;
    case GL_LIGHT_MODEL_LOCAL_VIEWER: gl.lighting.local_viewer = value.boolean(); break;
    case GL_LIGHT_MODEL_TWO_SIDE: gl.lighting.two_sided = value.boolean(); break;
    case GL_LIGHT_MODEL_COLOR_CONTROL:
      TRY(one_of<GLenum>("colour control", value.name(), {GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR}));
      gl.lighting.separate_specular = value.name() == GL_SEPARATE_SPECULAR_COLOR;
      break;
    default: return not_accepted("pname", pname);
  }
  return {};
}

int sizes::material_count(GLenum pname) {
  if (pname == GL_COLOR_INDEXES) return 3;
  return (pname >= GL_AMBIENT && pname <= GL_SPECULAR) || pname == GL_EMISSION ||
                 pname == GL_AMBIENT_AND_DIFFUSE
             ? 4
             : 1;
}

// Between primitives a draw is cheaper than the arrays that a varying material would need.
Result<> set_material(Context& gl, GLenum face, GLenum pname, const Parameters& value) {
  const MaterialChange change = TRY(material_change(face, pname, value));
  for (const Attribute attribute : change.attributes) {
    if (gl.current[attribute] == change.value) continue;
    if (!gl.primitive) gl.flush_vertices();
    gl.set_attribute(attribute, change.value);
  }
  return {};
}

bool compile_set_material(ListBuilder& list, GLenum face, GLenum pname, const Parameters& value) {
  Result<MaterialChange> change = material_change(face, pname, value);
  if (!change) return false;
  for (const Attribute attribute : change->attributes) list.add({.given = {attribute, change->value}});
  return true;
}

Result<Values> get_material(Context& gl, GLenum face, GLenum pname) {
  TRY(one_of("face", face, {Faces::front, Faces::back}));
  const MaterialProperty property = TRY(material_property(pname));
  const Vector4& value =
      gl.current[gl.lighting.color_material.source(face == GL_FRONT ? front_face : back_face, property)];
  return material_count(pname) == 4 ? Values::fractions(value)
                                    : std::span(value).first(material_count(pname));
}

Result<> color_material(Context& gl, GLenum face, GLenum mode) {
  const Faces chosen = TRY(faces(face));
  if (material_count(mode) != 4) return not_accepted("mode", mode);
  settle_tracked_materials(gl);
  ColorMaterial& tracking = gl.lighting.color_material;
  tracking = {tracking.enabled, chosen, mode, TRY(named_properties(mode))};
  return {};
}

Result<> shade_model(Context& gl, GLenum mode) {
  gl.lighting.shade_model = TRY(one_of("mode", mode, {ShadeModel::flat, ShadeModel::smooth}));
  return {};
}

}  // namespace telegl::state
