// The state that turns a vertex into window coordinates and colours (OpenGL 1.5 §2.11 to §2.14).
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include "render-core/maths/rect.h"
#include "render-core/state/images/pixel_transfer.h"
#include "render-core/state/vertices/vertex.h"

namespace telegl::state {

struct Viewport {
  Rect rect;
  double near = 0;
  double far = 1;
};

// Or GL_MATRIXi_ARB.
enum class MatrixMode : GLenum {
  modelview = GL_MODELVIEW,
  projection = GL_PROJECTION,
  texture = GL_TEXTURE,
  color = GL_COLOR,
};

struct ClipPlane {
  bool enabled = false;
  std::array<double, 4> equation{};  // In eye coordinates.
};

// What GL_TRANSFORM_BIT saves.
struct TransformState {
  MatrixMode matrix_mode = MatrixMode::modelview;
  bool normalize = false;
  bool rescale_normal = false;
  std::array<ClipPlane, limits::clip_planes> clip_planes;
  bool clamps_depth = false;  // In place of clipping by the near and far planes.
  // ARB_clip_control.
  bool origin_is_upper = false;
  bool depth_starts_at_zero = false;
};

// What becomes of a draw's primitives (OpenGL 3.3 §2.8.1, §3.1).
struct PrimitiveState {
  bool restarts = false;  // At `restart_index`.
  uint32_t restart_index = 0;
  bool restarts_at_highest = false;  // At the highest index that the type can hold.
  bool are_discarded = false;
};

enum class TexGenMode : GLenum {
  object_linear = GL_OBJECT_LINEAR,
  eye_linear = GL_EYE_LINEAR,
  sphere_map = GL_SPHERE_MAP,
  normal_map = GL_NORMAL_MAP,
  reflection_map = GL_REFLECTION_MAP,
};

// For one of s, t, r and q.
struct TexGen {
  bool enabled = false;
  TexGenMode mode = TexGenMode::eye_linear;
  Vector4 object_plane{};
  Vector4 eye_plane{};  // In eye coordinates.
};

// Table 2.10. The position and direction are in eye coordinates.
struct Light {
  bool enabled = false;
  Color ambient{0, 0, 0, 1};
  Color diffuse{0, 0, 0, 1};
  Color specular{0, 0, 0, 1};
  Vector4 position{0, 0, 1, 0};
  Vector4 spot_direction{0, 0, -1, 0};
  float spot_exponent = 0;
  float spot_cutoff = 180;
  std::array<float, 3> attenuation{1, 0, 0};  // Constant, linear and quadratic.
};

enum class ShadeModel : GLenum { flat = GL_FLAT, smooth = GL_SMOOTH };

enum class Faces : GLenum { front = GL_FRONT, back = GL_BACK, both = GL_FRONT_AND_BACK };
constexpr bool includes(Faces faces, Face face) {
  return faces != (face == front_face ? Faces::back : Faces::front);
}

// §2.14.3. While it is enabled the current colour stands in for the materials that it tracks, whose own
// values are brought up to date when it stops tracking them.
struct ColorMaterial {
  bool enabled = false;
  Faces faces = Faces::both;
  GLenum mode = GL_AMBIENT_AND_DIFFUSE;  // As the program gave it, for queries.
  std::array<bool, material_properties> properties{false, true, true};

  // The attribute that holds the value of a material.
  Attribute source(Face face, MaterialProperty property) const {
    const bool tracks = enabled && includes(faces, face) && properties[static_cast<size_t>(property)];
    return tracks ? Attribute::color : material(face, property);
  }
};

struct Lighting {
  bool enabled = false;
  ShadeModel shade_model = ShadeModel::smooth;
  bool first_vertex_provokes = false;
  Color ambient{0.2f, 0.2f, 0.2f, 1};
  bool local_viewer = false;
  bool two_sided = false;
  bool shader_is_two_sided = false;  // GL_VERTEX_PROGRAM_TWO_SIDE.
  bool separate_specular = false;
  ColorMaterial color_material;
  std::array<Light, limits::lights> lights{Light{.diffuse = {1, 1, 1, 1}, .specular = {1, 1, 1, 1}}};
};

}  // namespace telegl::state
