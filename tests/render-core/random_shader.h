// Writes a valid GLSL 3.30 shader from a seed.
#pragma once

#include <map>
#include <random>
#include <string>
#include <vector>

namespace telegl {

// "$" and a letter name a rule. Each rule's first few phrases end the recursion.
class RandomShader {
 public:
  explicit RandomShader(unsigned seed) : random_(seed) {}

  // Of a shader that reads "varying vec4 v".
  std::string fragment_text() {
    return "#define EFFECT discard\n#define ACROSS(x) dFdx(x)\n#define UP(x) dFdy(x)\n#define SAMPLE "
           "texture\n" +
           functions() + "void main() { gl_FragColor = result(); }";
  }

  // Of a shader that reads "in vec4 given[]", and emits up to 4 of "out vec4 color".
  std::string geometry_text() {
    return "layout(points) in; layout(line_strip, max_vertices = 4) out;\n"
           "in vec4 given[]; out vec4 color; vec4 v = given[0];\n"
           "#define EFFECT { color = c + a; EmitVertex(); if (b < a) EndPrimitive(); }\n"
           "#define ACROSS(x) (x)\n#define UP(x) (x)\n#define SAMPLE textureLod\n" +
           functions() + "void main() { color = result(); EmitVertex(); }";
  }

 private:
  using Phrases = std::vector<std::string_view>;

  std::string functions() {
    std::string text =
        "uniform float u = 0.75; uniform int k = 3; uniform vec4 w[3] = vec4[](vec4(1, -2, 3, 0.5), "
        "vec4(0.25), vec4(-1, 0, 7, 2));\n"
        "uniform sampler2D t; const float table[] = float[](0.5, -1.0, 4.0, 2.5);\n"
        "struct S { vec2 p; int q[2]; }; S s; float a = v.x, b = v.y, small[4], large[40]; int i = int(v.z), "
        "j; vec4 c = v; mat2 m = mat2(v);\n"
        "uint h = floatBitsToUint(v.y); uniform B { vec3 rows[5]; layout(row_major) mat2x3 columns; bool "
        "flag; };\n";
    text += expand("float f(float x, inout float y) { $L $L return x - y; }\n", 1);
    may_call_ = true;
    text += expand("float g() { $L $L $L return a; }\n", 0);
    return text +
           "vec4 result() { b += g(); return c + vec4(a, b + float(h % 251u), i + j + s.q[1], small[1] + "
           "large[2] + s.p.y + m[1][0]); }\n";
  }

  size_t below(size_t count) { return random_() % count; }

  std::string expand(std::string_view phrase, int depth) {
    std::string text;
    for (size_t i = 0; i < phrase.size(); ++i) {
      if (phrase[i] != '$') {
        text += phrase[i];
        continue;
      }
      const char rule = phrase[++i];
      const auto& [leaves, phrases] = rule_named(rule);
      std::string_view chosen = phrases[below(depth > 4 ? leaves : phrases.size())];
      if (!may_call_ && chosen.starts_with("f(")) chosen = "a";
      text += expand(chosen, depth + 1);
    }
    return text;
  }

  // Derivatives are of inputs, since in a branch that differs within a quad they are otherwise unspecified.
  static const std::pair<size_t, Phrases>& rule_named(char name) {
    static const std::map<char, std::pair<size_t, Phrases>> rules = {
        {'P',
         {5,
          {"a", "b", "c.y", "small[1]", "s.p.y", "small[$I]", "large[$I]", "large[2]", "c.wzx[$I + j]",
           "m[$I + j][1]"}}},
        {'F',
         {7,
          {"a",
           "b",
           "u",
           "1.0",
           "0.375",
           "v.w",
           "c.x",
           "$P",
           "($F + $F)",
           "($F - $F)",
           "$F * $F",
           "$F / (1.5 + abs($F))",
           "(-($F))",
           "float($I)",
           "($B ? $F : $F)",
           "min($F, $F)",
           "max($F, $F)",
           "sin($F)",
           "exp2(-abs($F))",
           "log2(abs($F) + 0.5)",
           "atan($F, $F)",
           "floor($F)",
           "fract($F)",
           "ceil($F)",
           "sqrt(abs($F))",
           "dot($V, $V)",
           "table[$I + j]",
           "f($F, $P)",
           "($P += $F)",
           "$P++",
           "float($U >> 20)",
           "roundEven($F)",
           "trunc($F)",
           "tanh($F)",
           "modf($F, $P)",
           "mix($F, $F, $B)",
           "rows[$I + j].y",
           "columns[$I + j][$I + j]",
           "ACROSS(v.x)",
           "UP(v.y * u)"}}},
        {'I',
         {3,
          {"i", "j", "k", "(i + 1)", "($I + $I)", "($I * $I + j)", "($I / $I + j)", "(-$I)", "(int($F) + j)",
           "(j + int($B))", "s.q[$I]", "i++", "($I % $I + j)", "(($I & $I) + j)", "(($I >> $I) + j)",
           "(abs($I) + j)", "(int($U >> 29) + j)"}}},
        {'U',
         {3,
          {"h", "7u", "0x9E3779B9u", "($U * $U + h)", "($U / $U)", "($U % $U)", "($U ^ $U)", "($U << $I)",
           "($U >> $U)", "(~$U)", "max($U, $U)", "uint($F)", "uint($I)", "packUnorm2x16($V.xy)"}}},
        {'B',
         {3,
          {"(a < b)", "(u > 0.5)", "(v.w > 1.0)", "($F <= $F)", "($I > $I)", "($I == $I)", "($B && $B)",
           "($B || $B)", "($B ^^ $B)", "(!$B)", "any(lessThan($V, $V))", "($V != $V)", "($U < $U)", "flag"}}},
        {'V',
         {2,
          {"c", "v", "w[$I]", "vec4($F)", "($V * $F)", "$V.wzyx", "mix($V, $V, $F)", "vec4(m * $V.xy, s.p)",
           "textureLod(t, $V.xy, $F)", "SAMPLE(t, v.xy, $F)", "texelFetch(t, ivec2($I, $I), $I)",
           "textureLodOffset(t, $V.xy, $F, ivec2(-3, 1))"}}},
        {'L',
         {3,
          {"a += b;",
           "++j;",
           "c = c.yzwx;",
           "$P = $F;",
           "$P -= $F;",
           "i = $I;",
           "c.zx = $V.xy;",
           "s.q[$I] = $I;",
           "m *= mat2($V);",
           "if ($B) { $L $L }",
           "if ($B) { $L } else { $L $L }",
           "if ($B) { $L } else if ($B) { $L } else { $L }",
           "if ($B) return $F;",
           "if ($B && $B) EFFECT;",
           "h += $U;",
           ("switch ($I) { case 0: case 3: $L case 1: $L break; default: float a = $F; $K "
            "case -1: a += b; $K b -= a; }"),
           "{ float a = $F; $L b += a; }",
           "for (int n = 0; n < 3; ++n) { $J a += small[n]; $J }",
           "for (int n = 0; n < k; n++) { $J $J }",
           "{ int n = int(v.x); while (n-- > 0) { $J $J } }",
           "{ int n; do { $J $J } while (++n < 3 && $B); }"}}},
        {'K', {1, {"c.w += a;", "$L", "if ($B) break;"}}},
        {'J',
         {1,
          {"b += float(n);", "$L", "$L", "$L", "if ($B) break;", "if ($B) { $L continue; }",
           "switch (n) { case 1: if ($B) continue; $K case 2: $L }"}}},
    };
    return rules.at(name);
  }

  std::mt19937 random_;
  bool may_call_ = false;
};

}  // namespace telegl
