// The built-in functions of GLSL 3.30 chapter 8, but for those that sample textures.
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

// Past 10, tanh is 1 to a float's precision, and the quotient would go on to be infinity over infinity.
constexpr const char* mathematics_of_130 = R"(
genType sinh(genType x) { return (exp(x) - exp(-x)) * 0.5; }
genType cosh(genType x) { return (exp(x) + exp(-x)) * 0.5; }
genType tanh(genType x) { return sinh(clamp(x, -10.0, 10.0)) / cosh(clamp(x, -10.0, 10.0)); }
genType asinh(genType x) { return sign(x) * log(abs(x) + sqrt(x * x + 1.0)); }
genType acosh(genType x) { return log(x + sqrt((x + 1.0) * (x - 1.0))); }
genType atanh(genType x) { return 0.5 * log((1.0 + x) / (1.0 - x)); }

genIType abs(genIType x);
genIType sign(genIType x) { return clamp(x, -1, 1); }
genType trunc(genType x);
genType round(genType x) { return roundEven(x); }
genType roundEven(genType x);
genType modf(genType x, out genType whole) { return mix(x - (whole = trunc(x)), genType(0), isinf(x)); }
genType mix(genType x, genType y, genBType a);
bool isnan(float x) { return x != x; }
bvec isnan(vec x) { return notEqual(x, x); }
bool isinf(float x) { return abs(x) == 1e99; }
bvec isinf(vec x) { return equal(abs(x), vec(1e99)); }

genUType __bits_of(genType x);
genType __float_of(genUType bits);
)";

constexpr const char* bit_casts = R"(
genIType floatBitsToInt(genType x) { return genIType(__bits_of(x)); }
genUType floatBitsToUint(genType x) { return __bits_of(x); }
genType intBitsToFloat(genIType bits) { return __float_of(genUType(bits)); }
genType uintBitsToFloat(genUType bits) { return __float_of(bits); }
)";

// A half's subnormals count in units of 2^-24. Its other numbers have an exponent that is 112 less than a
// float's, and 13 bits fewer, which are rounded to even.
constexpr const char* packing_of_pairs = R"(
uint packUnorm2x16(vec2 v) { return __join(uvec2(round(clamp(v, 0.0, 1.0) * 65535.0))); }
uint packSnorm2x16(vec2 v) { return __join(uvec2(ivec2(round(clamp(v, -1.0, 1.0) * 32767.0))) & 0xFFFFu); }
uint packHalf2x16(vec2 v) { return __join(uvec2(__half_of(abs(v.x)), __half_of(abs(v.y))) | __bits_of(v) >> 31 << 15); }
vec2 unpackUnorm2x16(uint p) { return vec2(p & 0xFFFFu, p >> 16) / 65535.0; }
vec2 unpackSnorm2x16(uint p) { return max(vec2(ivec2(p << 16, p) >> 16) / 32767.0, -1.0); }
vec2 unpackHalf2x16(uint p) {
  return __float_of(__bits_of(vec2(__from_half(p & 0x7FFFu), __from_half(p >> 16 & 0x7FFFu))) | uvec2(p >> 15, p >> 31) << 31); }

uint __join(uvec2 v) { return v.x | v.y << 16; }
uint __join(uvec4 v) { return v.x | v.y << 8 | v.z << 16 | v.w << 24; }
uint __half_of(float x) {
  return isnan(x) ? 0x7E00u : x < 6.103515625e-5 ? uint(round(x * 16777216.0))
       : min((__bits_of(x) - (112u << 23) + 0xFFFu + (__bits_of(x) >> 13 & 1u)) >> 13, 0x7C00u); }
float __from_half(uint h) {
  return h < 0x400u ? float(h) / 16777216.0 : __float_of((h << 13) + (h < 0x7C00u ? 112u << 23 : 224u << 23)); }
)";

