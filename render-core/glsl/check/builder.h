// Adds to a shader. It folds what is constant, and holds the shader to its limits.
#pragma once

#include "render-core/glsl/tree/shader.h"

namespace telegl::glsl {

using Expressions = std::vector<const Expression*>;

class Builder {
 public:
  Builder(Shader& shader, const Resources& resources, InfoLog& log)
      : shader(shader), resources(resources), log(log) {}

  // Fails, unless the shader's version has `feature`, a plural such as "array constructors".
  void require(const Since& since, std::string_view feature, Location at) const;

  const Expression& add(Expression expression, bool may_fold = true);
  const Statement& add(Statement statement) { return shader.statements.emplace_back(std::move(statement)); }
  const Type& add(Type type) { return shader.types.emplace_back(std::move(type)); }
  Variable& add(Variable variable);

  const Expression& literal(Scalar scalar, double value, Location at);
  // `instance` is the index into an array of blocks.
  const Expression& use(Variable& variable, Location at, const Expression* instance = nullptr);

  Shader& shader;
  const Dialect& dialect = shader.dialect;
  const Resources& resources;
  InfoLog& log;
  Function* function = &shader.initializer;  // Whose body is being built.
  size_t input_vertices = 0;      // Of a geometry shader, once an array or the input primitive has said.
  bool has_sized_inputs = false;  // The input primitive has given its size to those before it.

 private:
  size_t folded_components_ = 0;
  size_t variable_components_ = 0;
};

}  // namespace telegl::glsl
