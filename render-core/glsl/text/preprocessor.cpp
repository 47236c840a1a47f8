#include "render-core/glsl/text/preprocessor.h"

#include <fmt/format.h>

#include <algorithm>

#include "render-core/glsl/text/conditions.h"
#include "render-core/glsl/text/literals.h"
#include "render-core/glsl/text/macros.h"

namespace telegl::glsl {
namespace {

using Line = std::span<const Token>;

void expect_nothing(Line rest, const Token& directive) {
  if (!rest.empty())
    fail(rest.front().at, "{} does not belong in this #{}", quoted(rest.front()), directive.text);
}

const Token& macro_name(Line rest, const Token& directive) {
  if (rest.empty() || rest.front().kind != TokenKind::identifier)
    fail(directive.at, "#{} needs a macro's name", directive.text);
  return rest.front();
}

std::string text_of(Line line) {
  std::string text;
  for (const Token& token : line)
    text.append(token.follows_space && !text.empty() ? " " : "").append(token.text);
  return text;
}

// Those of a context, as #version names them.
std::vector<std::string> versions_in(const Environment& environment) {
  std::vector<std::string> versions;
  if (environment.es_version >= 100) versions.emplace_back("100");
  for (const int version : {110, 120, 130, 140, 150, 330})
    if (version <= environment.desktop_version) versions.push_back(std::to_string(version));
  if (environment.es_version >= 300) versions.emplace_back("300 es");
  return versions;
}

class Preprocessor {
 public:
  Preprocessor(std::string_view source, const Environment& environment, Spellings& spellings, InfoLog& log)
      : environment_(environment), log_(log), lexer_(source, spellings), macros_(spellings) {}

  Preprocessed run(Stage stage) {
    dialect_.stage = stage;
    Token last;
    for (Tokens line; last = read_line(line), !line.empty() || last.kind != TokenKind::end;) {
      if (line.empty()) continue;
      const bool is_directive = line.front().is("#");
      if (!has_version_ && !(is_directive && line.size() > 1 && line[1].is("version")))
        take_default_version();
      if (is_directive) {
        expand_text();
        if (line.size() > 1) run_directive(line[1], Line(line).subspan(2));
      } else if (is_active()) {
        text_.insert(text_.end(), line.begin(), line.end());
      }
    }
    if (!has_version_) take_default_version();
    if (!groups_.empty()) fail(groups_.back().at, "this conditional has no #endif");
    expand_text();
    result_.tokens.push_back(last);
    return std::move(result_);
  }

 private:
  // From an #if to its #endif.
  struct Group {
    Location at;
    bool is_active;
    bool is_decided;  // A branch has been taken, or the whole group is skipped.
    bool has_else = false;
  };

  // Returns what ended the line.
  Token read_line(Tokens& line) {
    line.clear();
    for (;;) {
      const Token token = lexer_.next();
      if (token.kind == TokenKind::end || token.kind == TokenKind::newline) return token;
      if (line.size() + text_.size() >= limits::tokens)
        fail(token.at, "the shader has more than {} tokens", limits::tokens);
      line.push_back(token);
    }
  }

  // The lines between two directives go together, since a macro's arguments may span them.
  void expand_text() {
    const size_t start = result_.tokens.size();
    macros_.expand(text_, result_.tokens);
    for (const Token& token : Line(result_.tokens).subspan(start))
      open_braces_ += token.is("{") - token.is("}");
    text_.clear();
  }

  bool is_active() const { return groups_.empty() || groups_.back().is_active; }

  void run_directive(const Token& directive, Line rest) {
    if (directive.is("if") || directive.is("ifdef") || directive.is("ifndef"))
      return open_group(directive, rest);
    if (directive.is("elif") || directive.is("else") || directive.is("endif"))
      return continue_group(directive, rest);
    if (!is_active()) return;
    if (directive.is("define")) return define(macro_name(rest, directive), rest);
    if (directive.is("undef")) return undefine(directive, rest);
    if (directive.is("version")) return set_version(directive, rest);
    if (directive.is("extension")) return set_extension(directive, rest);
    if (directive.is("line")) return set_line(directive, rest);
    if (directive.is("pragma")) return run_pragma(rest);
    if (directive.is("error")) fail(directive.at, "#error {}", text_of(rest));
    fail(directive.at, "there is no directive named {}", quoted(directive));
  }

