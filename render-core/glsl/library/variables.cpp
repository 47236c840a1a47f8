// The built-in variables, constants and uniform state (GLSL 1.20 chapter 7, GLSL ES 1.00 chapter 7).
#include <fmt/core.h>

#include "render-core/glsl/library/library.h"

namespace telegl::glsl {
namespace {

constexpr const char* shared_state = R"(
const int gl_MaxVertexAttribs = $vertex_attributes;
const int gl_MaxVertexTextureImageUnits = $samplers;
const int gl_MaxTextureImageUnits = $samplers;
const int gl_MaxCombinedTextureImageUnits = 2 * $samplers;
const int gl_MaxDrawBuffers = $draw_buffers;

struct gl_DepthRangeParameters { float near; float far; float diff; };
uniform gl_DepthRangeParameters gl_DepthRange;
)";

constexpr const char* es_constants = R"(
const int gl_MaxVertexUniformVectors = $uniform_components / 4;
const int gl_MaxFragmentUniformVectors = $uniform_components / 4;
const int gl_MaxVaryingVectors = $varying_components / 4;
)";

constexpr const char* fixed_function_state = R"(
const int gl_MaxLights = $lights;
const int gl_MaxClipPlanes = $clip_planes;
const int gl_MaxTextureUnits = $texture_units;
const int gl_MaxTextureCoords = $texture_units;
const int gl_MaxVertexUniformComponents = $uniform_components;
const int gl_MaxFragmentUniformComponents = $uniform_components;
const int gl_MaxVaryingFloats = $varying_components;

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

constexpr const char* fixed_function_vertex = R"(
in vec4 gl_Vertex;
in vec3 gl_Normal;
in vec4 gl_Color;
in vec4 gl_SecondaryColor;
in float gl_FogCoord;

out vec4 gl_ClipVertex;
out vec4 gl_FrontColor;
out vec4 gl_BackColor;
out vec4 gl_FrontSecondaryColor;
out vec4 gl_BackSecondaryColor;
out vec4 gl_TexCoord[];
out float gl_FogFragCoord;
)";

// gl_PointCoord came with GLSL 1.20, but OpenGL 2.0 has point sprites, and programs use it in 1.10.
constexpr const char* fragment_variables = R"(
in vec4 gl_FragCoord;
in bool gl_FrontFacing;
in vec2 gl_PointCoord;
out vec4 gl_FragColor;
out vec4 gl_FragData[gl_MaxDrawBuffers];
)";

constexpr const char* fixed_function_fragment = R"(
in vec4 gl_Color;
in vec4 gl_SecondaryColor;
in vec4 gl_TexCoord[];
in float gl_FogFragCoord;
out float gl_FragDepth;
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
  return {{{}, shared_state},
          {{es_only}, es_constants},
          {{desktop_only}, fixed_function_state + matrices_and_planes()},
          {{{}, Stage::vertex}, vertex_outputs},
          {{desktop_only, Stage::vertex}, fixed_function_vertex + texture_coordinates()},
          {{{}, Stage::fragment}, fragment_variables},
          {{desktop_only, Stage::fragment}, fixed_function_fragment}};
}

}  // namespace telegl::glsl
