// Recursive descent over the grammar of GLSL 1.20 chapter 9, checking each construct as soon as it is read.
#pragma once

#include "render-core/glsl/check/expressions.h"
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
  struct Specifier {
    Location at;
    bool is_invariant = false;
    bool is_centroid = false;
    std::string_view storage;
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

  // specifiers.cpp
  bool sees_declaration();
  Specifier parse_specifier();
  void parse_type(Specifier& specifier);
  Precision parse_precision();
  Precision precision_of(const Specifier& specifier) const;
  const Type& parse_array_suffix(const Type& element);
  const Type& parse_structure();
  void parse_members(std::vector<Member>& members);

  // declarations.cpp
  void parse_declaration(Statements& statements);
  void parse_default_precision();
  void parse_invariant_names();
  Variable& parse_declarator(const Specifier& specifier, const Token& name, Statements& statements);
  Variable* array_declared_again(const Token& name);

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
  bool has_returned_ = false;  // Whether the function so far has a "return".
};

}  // namespace telegl::glsl