  void open_group(const Token& directive, Line rest) {
    const bool is_taken = is_active() && holds(directive, rest);
    groups_.push_back({directive.at, is_taken, is_taken || !is_active()});
  }

  void continue_group(const Token& directive, Line rest) {
    if (groups_.empty()) fail(directive.at, "this #{} has no #if", directive.text);
    Group& group = groups_.back();
    const bool is_in_active_text = groups_.size() == 1 || groups_[groups_.size() - 2].is_active;
    if (!directive.is("elif") && is_in_active_text) expect_nothing(rest, directive);
    if (directive.is("endif")) return groups_.pop_back();
    if (group.has_else) fail(directive.at, "this #{} follows an #else", directive.text);
    group.has_else = directive.is("else");
    group.is_active = !group.is_decided && (group.has_else || holds(directive, rest));
    group.is_decided |= group.is_active;
  }

  bool holds(const Token& directive, Line rest) {
    if (directive.is("ifdef") || directive.is("ifndef")) {
      const Token& name = macro_name(rest, directive);
      expect_nothing(rest.subspan(1), directive);
      return macros_.has(name.text) == directive.is("ifdef");
    }
    Tokens expanded;
    macros_.expand(rest, expanded, true);
    rest = expanded;
    const bool is_true = take_integer_expression(rest, directive, !dialect_.is_es) != 0;
    expect_nothing(rest, directive);
    return is_true;
  }

  void define(const Token& name, Line rest) {
    if (name.text.starts_with("GL_") || name.is("defined"))
      fail(name.at, "the name '{}' is reserved", name.text);
    if (dialect_.is_es && std::ranges::any_of(rest, [](const Token& token) { return token.is("##"); }))
      fail(name.at, "{} has no '##' operator", dialect_.name());
    macros_.define(name, Macro::parse(name, rest.subspan(1)));
  }

  // Desktop programs undefine an extension's macro to turn off their own code for it.
  void undefine(const Token& directive, Line rest) {
    const Token& name = macro_name(rest, directive);
    expect_nothing(rest.subspan(1), directive);
    if (name.text.starts_with("GL_") && (dialect_.is_es || name.text.ends_with("_profile")))
      fail(name.at, "the name '{}' is reserved", name.text);
    macros_.undefine(name);
  }

  void take_default_version() { start(environment_.desktop_version > 0 ? 110 : 100, ""); }

  void set_version(const Token& directive, Line rest) {
    if (has_version_) fail(directive.at, "#version must come before everything but comments");
    if (rest.empty() || rest.front().kind != TokenKind::number) fail(directive.at, "#version needs a number");
    const int version = integer_of(rest.front());
    const bool has_profile =
        version >= 150 && rest.size() == 2 && (rest[1].is("core") || rest[1].is("compatibility"));
    const std::vector<std::string> versions = versions_in(environment_);
    if (std::ranges::count(versions, text_of(rest.first(rest.size() - has_profile))) == 0)
      fail(rest.front().at, "this context has no GLSL version '{}', only {}{}{}", text_of(rest),
           fmt::format("{}", fmt::join(versions.begin(), versions.end() - 1, ", ")),
           versions.size() > 1 ? " and " : "", versions.back());
    const std::string_view profile = rest.size() > 1 ? rest[1].text : "";
    if (profile == "compatibility" && environment_.is_core)
      fail(rest[1].at, "a context of the core profile has no compatibility profile of GLSL");
    start(version, profile);
  }

  void start(int version, std::string_view profile) {
    has_version_ = true;
    dialect_.version = version;
    dialect_.is_es = version == 100 || profile == "es";
    dialect_.sees_fixed_functions =
        !dialect_.is_es &&
        (version < 140 || (version == 140 && !environment_.is_core) || profile == "compatibility");
    macros_.predefine("__VERSION__", version);
    if (dialect_.is_es) macros_.predefine("GL_ES", 1);
    if (dialect_.has(Since{130, 100})) macros_.predefine("GL_FRAGMENT_PRECISION_HIGH", 1);
    if (dialect_.has(Since{150, Since::never})) macros_.predefine("GL_core_profile", 1);
    if (profile == "compatibility") macros_.predefine("GL_compatibility_profile", 1);
    for (size_t i = 0; i < extension_table.size(); ++i) {
      if (!is_offered(extension_table[i])) continue;
      macros_.predefine(extension_table[i].name, 1);
      dialect_.extensions[i] = extension_table[i].starts_enabled;
    }
  }