constexpr const char* packing_of_fours = R"(
uint packUnorm4x8(vec4 v) { return __join(uvec4(round(clamp(v, 0.0, 1.0) * 255.0))); }
uint packSnorm4x8(vec4 v) { return __join(uvec4(ivec4(round(clamp(v, -1.0, 1.0) * 127.0))) & 0xFFu); }
vec4 unpackUnorm4x8(uint p) { return vec4(uvec4(p) >> uvec4(0, 8, 16, 24) & 0xFFu) / 255.0; }
vec4 unpackSnorm4x8(uint p) { return max(vec4(ivec4(p) << ivec4(24, 16, 8, 0) >> 24) / 127.0, -1.0); }
)";

// The adjugate over the determinant. A mat4's both come from the 2x2 minors of its first two columns, which
// are `s` and `u`, and of its last two, `t` and `v`.
constexpr const char* inverses = R"(
mat inverse(mat m) { return __adjugate(m) / __determinant(m); }
float __determinant(mat2 m) { return m[0].x * m[1].y - m[1].x * m[0].y; }
float __determinant(mat3 m) { return dot(m[0], cross(m[1], m[2])); }
float __determinant(mat4 m) {
  return dot(cross(m[0].xyz, m[1].xyz), __minors(m[2], m[3])) + dot(cross(m[2].xyz, m[3].xyz), __minors(m[0], m[1])); }
mat2 __adjugate(mat2 m) { return mat2(m[1].y, -m[0].y, -m[1].x, m[0].x); }
mat3 __adjugate(mat3 m) { return transpose(mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]))); }
mat4 __adjugate(mat4 m) {
  return __cofactors(m, cross(m[0].xyz, m[1].xyz), cross(m[2].xyz, m[3].xyz), __minors(m[0], m[1]), __minors(m[2], m[3])); }
vec3 __minors(vec4 a, vec4 b) { return a.xyz * b.w - b.xyz * a.w; }
mat4 __cofactors(mat4 m, vec3 s, vec3 t, vec3 u, vec3 v) {
  return transpose(mat4(__cofactor_row(m[1], t, v), -__cofactor_row(m[0], t, v), __cofactor_row(m[3], s, u), -__cofactor_row(m[2], s, u))); }
vec4 __cofactor_row(vec4 column, vec3 t, vec3 v) { return vec4(cross(column.xyz, v) + t * column.w, -dot(column.xyz, t)); }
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

std::string comparisons(std::string_view vector) {
  std::string text;
  for (const char* name :
       {"lessThan", "lessThanEqual", "greaterThan", "greaterThanEqual", "equal", "notEqual"})
    text += fmt::format("bvec {0}({1} a, {1} b);\n", name, vector);
  return text;
}

std::string bounds(std::string_view generic, std::string_view vector, std::string_view scalar) {
  return fmt::format(R"(
{0} min({0} x, {0} y);
{1} min({1} x, {2} y);
{0} max({0} x, {0} y);
{1} max({1} x, {2} y);
{0} clamp({0} x, {0} low, {0} high) {{ return min(max(x, low), high); }}
{1} clamp({1} x, {2} low, {2} high) {{ return min(max(x, low), high); }}
)",
                     generic, vector, scalar);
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
  return {{from({}), mathematics + bounds("genType", "vec", "float") + comparisons("vec") +
                         comparisons("ivec") + "mat matrixCompMult(mat a, mat b);\n"},
          {from({120, 300}), matrix_functions()},
          {from(version_3), mathematics_of_130 + bounds("genIType", "ivec", "int") +
                                bounds("genUType", "uvec", "uint") + comparisons("uvec")},
          {from({140, 300}), inverses},
          {from({150, 300}), "float determinant(mat m) { return __determinant(m); }\n"},
          {from(version_3) && from({330, 300, Extension::shader_bit_encoding}), bit_casts},
          {from(version_3) && from({420, 300, Extension::shading_language_packing}), packing_of_pairs},
          {from(version_3) && from({420, 310, Extension::shading_language_packing}), packing_of_fours},
          {from(desktop_only), noise},
          {from({}, Stage::vertex) && with_fixed_functions(),
           "vec4 ftransform() { return gl_ModelViewProjectionMatrix * gl_Vertex; }\n"},
          {from({}, Stage::geometry), "void EmitVertex();\nvoid EndPrimitive();\n"},
          {from({0, 300, Extension::standard_derivatives}, Stage::fragment), derivatives}};
}

}  // namespace telegl::glsl
