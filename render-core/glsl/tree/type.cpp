#include "render-core/glsl/tree/type.h"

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
    add_vectors(Scalar::floating, "float", "vec");
    for (uint8_t columns = 2; columns <= 4; ++columns)
      for (uint8_t rows = 2; rows <= 4; ++rows) add_matrix(columns, rows);

    using enum SamplerShape;
    add_sampler("sampler1D", one_dimensional);
    add_sampler("sampler2D", two_dimensional);
    add_sampler("sampler3D", three_dimensional);
    add_sampler("samplerCube", cube);
    add_sampler("sampler2DRect", rectangle);
    add_sampler("sampler1DShadow", one_dimensional);
    add_sampler("sampler2DShadow", two_dimensional);
    add_sampler("sampler2DRectShadow", rectangle);
  }

  std::unordered_map<std::string, const Type*> by_name;
  const Type* by_shape[4][5][5] = {};  // By scalar, rows and columns.

 private:
  const Type& add(Type type) {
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
  void add_sampler(const std::string& name, SamplerShape shape) {
    add({.name = name,
         .components = 1,
         .shape = shape,
         .is_shadow = name.ends_with("Shadow"),
         .holds_sampler = true});
  }

  std::deque<Type> types_;
};

// Never destroyed, since a program's other threads may be compiling while it exits.
const BasicTypes& basic_types() {
  static const BasicTypes& types = *new BasicTypes;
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

const Type& Type::of(Scalar scalar, int rows, int columns) {
  return *basic_types().by_shape[static_cast<int>(scalar)][rows][columns];
}

Type Type::array_of(const Type& element, size_t length, Location at) {
  return within_limits({.name = length == 0 ? element.name + "[]" : fmt::format("{}[{}]", element, length),
                        .components = element.components * length,
                        .element = &element,
                        .length = length,
                        .depth = element.depth + 1,
                        .holds_sampler = element.holds_sampler,
                        .holds_array = true},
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
  }
  return within_limits(std::move(type), at);
}

bool Type::operator==(const Type& other) const {
  return this == &other || (element && other.element && length == other.length && *element == *other.element);
}

bool Type::matches(const Type& other) const {
  if (element && other.element) return length == other.length && element->matches(*other.element);
  return name == other.name &&
         std::ranges::equal(members, other.members, [](const Member& a, const Member& b) {
           return a.name == b.name && a.precision == b.precision && a.type->matches(*b.type);
         });
}

}  // namespace telegl::glsl