  bool is_offered(const ExtensionRow& extension) const {
    if (environment_.is_core && &extension == &extension_table[static_cast<size_t>(Extension::compatibility)])
      return false;
    return dialect_.is_es ? environment_.es_version >= extension.offered.es
                          : environment_.desktop_version >= extension.offered.desktop;
  }

  // Desktop programs often have this after other text, which the specification forbids and drivers allow.
  void set_extension(const Token& directive, Line rest) {
    if (rest.size() != 3 || rest[0].kind != TokenKind::identifier || !rest[1].is(":"))
      fail(directive.at, "expected '#extension name : behavior'");
    if (dialect_.is_es && !result_.tokens.empty())
      fail(directive.at, "#extension must come before everything but directives");
    const Token &name = rest[0], &behavior = rest[2];
    const bool enables = behavior.is("require") || behavior.is("enable");
    if (!enables && !behavior.is("warn") && !behavior.is("disable"))
      fail(behavior.at, "expected require, enable, warn or disable, not {}", quoted(behavior));
    if (enables && name.is("all")) fail(behavior.at, "'all' takes only warn or disable");
    bool is_known = name.is("all");
    for (size_t i = 0; i < extension_table.size(); ++i) {
      if (!is_offered(extension_table[i]) || !(name.is("all") || name.is(extension_table[i].name))) continue;
      dialect_.extensions[i] = !behavior.is("disable");
      is_known = true;
    }
    dialect_.sees_fixed_functions |= enables && dialect_.has(Extension::compatibility);
    if (is_known) return;
    const std::string reason = fmt::format("the extension {} is not supported", name.text);
    if (behavior.is("require")) fail(name.at, "{}", reason);
    log_.warn(name.at, reason);
  }

  // Before GLSL 3.30, the number is that of the directive's own line.
  void set_line(const Token& directive, Line rest) {
    Tokens expanded;
    macros_.expand(rest, expanded);
    rest = expanded;
    const uint32_t line = take_integer_expression(rest, directive, false);
    const int source = rest.empty() ? directive.at.source : take_integer_expression(rest, directive, false);
    expect_nothing(rest, directive);
    lexer_.renumber(static_cast<int>(line + !dialect_.has(Since{330, 100})), source);
  }

  // Neither optimize nor debug makes a difference to a result.
  void run_pragma(Line rest) {
    if (open_braces_ > 0 && !dialect_.is_es && !rest.empty() &&
        (rest[0].is("optimize") || rest[0].is("debug")))
      fail(rest[0].at, "#pragma {} must be outside functions", rest[0].text);
    constexpr std::string_view words[] = {"STDGL", "invariant", "(", "all", ")"};
    if (!dialect_.has(Since{120, 100}) || !std::ranges::equal(rest, words, {}, &Token::text)) return;
    if (dialect_.is_es_3() && dialect_.stage == Stage::fragment)
      fail(rest[0].at, "in {}, this #pragma is only for vertex shaders", dialect_.name());
    result_.makes_outputs_invariant = true;
  }

  const Environment& environment_;
  InfoLog& log_;
  Lexer lexer_;
  Macros macros_;
  Preprocessed result_;
  Dialect& dialect_ = result_.dialect;
  bool has_version_ = false;
  std::vector<Group> groups_;
  int open_braces_ = 0;
  Tokens text_;  // Since the last directive.
};

}  // namespace

Preprocessed preprocess(std::string_view source, Stage stage, const Environment& environment,
                        Spellings& spellings, InfoLog& log) {
  if (source.size() > limits::source_bytes)
    fail({}, "the source has {} bytes, and may have {}", source.size(), limits::source_bytes);
  return Preprocessor(source, environment, spellings, log).run(stage);
}

}  // namespace telegl::glsl
