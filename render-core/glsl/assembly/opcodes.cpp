#include "render-core/glsl/assembly/opcodes.h"

namespace telegl::glsl::assembly {
namespace {

// A fraction stays below 1, where that of a tiny negative number would round up to it.
constexpr Opcode opcodes[] = {
    {"ABS", both, "v", "abs(a)"},
    {"ADD", both, "vv", "a + b"},
    {"ARL", vertex_only, "s", "int(floor(a.x))", Opcode::address_load},
    {"CMP", fragment_only, "vvv",
     "vec4(a.x < 0.0 ? b.x : c.x, a.y < 0.0 ? b.y : c.y, a.z < 0.0 ? b.z : c.z, a.w < 0.0 ? b.w : c.w)"},
    {"COS", fragment_only, "s", "vec4(cos(a.x))"},
    {"DP3", both, "vv", "vec4(dot(a.xyz, b.xyz))"},
    {"DP4", both, "vv", "vec4(dot(a, b))"},
    {"DPH", both, "vv", "vec4(dot(a.xyz, b.xyz) + b.w)"},
    {"DST", both, "vv", "vec4(1, a.y * b.y, a.z, b.w)"},
    {"EX2", both, "s", "vec4(exp2(a.x))"},
    {"EXP", vertex_only, "s", "vec4(exp2(floor(a.x)), min(fract(a.x), 0.99999994), exp2(a.x), 1)"},
    {"FLR", both, "v", "floor(a)"},
    {"FRC", both, "v", "min(fract(a), 0.99999994)"},
    {"KIL", fragment_only, "v", "any(lessThan(a, vec4(0)))", Opcode::kill},
    {"LG2", both, "s", "vec4(log2(a.x))"},
    {"LIT", both, "v",
     "vec4(1, max(a.x, 0.0), a.x > 0.0 ? pow(max(a.y, 0.0), clamp(a.w, -127.99999, 127.99999)) : 0.0, 1)"},
    // Just below a power of two, the logarithm rounds up to the next exponent.
    {"LOG", vertex_only, "s", "vec4(b.x, a.x / exp2(b.x), log2(a.x), 1)", Opcode::arithmetic,
     "a = abs(a); b.x = floor(log2(a.x)); b.x -= float(exp2(b.x) > a.x);"},
    {"LRP", fragment_only, "vvv", "a * b + (1.0 - a) * c"},
    {"MAD", both, "vvv", "a * b + c"},
    {"MAX", both, "vv", "max(a, b)"},
    {"MIN", both, "vv", "min(a, b)"},
    {"MOV", both, "v", "a"},
    {"MUL", both, "vv", "a * b"},
    {"POW", both, "ss", "vec4(pow(a.x, b.x))"},
    {"RCP", both, "s", "vec4(1.0 / a.x)"},
    {"RSQ", both, "s", "vec4(inversesqrt(abs(a.x)))"},
    {"SCS", fragment_only, "s", "vec4(cos(a.x), sin(a.x), 0, 1)"},
    {"SGE", both, "vv", "vec4(greaterThanEqual(a, b))"},
    {"SIN", fragment_only, "s", "vec4(sin(a.x))"},
    {"SLT", both, "vv", "vec4(lessThan(a, b))"},
    {"SUB", both, "vv", "a - b"},
    {"SWZ", both, "v", "", Opcode::extended_swizzle},
    {"TEX", fragment_only, "v", "a", Opcode::sample},
    {"TXB", fragment_only, "v", "a", Opcode::biased_sample},
    {"TXP", fragment_only, "v", "(a / a.w)", Opcode::sample},
    {"XPD", both, "vv", "vec4(cross(a.xyz, b.xyz), 1)"},
};

constexpr TextureTarget texture_targets[] = {
    {"1D", "sampler1D", "texture1D", "x"},
    {"2D", "sampler2D", "texture2D", "xy"},
    {"3D", "sampler3D", "texture3D", "xyz"},
    {"CUBE", "samplerCube", "textureCube", "xyz"},
    {"RECT", "sampler2DRect", "texture2DRect", "xy", false},
    {"SHADOW1D", "sampler1DShadow", "shadow1D", "xyz"},
    {"SHADOW2D", "sampler2DShadow", "shadow2D", "xyz"},
    {"SHADOWRECT", "sampler2DRectShadow", "shadow2DRect", "xyz", false},
};

}  // namespace

Mnemonic find_mnemonic(std::string_view word, Stage stage) {
  constexpr std::string_view suffix = "_SAT";
  const bool saturates = stage == Stage::fragment && word.ends_with(suffix);
  if (saturates) word.remove_suffix(suffix.size());
  const Languages language = stage == Stage::vertex ? vertex_only : fragment_only;
  for (const Opcode& opcode : opcodes)
    if (opcode.name == word && (opcode.languages & language) && !(saturates && opcode.form == Opcode::kill))
      return {&opcode, saturates};
  return {};
}

const TextureTarget* find_texture_target(std::string_view word) {
  for (const TextureTarget& target : texture_targets)
    if (target.name == word) return &target;
  return nullptr;
}

}  // namespace telegl::glsl::assembly
