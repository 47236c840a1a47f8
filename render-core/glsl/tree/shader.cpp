#include "render-core/glsl/tree/shader.h"

namespace telegl::glsl {

const Variable* Expression::root() const {
  const Expression* part = this;
  while (part->kind == Kind::swizzle || part->kind == Kind::member || part->kind == Kind::index)
    part = part->operands[0];
  return part->kind == Kind::variable ? part->variable : nullptr;
}

size_t Expression::cost() const {
  switch (kind) {
    case Kind::operation:
      if (operands.empty()) return row_of(operation).cost;
      return std::max(type->components, operands[0]->type->components) * row_of(operation).cost;
    case Kind::constant:
    case Kind::variable:
    case Kind::swizzle:
    case Kind::member:
    case Kind::index: return 1;
    default: return std::max<size_t>(type->components, 1);
  }
}

std::string Function::signature() const {
  std::string text = name + '(';
  for (const Variable* parameter : parameters)
    text += (text.back() == '(' ? "" : ", ") + parameter->type->name;
  return text + ')';
}

}  // namespace telegl::glsl
