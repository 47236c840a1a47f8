#include "render-core/glsl/tree/shader.h"

namespace telegl::glsl {

std::string Function::signature() const {
  std::string text = name + '(';
  for (const Variable* parameter : parameters)
    text += (text.back() == '(' ? "" : ", ") + parameter->type->name;
  return text + ')';
}

}  // namespace telegl::glsl
