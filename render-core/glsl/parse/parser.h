// Recursive descent over the grammar of GLSL 3.30 chapter 9, checking each construct as soon as it is read.
#pragma once

#include <set>

#include "render-core/glsl/check/expressions.h"
#include "render-core/glsl/check/qualifiers.h"
#include "render-core/glsl/check/scopes.h"
#include "render-core/glsl/parse/built_ins.h"

namespace telegl::glsl {

class Parser {
 public:
  // `tokens` ends with one of the kind `end`. Only the library may declare what is built in.
  Parser(std::span<const Token> tokens, Builder& build, BuiltIns& built_ins, bool is_library)
      : tokens_(tokens), build_(build), built_ins_(built_ins), is_library_(is_library) {}

  // Returns the statements that initialize globals.
  std::vector<const Statement*> parse_all();
  // Null if the text has not declared the name.
  const Symbol* declared(std::string_view name) const;

 private:
  using Statements = std::vector<const Statement*>;

  // What comes before the first name in a declaration.
  struct Specifier : Qualifiers {
    Precision precision = Precision::none;
    const Type* type = nullptr;
    bool defines_structure = false;
  };

  // parser.cpp
  const Token& peek(size_t ahead = 0) const { return tokens_[std::min(next_ + ahead, tokens_.size() - 1)]; }
  bool sees_keyword(std::string_view word) const {
    return peek().kind == TokenKind::keyword && peek().is(word);
  }
  const Token& take();
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);
  const Token& expect_identifier();
  [[noreturn]] void fail_expecting(std::string_view what) const;
  const Symbol* find_value(std::string_view name);
  const Type* type_named(const Token& token);
  void check_new_name(const Token& name) const;
  Symbol& declare(const Token& name, bool is_function = false);

  // qualifiers.cpp
  Qualifiers parse_qualifiers();
  void parse_layout(Layout& layout);
  void parse_layout_identifier(Layout& layout);
  void apply_default_layout(const Qualifiers& qualifiers);

  // specifiers.cpp
  bool sees_declaration();
  void parse_type(Specifier& specifier);
  Precision parse_precision();
  Precision precision_of(const Specifier& specifier) const;
  size_t parse_array_size();
  const Type& parse_array_suffix(const Type& element);
  const Type& parse_structure();
  void parse_members(std::vector<Member>& members);

  // declarations.cpp
  void parse_declaration(Statements& statements);
  void parse_default_precision();
  void parse_invariant_names();
  Variable& parse_declarator(const Specifier& specifier, const Token& name, Statements& statements);
  Variable* declared_again(const Token& name);

  // blocks.cpp
  void parse_interface_block(const Qualifiers& qualifiers);
  void parse_block_members(const Qualifiers& outer, std::vector<Variable>& members);
  void declare_block(const Token& name, const Token* instance, Block parsed, std::vector<Variable> members);
  void redeclare_per_vertex(const Token& name, Block parsed, const std::vector<Variable>& members);
  const Expression& parse_block_access(Block& block);

  // functions.cpp
  void parse_function(const Specifier& specifier, const Token& name);
  void check_result(const Specifier& specifier) const;
  std::vector<Token> parse_parameters(Function& function);
  Token parse_parameter(Function& function);
  Function& declare_function(const Token& name, Function function, bool has_body);
  void parse_body(Function& function, std::span<const Token> parameter_names);

  // statements.cpp
  const Statement& parse_statement();
  const Statement& parse_scoped_statement();
  const Statement& parse_statement_in_this_scope();
  const Statement& parse_block();
  const Statement& parse_selection();
  const Statement& parse_switch();
  void parse_label(Statement& group, const Type& type, std::set<std::optional<double>>& labels);
  const Statement& parse_while();
  const Statement& parse_do();
  const Statement& parse_for();
  const Statement& parse_jump();
  const Statement& parse_loop_body(bool has_own_scope);
  const Statement& parse_loop_test(bool may_declare);
  const Statement& block_of(Statements statements) {
    return build_.add(Statement{.kind = Statement::Kind::block, .children = std::move(statements)});
  }

  // expressions.cpp
  const Expression& parse_expression();
  const Expression& parse_assignment();
  const Expression& parse_conditional();
  const Expression& parse_binary(int weakest);
  const Expression& parse_unary();
  const Expression& parse_postfix();
  const Expression& parse_primary();
  const Expression& parse_number();
  const Expression& parse_call(const Token& name);
  Expressions parse_arguments();

  std::span<const Token> tokens_;
  size_t next_ = 0;
  Builder& build_;
  const Dialect& dialect_ = build_.dialect;
  BuiltIns& built_ins_;
  const bool is_library_;
  Scopes scopes_{dialect_};
  int depth_ = 0;
  int loops_ = 0;
  std::optional<Statement::Kind> break_kind_;  // What a "break" here would be.
  Packing default_packing_ = Packing::shared;
  bool is_row_major_by_default_ = false;
  bool has_returned_ = false;  // Whether the function so far has a "return".
};

}  // namespace telegl::glsl
