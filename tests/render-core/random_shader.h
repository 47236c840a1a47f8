// Writes a valid GLSL 1.20 shader from a seed.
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

  // Of a fragment shader that reads "varying vec4 v".
  std::string text() {
    std::string text =
        "uniform float u = 0.75; uniform int k = 3; uniform vec4 w[3] = vec4[](vec4(1, -2, 3, 0.5), "
        "vec4(0.25), vec4(-1, 0, 7, 2));\n"
        "uniform sampler2D t; const float table[] = float[](0.5, -1.0, 4.0, 2.5);\n"
        "struct S { vec2 p; int q[2]; }; S s; float a = v.x, b = v.y, small[4], large[40]; int i = int(v.z), "
        "j; vec4 c = v; mat2 m = mat2(v);\n";
    text += expand("float f(float x, inout float y) { $L $L return x - y; }\n", 1);
    may_call_ = true;
    text += expand("float g() { $L $L $L return a; }\n", 0);
    return text +
           "void main() { b += g(); gl_FragColor = c + vec4(a, b, i + j + s.q[1], small[1] + large[2] + "
           "s.p.y + m[1][0]); }";
  }

 private:
  using Phrases = std::vector<std::string_view>;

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
           "dFdx(v.x)",
           "dFdy(v.y * u)"}}},
        {'I',
         {3,
          {"i", "j", "k", "(i + 1)", "($I + $I)", "($I * $I + j)", "($I / $I + j)", "(-$I)", "(int($F) + j)",
           "(j + int($B))", "s.q[$I]", "i++"}}},
        {'B',
         {3,
          {"(a < b)", "(u > 0.5)", "(v.w > 1.0)", "($F <= $F)", "($I > $I)", "($I == $I)", "($B && $B)",
           "($B || $B)", "($B ^^ $B)", "(!$B)", "any(lessThan($V, $V))", "($V != $V)"}}},
        {'V',
         {2,
          {"c", "v", "w[$I]", "vec4($F)", "($V * $F)", "$V.wzyx", "mix($V, $V, $F)", "vec4(m * $V.xy, s.p)",
           "texture2DLod(t, $V.xy, $F)", "texture2D(t, v.xy, $F)"}}},
        {'L',
         {3,
          {"a += b;", "++j;", "c = c.yzwx;", "$P = $F;", "$P -= $F;", "i = $I;", "c.zx = $V.xy;",
           "s.q[$I] = $I;", "m *= mat2($V);", "if ($B) { $L $L }", "if ($B) { $L } else { $L $L }",
           "if ($B) { $L } else if ($B) { $L } else { $L }", "if ($B) return $F;", "if ($B && $B) discard;",
           "{ float a = $F; $L b += a; }", "for (int n = 0; n < 3; ++n) { $J a += small[n]; $J }",
           "for (int n = 0; n < k; n++) { $J $J }", "{ int n = int(v.x); while (n-- > 0) { $J $J } }",
           "{ int n; do { $J $J } while (++n < 3 && $B); }"}}},
        {'J', {1, {"b += float(n);", "$L", "$L", "$L", "if ($B) break;", "if ($B) { $L continue; }"}}},
    };
    return rules.at(name);
  }

  std::mt19937 random_;
  bool may_call_ = false;
};

}  // namespace telegl
