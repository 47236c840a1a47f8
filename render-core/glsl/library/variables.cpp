// The built-in variables, constants and uniform state (GLSL 3.30 chapter 7, GLSL ES 3.00 chapter 7).
#include <fmt/core.h>

#include "render-core/glsl/library/library.h"

namespace telegl::glsl {
namespace {

constexpr const char* shared_state = R"(
const int gl_MaxVertexAttribs = $vertex_attributes;
const int gl_MaxVertexTextureImageUnits = $samplers;
const int gl_MaxTextureImageUnits = $samplers;
const int gl_MaxCombinedTextureImageUnits = $combined_samplers;
const int gl_MaxDrawBuffers = $draw_buffers;

struct gl_DepthRangeParameters { float near; float far; float diff; };
uniform gl_DepthRangeParameters gl_DepthRange;
)";

constexpr const char* es_constants = R"(
const int gl_MaxVertexUniformVectors = $uniform_components / 4;
const int gl_MaxFragmentUniformVectors = $uniform_components / 4;
const int gl_MaxVaryingVectors = $varying_components / 4;
)";

constexpr const char* es_3_constants = R"(
const int gl_MaxVertexOutputVectors = $varying_components / 4;
const int gl_MaxFragmentInputVectors = $varying_components / 4;
)";

constexpr const char* desktop_constants = R"(
const int gl_MaxVertexUniformComponents = $uniform_components;
const int gl_MaxFragmentUniformComponents = $uniform_components;
const int gl_MaxVaryingFloats = $varying_components;
)";

constexpr const char* offset_constants = R"(
const int gl_MinProgramTexelOffset = $min_texel_offset;
const int gl_MaxProgramTexelOffset = $max_texel_offset;
)";

constexpr const char* constants_of_130 = R"(
const int gl_MaxClipDistances = $clip_planes;
const int gl_MaxVaryingComponents = $varying_components;
)";

constexpr const char* constants_of_150 = R"(
const int gl_MaxVertexOutputComponents = $varying_components;
const int gl_MaxGeometryInputComponents = $varying_components;
const int gl_MaxGeometryOutputComponents = $varying_components;
const int gl_MaxGeometryVaryingComponents = $varying_components;
const int gl_MaxFragmentInputComponents = $varying_components;
const int gl_MaxGeometryTextureImageUnits = $samplers;
const int gl_MaxGeometryOutputVertices = $geometry_vertices;
const int gl_MaxGeometryTotalOutputComponents = $geometry_components;
const int gl_MaxGeometryUniformComponents = $uniform_components;
)";

constexpr const char* fixed_function_state = R"(
const int gl_MaxLights = $lights;
const int gl_MaxClipPlanes = $clip_planes;
const int gl_MaxTextureUnits = $texture_units;
const int gl_MaxTextureCoords = $texture_units;

uniform mat3 gl_NormalMatrix;
uniform float gl_NormalScale;
uniform vec4 gl_ClipPlane[gl_MaxClipPlanes];

struct gl_PointParameters {
  float size, sizeMin, sizeMax, fadeThresholdSize;
  float distanceConstantAttenuation, distanceLinearAttenuation, distanceQuadraticAttenuation; };
uniform gl_PointParameters gl_Point;

struct gl_MaterialParameters { vec4 emission, ambient, diffuse, specular; float shininess; };
uniform gl_MaterialParameters gl_FrontMaterial;
uniform gl_MaterialParameters gl_BackMaterial;

struct gl_LightSourceParameters {
  vec4 ambient, diffuse, specular, position, halfVector;
  vec3 spotDirection;
  float spotExponent, spotCutoff, spotCosCutoff, constantAttenuation, linearAttenuation, quadraticAttenuation; };
uniform gl_LightSourceParameters gl_LightSource[gl_MaxLights];
struct gl_LightModelParameters { vec4 ambient; };
uniform gl_LightModelParameters gl_LightModel;
struct gl_LightModelProducts { vec4 sceneColor; };
uniform gl_LightModelProducts gl_FrontLightModelProduct;
uniform gl_LightModelProducts gl_BackLightModelProduct;
struct gl_LightProducts { vec4 ambient, diffuse, specular; };
uniform gl_LightProducts gl_FrontLightProduct[gl_MaxLights];
uniform gl_LightProducts gl_BackLightProduct[gl_MaxLights];

uniform vec4 gl_TextureEnvColor[gl_MaxTextureUnits];
struct gl_FogParameters { vec4 color; float density, start, end, scale; };
uniform gl_FogParameters gl_Fog;
)";

constexpr const char* vertex_outputs = R"(
out vec4 gl_Position;
out float gl_PointSize;
)";

