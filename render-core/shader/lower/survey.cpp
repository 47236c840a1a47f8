#include "render-core/shader/lower/survey.h"

namespace telegl::shader {

using glsl::Expression;
using glsl::Statement;

// It keeps its own stacks, since calls, statements and expressions together can be very deep.
struct Surveys::Walk {
  Survey run(const Statement& root) {
    statements = {{&root, false}};
    while (!statements.empty()) {
      const auto [statement, is_called] = statements.back();
      statements.pop_back();
      survey.returns |= statement->kind == Statement::Kind::return_from_function && !is_called;
      survey.discards |= statement->kind == Statement::Kind::discard;
      for (const Statement* child : statement->children) statements.emplace_back(child, is_called);
      for (std::vector expressions = statement->expressions; !expressions.empty();) {
        const Expression& expression = *expressions.back();
        expressions.pop_back();
        expressions.insert(expressions.end(), expression.operands.begin(), expression.operands.end());
        visit(expression);
      }
    }
    return std::move(survey);
  }

  void visit(const Expression& expression) {
    using enum Expression::Kind;
    ++survey.size;
    if (expression.kind == assignment || expression.kind == update || expression.kind == postfix_update)
      write(*expression.operands[0]);
    survey.emits |= expression.kind == operation && expression.operation >= glsl::Operation::emit_vertex;
    if (expression.kind != call) return;
    const glsl::Function& function = *stage.definitions.at(expression.function);
    survey.calls |= !function.is_built_in;
    survey.size += function.size;
    for (size_t i = 0; i < function.parameters.size(); ++i)
      if (function.parameters[i]->storage != glsl::Storage::in_parameter) write(*expression.operands[i]);
    if (seen.insert(&function).second) statements.emplace_back(function.body, true);
  }

  void write(const Expression& target) {
    if (const glsl::Variable* variable = target.root(); seen.insert(variable).second)
      survey.written.push_back(variable);
  }

  const glsl::LinkedStage& stage;
  Survey survey;
  std::vector<std::pair<const Statement*, bool>>
      statements;  // With whether each is in a function that was called.
  std::set<const void*> seen;
};

const Survey& Surveys::of(const Statement& statement) {
  const auto [known, is_new] = known_.try_emplace(&statement);
  if (is_new) known->second = Walk{stage_}.run(statement);
  return known->second;
}

}  // namespace telegl::shader
