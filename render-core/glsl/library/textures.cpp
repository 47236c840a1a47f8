// The functions that sample textures (GLSL 1.20 §8.7, ARB_texture_rectangle, ARB_shader_texture_lod).
#include <fmt/core.h>

#include "render-core/glsl/library/library.h"

namespace telegl::glsl {
namespace {

// What one kind of sampler has functions for.
struct SampledKind {
  std::string_view name;  // Of its plainest function.
  std::string_view sampler;
  std::string_view place;  // The type of its coordinates.
  std::string_view slope;  // The type of their derivatives.
  // The types that its projective functions take, each with the swizzle that is divided by the last
  // component.
  std::vector<std::pair<std::string_view, std::string_view>> projections;
  Availability availability;
  bool has_mipmaps = true;
};

std::vector<SampledKind> sampled_kinds() {
  const Availability desktop{desktop_only}, rectangle{desktop_only, {}, Extension::texture_rectangle};
  return {
      {"texture1D", "sampler1D", "float", "float", {{"vec2", "x"}, {"vec4", "x"}}, desktop},
      {"texture2D", "sampler2D", "vec2", "vec2", {{"vec3", "xy"}, {"vec4", "xy"}}, {}},
      {"texture3D", "sampler3D", "vec3", "vec3", {{"vec4", "xyz"}}, desktop},
      {"textureCube", "samplerCube", "vec3", "vec3", {}, {}},
      {"shadow1D", "sampler1DShadow", "vec3", "float", {{"vec4", "xyz"}}, desktop},
      {"shadow2D", "sampler2DShadow", "vec3", "vec2", {{"vec4", "xyz"}}, desktop},
      {"texture2DRect", "sampler2DRect", "vec2", "vec2", {{"vec3", "xy"}, {"vec4", "xy"}}, rectangle, false},
      {"shadow2DRect", "sampler2DRectShadow", "vec3", "vec2", {{"vec4", "xyz"}}, rectangle, false},
  };
}

// A way to choose the level of detail.
struct LodForm {
  std::string_view suffix;
  std::string_view operation;
  std::string parameters;
  std::string_view arguments;
};

std::string operation_for(const SampledKind& kind, const LodForm& form) {
  return fmt::format("vec4 {}({} s, {} p{});\n", form.operation, kind.sampler, kind.place, form.parameters);
}

std::string functions_for(const SampledKind& kind, const LodForm& form) {
  const auto function = [&](std::string_view infix, std::string_view type, std::string_view place) {
    return fmt::format("vec4 {}{}{}({} s, {} p{}) {{ return {}(s, {}{}); }}\n", kind.name, infix, form.suffix,
                       kind.sampler, type, form.parameters, form.operation, place, form.arguments);
  };
  std::string text = function("", kind.place, "p");
  for (const auto& [type, swizzle] : kind.projections)
    text += function("Proj", type, fmt::format("p.{} / p[{}]", swizzle, type.back() - '1'));
  return text;
}

}  // namespace

std::vector<LibraryChapter> texture_chapters() {
  std::vector<LibraryChapter> chapters;
  for (const SampledKind& kind : sampled_kinds()) {
    const LodForm plain{"", "__sample", "", ""}, biased{"", "__sample_with_bias", ", float bias", ", bias"},
        at_lod{"Lod", "__sample_at_lod", ", float lod", ", lod"},
        with_gradients{"GradARB", "__sample_with_gradients", fmt::format(", {0} dx, {0} dy", kind.slope),
                       ", dx, dy"};
    const Since since = kind.availability.since;
    for (const LodForm* form : {&plain, &biased, &at_lod, &with_gradients})
      chapters.push_back({{since}, operation_for(kind, *form)});

    chapters.push_back({kind.availability, functions_for(kind, plain)});
    chapters.push_back({{since, {}, Extension::shader_texture_lod}, functions_for(kind, with_gradients)});
    if (!kind.has_mipmaps) continue;
    chapters.push_back({{since, Stage::fragment}, functions_for(kind, biased)});
    chapters.push_back({{since, Stage::vertex}, functions_for(kind, at_lod)});
    chapters.push_back(
        {{since, Stage::fragment, Extension::shader_texture_lod}, functions_for(kind, at_lod)});
  }
  return chapters;
}

}  // namespace telegl::glsl
