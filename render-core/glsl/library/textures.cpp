// The functions of samplers (GLSL 3.30 §8.7, ARB_shader_texture_lod, EXT_texture_array). Each is
// Operation::texture, and the names of its parameters say what it does:
//
//   at         Coordinates, then any layer, then a shadow sampler's reference, which is at least the third.
//   projected  The same, to be divided by the last component.
//   texel      Integer coordinates, then any layer. With none of these three, it gives the size.
//   bias, lod, dx and dy, offset
#include <fmt/core.h>

#include "render-core/glsl/library/library.h"
#include "render-core/glsl/tree/type.h"

namespace telegl::glsl {
namespace {

struct ShapeRow {
  SamplerShape shape;
  std::string_view stem;  // In the names of the functions of GLSL 1.20.
  int axes;
  bool has_layers = false;
  bool has_mipmaps = true;
  bool is_filtered = true;
};

constexpr ShapeRow shape_table[] = {
    {SamplerShape::one_dimensional, "1D", 1},
    {SamplerShape::two_dimensional, "2D", 2},
    {SamplerShape::three_dimensional, "3D", 3},
    {SamplerShape::cube, "Cube", 3},
    {SamplerShape::rectangle, "2DRect", 2, false, false},
    {SamplerShape::one_dimensional_array, "1DArray", 1, true},
    {SamplerShape::two_dimensional_array, "2DArray", 2, true},
    {SamplerShape::buffer, "", 1, false, false, false},
    {SamplerShape::multisample, "", 2, false, false, false},
    {SamplerShape::multisample_array, "", 2, true, false, false},
};

class SamplerFunctions {
 public:
  SamplerFunctions(const Type& sampler, std::vector<LibraryChapter>& chapters)
      : sampler_(sampler), row_(shape_table[static_cast<size_t>(sampler.shape) - 1]), chapters_(chapters) {}

  void add_overloaded() {
    const Availability available = from(version_3) && from(sampler_.since);
    const Type& result = Type::of(sampler_.sampled, sampler_.is_shadow ? 1 : 4);
    const std::string offset = fmt::format(", {} offset", integers(row_.axes));
    std::string text = integer_functions(offset), biased;
    const auto add = [&](std::string_view suffix, const std::string& level, bool has_offsets) {
      text += lookups(result, "texture", suffix, level);
      if (has_offsets && !is_cube())
        text += lookups(result, "texture", fmt::format("{}Offset", suffix), level + offset);
    };
    const bool is_layered_shadow = row_.has_layers && coordinates() == 4;
    if (row_.is_filtered) add("", "", !is_layered_shadow), add("Grad", gradients(), true);
    if (is_layered_shadow)
      chapters_.push_back({from({130, Since::never}), lookups(result, "texture", "Offset", offset)});
    if (takes_lod()) add("Lod", ", float lod", true);
    if (takes_bias()) biased = lookups(result, "texture", "", ", float bias");
    if (takes_bias() && !is_cube()) biased += lookups(result, "texture", "Offset", offset + ", float bias");
    chapters_.push_back({available, std::move(text)});
    chapters_.push_back({available && from({}, Stage::fragment), std::move(biased)});
  }

  // Those with the sampler's type in their names.
  void add_named() {
    if (sampler_.sampled != Scalar::floating || !row_.is_filtered || (is_cube() && sampler_.is_shadow))
      return;
    const Availability available =
        from(row_.has_layers ? only_with(Extension::texture_array) : sampler_.since) && before_es_3();
    const std::string name = fmt::format("{}{}", sampler_.is_shadow ? "shadow" : "texture", row_.stem);
    const auto add = [&](const Availability& where, std::string_view suffix, std::string_view level) {
      chapters_.push_back({available && where, lookups(Type::of(Scalar::floating, 4), name, suffix, level)});
    };
    const auto has_lod = [](const Dialect& dialect) {
      return dialect.stage == Stage::vertex || dialect.has(Since{130, 300, Extension::shader_texture_lod});
    };
    add(from({}), "", "");
    if (takes_bias()) add(from({}, Stage::fragment), "", ", float bias");
    if (takes_lod()) add(has_lod, "Lod", ", float lod");
    if (!row_.has_layers) add(from(only_with(Extension::shader_texture_lod)), "GradARB", gradients());
  }

 private:
  static const Type& floats(int count) { return Type::of(Scalar::floating, count); }
  static const Type& integers(int count) { return Type::of(Scalar::integer, count); }

  bool is_cube() const { return sampler_.shape == SamplerShape::cube; }
  int coordinates() const {
    const int place = row_.axes + row_.has_layers;
    return sampler_.is_shadow ? std::max(place, 2) + 1 : place;
  }
  bool takes_lod() const { return row_.has_mipmaps && coordinates() < 4; }
  bool takes_bias() const { return takes_lod() || is_cube(); }
  std::string gradients() const { return fmt::format(", {0} dx, {0} dy", floats(row_.axes)); }

  // The plain function, and any projective ones.
  std::string lookups(const Type& result, std::string_view name, std::string_view suffix,
                      std::string_view rest) const {
    std::string text =
        fmt::format("{} {}{}({} s, {} at{});\n", result, name, suffix, sampler_, floats(coordinates()), rest);
    for (int size = 2; size <= 4 && !is_cube() && !row_.has_layers; ++size)
      if (size == coordinates() + 1 || size == 4)
        text += fmt::format("{} {}Proj{}({} s, {} projected{});\n", result, name, suffix, sampler_,
                            floats(size), rest);
    return text;
  }

  // A sample of a multisample texture is named as a level is.
  std::string integer_functions(std::string_view offset) const {
    const Type &place = integers((is_cube() ? 2 : row_.axes) + row_.has_layers),
               &texel = Type::of(sampler_.sampled, 4);
    const std::string_view level = row_.has_mipmaps ? ", int lod" : "";
    std::string text = fmt::format("{} textureSize({} s{});\n", place, sampler_, level);
    if (is_cube() || sampler_.is_shadow) return text;
    const bool has_samples = sampler_.shape >= SamplerShape::multisample;
    text += fmt::format("{} texelFetch({} s, {} texel{});\n", texel, sampler_, place,
                        has_samples ? ", int lod" : level);
    if (row_.is_filtered)
      text +=
          fmt::format("{} texelFetchOffset({} s, {} texel{}{});\n", texel, sampler_, place, level, offset);
    return text;
  }

  const Type& sampler_;
  const ShapeRow& row_;
  std::vector<LibraryChapter>& chapters_;
};

}  // namespace

std::vector<LibraryChapter> texture_chapters() {
  std::vector<LibraryChapter> chapters;
  for (const Type* sampler : Type::samplers()) {
    SamplerFunctions functions(*sampler, chapters);
    functions.add_overloaded(), functions.add_named();
  }
  return chapters;
}

}  // namespace telegl::glsl
