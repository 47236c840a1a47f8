// The built-in functions of GLSL 1.20 chapter 8, but for those that sample textures.
#include <fmt/core.h>

#include "render-core/glsl/library/library.h"

namespace telegl::glsl {
namespace {

constexpr const char* mathematics = R"(
genType radians(genType angle) { return angle * 0.017453292519943295; }
genType degrees(genType angle) { return angle * 57.29577951308232; }
genType sin(genType angle);
genType cos(genType angle);
genType tan(genType angle);
genType asin(genType x);
genType acos(genType x);
genType atan(genType x);
genType atan(genType y, genType x) { return __atan2(y, x); }
genType __atan2(genType y, genType x);

genType pow(genType x, genType y);
genType exp(genType x);
genType log(genType x);
genType exp2(genType x);
genType log2(genType x);
genType sqrt(genType x);
genType inversesqrt(genType x);

genType abs(genType x);
float sign(float x) { return float(x > 0.0) - float(x < 0.0); }
vec sign(vec x) { return vec(greaterThan(x, vec(0))) - vec(lessThan(x, vec(0))); }
genType floor(genType x);
genType ceil(genType x);
genType fract(genType x) { return x - floor(x); }
genType mod(genType x, genType y) { return x - y * floor(x / y); }
vec mod(vec x, float y) { return x - y * floor(x / y); }
genType min(genType x, genType y);
vec min(vec x, float y);
genType max(genType x, genType y);
vec max(vec x, float y);
genType clamp(genType x, genType low, genType high) { return min(max(x, low), high); }
vec clamp(vec x, float low, float high) { return min(max(x, low), high); }
genType mix(genType x, genType y, genType a) { return x * (1.0 - a) + y * a; }
vec mix(vec x, vec y, float a) { return x * (1.0 - a) + y * a; }
float step(float edge, float x) { return float(!(x < edge)); }
vec step(vec edge, vec x) { return vec(not(lessThan(x, edge))); }
vec step(float edge, vec x) { return step(vec(edge), x); }
genType smoothstep(genType low, genType high, genType x) { return __hermite(clamp((x - low) / (high - low), 0.0, 1.0)); }
vec smoothstep(float low, float high, vec x) { return __hermite(clamp((x - low) / (high - low), 0.0, 1.0)); }
genType __hermite(genType t) { return t * t * (3.0 - 2.0 * t); }

float length(float x) { return abs(x); }
float length(vec x) { return sqrt(dot(x, x)); }
float distance(genType a, genType b) { return length(a - b); }
float dot(genType a, genType b);
vec3 cross(vec3 a, vec3 b) { return a.yzx * b.zxy - b.yzx * a.zxy; }
float normalize(float x) { return sign(x); }
vec normalize(vec x) { return x * inversesqrt(dot(x, x)); }
genType faceforward(genType normal, genType incident, genType reference) {
  return dot(reference, incident) < 0.0 ? normal : -normal; }
genType reflect(genType incident, genType normal) { return incident - 2.0 * dot(normal, incident) * normal; }
genType refract(genType incident, genType normal, float eta) {
  return __refract(incident, normal, eta, 1.0 - eta * eta * (1.0 - dot(normal, incident) * dot(normal, incident))); }
genType __refract(genType incident, genType normal, float eta, float k) {
  return k < 0.0 ? genType(0) : eta * incident - (eta * dot(normal, incident) + sqrt(k)) * normal; }

bvec equal(bvec a, bvec b);
bvec notEqual(bvec a, bvec b);
bool any(bvec x);
bool all(bvec x);
bvec not(bvec x);
)";

constexpr const char* derivatives = R"(
genType dFdx(genType x);
genType dFdy(genType x);
genType fwidth(genType x) { return abs(dFdx(x)) + abs(dFdy(x)); }
)";

constexpr const char* noise = R"(
float noise1(genType x);
vec2 noise2(genType x) { return vec2(noise1(x)); }
vec3 noise3(genType x) { return vec3(noise1(x)); }
vec4 noise4(genType x) { return vec4(noise1(x)); }
)";

std::string comparisons() {
  std::string text;
  for (const char* name :
       {"lessThan", "lessThanEqual", "greaterThan", "greaterThanEqual", "equal", "notEqual"})
    text += fmt::format("bvec {0}(vec a, vec b);\nbvec {0}(ivec a, ivec b);\n", name);
  return text;
}

std::string matrix_functions() {
  std::string text;
  for (int columns = 2; columns <= 4; ++columns) {
    for (int rows = 2; rows <= 4; ++rows) {
      std::string products, transposed;
      for (int column = 0; column < columns; ++column) products += fmt::format(", c * r[{}]", column);
      for (int i = 0; i < rows * columns; ++i)
        transposed += fmt::format(", m[{}][{}]", i % columns, i / columns);
      text += fmt::format(
          "mat{0}x{1} outerProduct(vec{1} c, vec{0} r) {{ return mat{0}x{1}({2}); }}\n"
          "mat{1}x{0} transpose(mat{0}x{1} m) {{ return mat{1}x{0}({3}); }}\n",
          columns, rows, products.substr(2), transposed.substr(2));
      if (rows != columns)
        text += fmt::format("mat{0}x{1} matrixCompMult(mat{0}x{1} a, mat{0}x{1} b);\n", columns, rows);
    }
  }
  return text;
}

}  // namespace

std::vector<LibraryChapter> function_chapters() {
  return {{{}, mathematics + comparisons() + "mat matrixCompMult(mat a, mat b);\n"},
          {{{120, 300}}, matrix_functions()},
          {{desktop_only}, noise},
          {{desktop_only, Stage::vertex},
           "vec4 ftransform() { return gl_ModelViewProjectionMatrix * gl_Vertex; }\n"},
          {{{0, 300}, Stage::fragment}, derivatives},
          {{es_only, Stage::fragment, Extension::standard_derivatives}, derivatives}};
}

}  // namespace telegl::glsl