constexpr const char* fixed_function_attributes = R"(
in vec4 gl_Vertex;
in vec3 gl_Normal;
in vec4 gl_Color;
in vec4 gl_SecondaryColor;
in float gl_FogCoord;
)";

constexpr const char* fixed_function_outputs = R"(
out vec4 gl_ClipVertex;
out vec4 gl_FrontColor;
out vec4 gl_BackColor;
out vec4 gl_FrontSecondaryColor;
out vec4 gl_BackSecondaryColor;
out vec4 gl_TexCoord[];
out float gl_FogFragCoord;
)";

constexpr const char* geometry_variables = R"(
in int gl_PrimitiveIDIn;
out int gl_PrimitiveID;
out int gl_Layer;
)";

constexpr const char* core_vertices = R"(
in gl_PerVertex { vec4 gl_Position; float gl_PointSize; float gl_ClipDistance[]; } gl_in[];
)";

constexpr const char* compatibility_vertices = R"(
in gl_PerVertex {
  vec4 gl_Position; float gl_PointSize; float gl_ClipDistance[];
  vec4 gl_ClipVertex, gl_FrontColor, gl_BackColor, gl_FrontSecondaryColor, gl_BackSecondaryColor, gl_TexCoord[];
  float gl_FogFragCoord; } gl_in[];
)";

// gl_PointCoord came with GLSL 1.20, but OpenGL 2.0 has point sprites, and programs use it in 1.10.
constexpr const char* fragment_variables = R"(
in vec4 gl_FragCoord;
in bool gl_FrontFacing;
in vec2 gl_PointCoord;
)";

constexpr const char* fragment_colors = R"(
out vec4 gl_FragColor;
out vec4 gl_FragData[gl_MaxDrawBuffers];
)";

constexpr const char* fixed_function_fragment = R"(
in vec4 gl_Color;
in vec4 gl_SecondaryColor;
in vec4 gl_TexCoord[];
in float gl_FogFragCoord;
)";

std::string matrices_and_planes() {
  std::string text;
  for (const char* form : {"", "Inverse", "Transpose", "InverseTranspose"}) {
    for (const char* matrix : {"ModelView", "Projection", "ModelViewProjection"})
      text += fmt::format("uniform mat4 gl_{}Matrix{};\n", matrix, form);
    text += fmt::format("uniform mat4 gl_TextureMatrix{}[gl_MaxTextureCoords];\n", form);
  }
  for (const char* space : {"Eye", "Object"})
    for (const char coordinate : {'S', 'T', 'R', 'Q'})
      text += fmt::format("uniform vec4 gl_{}Plane{}[gl_MaxTextureCoords];\n", space, coordinate);
  return text;
}

std::string texture_coordinates() {
  std::string text;
  for (int unit = 0; unit < 8; ++unit) text += fmt::format("in vec4 gl_MultiTexCoord{};\n", unit);
  return text;
}

}  // namespace

std::vector<LibraryChapter> variable_chapters() {
  constexpr int never = Since::never;
  const Availability fixed = with_fixed_functions(), vertex = from({}, Stage::vertex),
                     geometry = from({}, Stage::geometry), fragment = from({}, Stage::fragment),
                     gives_vertices = std::not_fn(fragment);
  return {{from({}), shared_state},
          {from(es_only), es_constants},
          {from({never, 300}), es_3_constants},
          {from(desktop_only), desktop_constants},
          {from(version_3), offset_constants},
          {from({130, never}), constants_of_130},
          {from({150, never}), constants_of_150},
          {fixed, fixed_function_state + matrices_and_planes()},

          {vertex && fixed, fixed_function_attributes + texture_coordinates()},
          {vertex && from(version_3), "in int gl_VertexID;\n"},
          {vertex && from({140, 300, Extension::draw_instanced}), "in int gl_InstanceID;\n"},
          {vertex && from(only_with(Extension::draw_instanced)), "in int gl_InstanceIDARB;\n"},
          {gives_vertices, vertex_outputs},
          {gives_vertices && fixed, fixed_function_outputs},
          {gives_vertices && from({130, never}), "out float gl_ClipDistance[];\n"},

          {geometry, geometry_variables},
          {geometry && fixed, compatibility_vertices},
          {geometry && Availability(std::not_fn(fixed)), core_vertices},

          {fragment, fragment_variables},
          {fragment && before_es_3(), fragment_colors},
          {fragment && fixed, fixed_function_fragment},
          {fragment && from({0, 300}), "out float gl_FragDepth;\n"},
          {fragment && from({130, never}), "in float gl_ClipDistance[];\n"},
          {fragment && from({150, never}), "in int gl_PrimitiveID;\n"}};
}

}  // namespace telegl::glsl
