#include "render-core/glsl/tree/type.h"
#include "render-core/quota/lasting.h"

#include <algorithm>
#include <deque>
#include <unordered_map>

namespace telegl::glsl {
namespace {

class BasicTypes {
 public:
  BasicTypes() {
    add({.name = "void"});
    add_vectors(Scalar::boolean, "bool", "bvec");
    add_vectors(Scalar::integer, "int", "ivec");
    add_vectors(Scalar::unsigned_integer, "uint", "uvec");
    add_vectors(Scalar::floating, "float", "vec");
    for (uint8_t columns = 2; columns <= 4; ++columns)
      for (uint8_t rows = 2; rows <= 4; ++rows) add_matrix(columns, rows);

    using enum SamplerShape;
    constexpr int never = Since::never;
    constexpr Since rectangles{140, never, Extension::texture_rectangle},
        rows{130, never, Extension::texture_array}, layers{130, 300, Extension::texture_array},
        samples{150, never, Extension::texture_multisample};
    add_samplers("1D", one_dimensional, desktop_only, {130, never}, desktop_only);
    add_samplers("2D", two_dimensional, {}, version_3, Since{0, 300});
    add_samplers("3D", three_dimensional, {0, 300}, version_3);
    add_samplers("Cube", cube, {}, version_3, version_3);
    add_samplers("2DRect", rectangle, rectangles, {140, never}, rectangles);
    add_samplers("1DArray", one_dimensional_array, rows, {130, never}, rows);
    add_samplers("2DArray", two_dimensional_array, layers, version_3, layers);
    add_samplers("Buffer", buffer, {140, never}, {140, never});
    add_samplers("2DMS", multisample, samples, samples);
    add_samplers("2DMSArray", multisample_array, samples, samples);
  }

  std::unordered_map<std::string, const Type*> by_name;
  const Type* by_shape[5][5][5] = {};  // By scalar, rows and columns.
  std::vector<const Type*> samplers;

 private:
  const Type& add(Type type) {
    type.held_scalars = 1 << static_cast<int>(type.scalar);
    type.block_size = type.is_matrix() ? BlockBytes{vec4_bytes * type.columns, vec4_bytes * type.rows}
                                       : BlockBytes{4 * type.components, 4 * type.components};
    const Type& kept = types_.emplace_back(std::move(type));
    by_name[kept.name] = &kept;
    if (!kept.is_sampler()) by_shape[static_cast<int>(kept.scalar)][kept.rows][kept.columns] = &kept;
    return kept;
  }
  void add_vectors(Scalar scalar, const char* name, const char* stem) {
    for (uint8_t rows = 1; rows <= 4; ++rows)
      add({.name = rows == 1 ? name : fmt::format("{}{}", stem, rows),
           .components = rows,
           .scalar = scalar,
           .rows = rows});
  }
  void add_matrix(uint8_t columns, uint8_t rows) {
    const std::string full_name = fmt::format("mat{}x{}", columns, rows);
    by_name[full_name] = &add({.name = rows == columns ? full_name.substr(0, 4) : full_name,
                               .components = size_t{rows} * columns,
                               .scalar = Scalar::floating,
                               .rows = rows,
                               .columns = columns});
  }
  void add_samplers(std::string_view stem, SamplerShape shape, Since floats, Since integers,
                    std::optional<Since> shadows = {}) {
    const auto add_sampler = [&](std::string_view prefix, Scalar sampled, bool is_shadow, Since since) {
      samplers.push_back(&add({.name = fmt::format("{}sampler{}{}", prefix, stem, is_shadow ? "Shadow" : ""),
                               .components = 1,
                               .shape = shape,
                               .is_shadow = is_shadow,
                               .sampled = sampled,
                               .since = since,
                               .holds_sampler = true}));
    };
    add_sampler("", Scalar::floating, false, floats);
    add_sampler("i", Scalar::integer, false, integers);
    add_sampler("u", Scalar::unsigned_integer, false, integers);
    if (shadows) add_sampler("", Scalar::floating, true, *shadows);
  }

  std::deque<Type> types_;
};

const BasicTypes& basic_types() {
  static const BasicTypes& types = lasting([] { return BasicTypes(); });
  return types;
}

Type within_limits(Type type, Location at) {
  if (type.components > limits::type_components)
    fail(at, "{} has {} components, and a type may have {}", type, type.components, limits::type_components);
  if (type.depth > limits::nesting) fail(at, "this is nested more than {} deep", limits::nesting);
  return type;
}

}  // namespace

const Type* Type::named(std::string_view name) {
  const auto found = basic_types().by_name.find(std::string(name));
  return found == basic_types().by_name.end() ? nullptr : found->second;
}

std::span<const Type* const> Type::samplers() { return basic_types().samplers; }

const Type& Type::of(Scalar scalar, int rows, int columns) {
  return *basic_types().by_shape[static_cast<int>(scalar)][rows][columns];
}

Type Type::array_of(const Type& element, size_t length, Location at) {
  return within_limits(
      {.name = length == 0 ? element.name + "[]" : fmt::format("{}[{}]", element, length),
       .components = element.components * length,
       .element = &element,
       .length = length,
       .depth = element.depth + 1,
       .holds_sampler = element.holds_sampler,
       .holds_array = true,
       .held_scalars = element.held_scalars,
       .block_size = {length * element.block_stride(false), length * element.block_stride(true)}},
      at);
}

Type Type::structure_of(std::string name, std::vector<Member> members, Location at) {
  Type type{.name = std::move(name), .members = std::move(members)};
  for (Member& member : type.members) {
    member.offset = type.components;
    type.components += member.type->components;
    type.depth = std::max(type.depth, member.type->depth + 1);
    type.holds_sampler |= member.type->holds_sampler;
    type.holds_array |= member.type->holds_array;
    type.held_scalars |= member.type->held_scalars;
    for (const bool is_row_major : {false, true}) {
      member.block_offset[is_row_major] =
          aligned(type.block_size[is_row_major], member.type->block_alignment());
      type.block_size[is_row_major] =
          member.block_offset[is_row_major] + member.type->block_size[is_row_major];
    }
  }
  type.block_size = {type.block_stride(false), type.block_stride(true)};
  return within_limits(std::move(type), at);
}

bool Type::operator==(const Type& other) const {
  return this == &other || (element && other.element && length == other.length && *element == *other.element);
}

bool Type::matches(const Type& other, bool with_precisions) const {
  if (element && other.element)
    return length == other.length && element->matches(*other.element, with_precisions);
  return name == other.name &&
         std::ranges::equal(members, other.members, [&](const Member& a, const Member& b) {
           return a.name == b.name && (a.precision == b.precision || !with_precisions) &&
                  a.type->matches(*b.type, with_precisions);
         });
}

}  // namespace telegl::glsl
