// Swizzles, members and indices, and which of them can be written to (GLSL 3.30 §5.5 to §5.8).
#include <algorithm>

#include "render-core/glsl/check/expressions.h"
#include "render-core/glsl/check/variables.h"

namespace telegl::glsl {
namespace {

const Expression& select_components(Builder& build, const Expression& base, const Token& field) {
  if (field.text.size() > 4) fail(field.at, "a swizzle has at most 4 components");
  Expression result{
      Expression::Kind::swizzle, &Type::of(base.type->scalar, field.text.size()), field.at, {&base}};
  for (const std::string_view names : {"xyzw", "rgba", "stpq"}) {
    if (field.text.find_first_not_of(names.substr(0, base.type->rows)) != std::string_view::npos) continue;
    std::ranges::transform(field.text, result.swizzle.begin(), [&](char name) { return names.find(name); });
    return build.add(std::move(result));
  }
  fail(field.at, "'{}' is not a swizzle of {}", field.text, *base.type);
}

// An array without a size has as many elements as it could be given.
size_t elements_in(const Builder& build, const Expression& base) {
  const Type& type = *base.type;
  if (!type.is_unsized()) return type.is_array() ? type.length : type.is_matrix() ? type.columns : type.rows;
  return most_elements(build, *base.variable);
}

// Returns one more than it.
size_t check_constant_index(const Expression& index, size_t elements, std::string_view array) {
  const auto value = static_cast<int64_t>(index.value[0]);
  if (value < 0 || static_cast<size_t>(value) >= elements)
    fail(index.at, "the index {} is outside {}", value, array);
  return value + 1;
}

// GLSL 3.30 §4.1.7 and GLSL ES 3.00 §4.3.6.
void check_variable_index(const Dialect& dialect, const Expression& base, Location at) {
  if (base.type->is_unsized())
    fail(at, "an array must be given a size before it takes an index that is not constant");
  if (base.type->without_array().is_sampler() && dialect.has(version_3))
    fail(at, "in {}, an index into samplers must be a constant expression", dialect.name());
  if (dialect.is_es_3() && dialect.stage == Stage::fragment && base.type->is_array() && base.variable &&
      base.variable->storage == Storage::output)
    fail(at, "in {}, an index into outputs must be a constant expression", dialect.name());
}

}  // namespace

const Expression& select_field(Builder& build, const Expression& base, const Token& field) {
  if (base.type->is_vector()) return select_components(build, base, field);
  const std::vector<Member>& members = base.type->members;
  const auto member = std::ranges::find(members, field.text, &Member::name);
  if (member == members.end()) fail(field.at, "{} has no member '{}'", *base.type, field.text);
  return build.add({.kind = Expression::Kind::member,
                    .type = member->type,
                    .at = field.at,
                    .operands = {&base},
                    .member = static_cast<uint16_t>(member - members.begin())});
}

const Expression& select_element(Builder& build, const Expression& base, const Expression& index) {
  const Type& type = *base.type;
  if (!type.is_array() && !type.is_matrix() && !type.is_vector())
    fail(index.at, "{} cannot be indexed", type);
  expect_integer(index, "an index");
  if (type.is_unsized() && !base.variable) fail(index.at, "{} cannot be indexed here", type);
  if (index.is_constant()) {
    const size_t length = check_constant_index(index, elements_in(build, base), type.name);
    if (base.variable) base.variable->indexed_length = std::max(base.variable->indexed_length, length);
  } else {
    check_variable_index(build.dialect, base, index.at);
  }
  const Type& element =
      type.is_array() ? *type.element : Type::of(type.scalar, type.is_matrix() ? type.rows : 1);
  return build.add({Expression::Kind::index, &element, base.at, {&base, &index}});
}

const Expression& select_member(Builder& build, Block& block, const Expression* index, const Token& field) {
  const auto member = std::ranges::find(block.members, field.text, &Variable::member_name);
  if (member == block.members.end())
    fail(field.at, "the block {} has no member '{}'", block.name, field.text);
  if (index && expect_integer(*index, "an index").is_constant()) {
    const size_t instances = block.is_unsized() ? limits::block_instances : block.length;
    block.indexed_length =
        std::max(block.indexed_length, check_constant_index(*index, instances, block.instance));
  } else if (index && block.is_unsized()) {
    fail(index->at, "an array must be given a size before it takes an index that is not constant");
  } else if (index && block.storage == Storage::uniform) {
    fail(index->at, "an index into uniform blocks must be a constant expression");
  }
  return build.use(**member, field.at, index);
}

const Expression& length_of(Builder& build, const Expression& base, Location at) {
  build.require({120, 300}, "length() method", at);
  if (!base.type->is_array() || base.type->is_unsized()) fail(at, "{} has no length()", *base.type);
  const Expression& length = build.literal(Scalar::integer, static_cast<double>(base.type->length), at);
  if (base.variable || base.is_constant() || base.kind == Expression::Kind::member) return length;
  return build.add(
      {Expression::Kind::sequence, length.type, at, {&base, &length}});  // It may have side effects.
}

void note_write(const Expression& target) {
  using enum Expression::Kind;
  const Expression* part = &target;
  for (; part->kind == swizzle || part->kind == member || part->kind == index; part = part->operands[0]) {
    const auto components =
        std::span(part->swizzle).first(part->kind == swizzle ? part->type->components : 0);
    if (std::ranges::any_of(components,
                            [&](uint8_t component) { return std::ranges::count(components, component) > 1; }))
      fail(part->at, "a swizzle that repeats a component cannot be written to");
  }
  if (!part->variable) fail(target.at, "this is not a variable, so it cannot be written to");
  if (part->variable->is_read_only) fail(part->at, "'{}' is read-only", part->variable->name);
  part->variable->is_written = true;
}

}  // namespace telegl::glsl
