// Implicit conversions and constructors (GLSL 3.30 §4.1.10, §5.4).
#include "render-core/glsl/check/expressions.h"

namespace telegl::glsl {
namespace {

// §5.4.3 and §5.4.4.
void check_parts(Builder& build, const Type& type, Expressions& arguments, Location at) {
  const size_t count = type.is_array() ? type.length : type.members.size();
  if (arguments.size() != count) fail(at, "{} takes {} arguments, not {}", type, count, arguments.size());
  for (size_t i = 0; i < count; ++i)
    arguments[i] = &expect_type(build, *arguments[i], type.is_array() ? *type.element : *type.members[i].type,
                                "the argument");
}

// §5.4.1 and §5.4.2.
void check_components(const Builder& build, const Type& type, const Expressions& arguments, Location at) {
  size_t given = 0;
  for (const Expression* argument : arguments) {
    if (argument->type->scalar == Scalar::none)
      fail(argument->at, "{} cannot be made from {}", type, *argument->type);
    if (given >= type.components) fail(argument->at, "{} has no use for this argument", type);
    given += argument->type->components;
    if (type.is_matrix() && argument->type->is_matrix()) {
      build.require({120, 100}, "constructors of matrices from matrices", at);
      if (arguments.size() > 1) fail(argument->at, "a matrix must be the only argument of {}", type);
      return;
    }
  }
  if (given != 1 && given < type.components)
    fail(at, "{} needs {} components, and is given {}", type, type.components, given);
}

}  // namespace

bool converts_implicitly(const Dialect& dialect, const Type& from, const Type& to) {
  return dialect.has(Since{120, Since::never}) && from.is_integral() &&
         to == from.with_scalar(Scalar::floating);
}

const Expression& converted(Builder& build, const Expression& value, const Type& type) {
  if (!converts_implicitly(build.dialect, *value.type, type)) return value;
  return build.add({Expression::Kind::construction, &type, value.at, {&value}});
}

const Expression& expect_type(Builder& build, const Expression& value, const Type& type,
                              std::string_view role) {
  const Expression& result = converted(build, value, type);
  if (*result.type != type) fail(value.at, "{} must be {}, not {}", role, type, *value.type);
  return result;
}

const Expression& expect_integer(const Expression& value, std::string_view role) {
  if (!value.type->is_integral() || !value.type->is_scalar())
    fail(value.at, "{} must be int, not {}", role, *value.type);
  return value;
}

const Expression& construct(Builder& build, const Type& type, Expressions arguments, Location at) {
  if (type.is_void() || type.holds_sampler) fail(at, "{} has no constructor", type);
  if (arguments.empty()) fail(at, "the constructor of {} needs arguments", type);
  if (type.is_array()) build.require({120, 300}, "array constructors", at);
  const Type& made =
      type.is_unsized() ? build.add(Type::array_of(*type.element, arguments.size(), at)) : type;
  if (made.scalar == Scalar::none)
    check_parts(build, made, arguments, at);
  else
    check_components(build, made, arguments, at);
  return build.add({Expression::Kind::construction, &made, at, std::move(arguments)});
}

}  // namespace telegl::glsl
