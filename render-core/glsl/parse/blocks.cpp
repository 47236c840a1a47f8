// Interface blocks (GLSL 3.30 §4.3.7), and the redeclaration of gl_PerVertex (§7.1).
#include <algorithm>

#include "render-core/glsl/check/interfaces.h"
#include "render-core/glsl/check/variables.h"
#include "render-core/glsl/parse/parser.h"

namespace telegl::glsl {
namespace {

Storage storage_of_block(const Builder& build, const Qualifiers& qualifiers) {
  if (qualifiers.are_of_varying())
    fail(qualifiers.at, "these qualifiers are for a block's members, not for the block");
  if (qualifiers.storage == "uniform") {
    build.require(uniform_blocks, "uniform blocks", qualifiers.at);
    qualifiers.layout.allow_only({Layout::of_packing, Layout::of_matrices}, "a uniform block");
    return Storage::uniform;
  }
  const bool is_input = qualifiers.storage == "in";
  if (!is_input && qualifiers.storage != "out")
    fail(qualifiers.at, "a block cannot be '{}'", qualifiers.storage);
  build.require(varying_blocks, "blocks of inputs or outputs", qualifiers.at);
  if (build.dialect.stage == (is_input ? Stage::vertex : Stage::fragment))
    fail(qualifiers.at, "a {} shader has no '{}' blocks", name_of(build.dialect.stage), qualifiers.storage);
  qualifiers.layout.allow_only({}, "a block of varyings");
  return is_input ? Storage::input : Storage::output;
}

void lay_out(Block& uniforms) {
  for (Variable* member : uniforms.members) {
    member->block_offset = aligned(uniforms.data_size, member->type->block_alignment());
    uniforms.data_size = member->block_offset + member->type->block_size[member->is_row_major];
  }
  uniforms.data_size = aligned(uniforms.data_size, vec4_bytes);
}

}  // namespace

void Parser::parse_interface_block(const Qualifiers& qualifiers) {
  if (!scopes_.is_global()) fail(qualifiers.at, "a block is only for the global scope");
  const Token& name = take();
  if (name.text.size() > limits::name_length)
    fail(name.at, "a block's name may have {} characters", limits::name_length);
  Block block{.name = std::string(name.text),
              .storage = storage_of_block(build_, qualifiers),
              .packing = qualifiers.layout.packing.value_or(default_packing_)};
  std::vector<Variable> members;
  expect("{");
  do parse_block_members(qualifiers, members);
  while (!accept("}"));

  const Token* instance = peek().kind == TokenKind::identifier ? &take() : nullptr;
  if (instance) {
    if (instance->text.size() > limits::name_length)
      fail(instance->at, "a block's name may have {} characters", limits::name_length);
    block.instance = instance->text;
    block.is_array = accept("[");
    if (block.is_array) block.length = parse_array_size();
    if (block.length > limits::block_instances)
      fail(instance->at, "an array may have {} blocks", limits::block_instances);
    if (block.is_unsized() && block.storage == Storage::uniform)
      fail(instance->at, "an array of uniform blocks needs a size");
  }
  expect(";");
  if (name.is("gl_PerVertex") && !is_library_) return redeclare_per_vertex(name, std::move(block), members);
  declare_block(name, instance, std::move(block), std::move(members));
}

void Parser::parse_block_members(const Qualifiers& outer, std::vector<Variable>& members) {
  Specifier specifier{parse_qualifiers()};
  if (!specifier.storage.empty() && specifier.storage != outer.storage)
    fail(specifier.at, "a member of this '{}' block cannot be '{}'", outer.storage, specifier.storage);
  specifier.storage = outer.storage;
  parse_type(specifier);
  if (specifier.defines_structure && dialect_.has(Since{120, 100}))
    fail(specifier.at, "a structure cannot be defined within a block");
  do {
    const Token& name = expect_identifier();
    if (std::ranges::count(members, name.text, &Variable::name) > 0)
      fail(name.at, "two members are named '{}'", name.text);
    if (members.size() == limits::members) fail(name.at, "a block may have {} members", limits::members);
    Variable member{.name = std::string(name.text),
                    .type = &parse_array_suffix(*specifier.type),
                    .at = name.at,
                    .precision = precision_of(specifier)};
    apply_qualifiers(build_, specifier, true, member);
    if (member.storage == Storage::uniform) {
      if (member.type->holds_sampler || member.type->is_unsized())
        fail(name.at, "a member of a uniform block cannot be {}", *member.type);
      specifier.layout.allow_only({Layout::of_matrices}, "a member of a uniform block");
      member.is_row_major = specifier.layout.is_row_major.value_or(
          outer.layout.is_row_major.value_or(is_row_major_by_default_));
    } else {
      if (member.type->components > limits::implicit_components)
        fail(name.at, "a member of a block may have {} components", limits::implicit_components);
      check_interface(build_, specifier, member);
    }
    members.push_back(std::move(member));
  } while (accept(","));
  expect(";");
}

// Blocks of different interfaces may share a name, which nothing else in the global scope may have.
void Parser::declare_block(const Token& name, const Token* instance, Block parsed,
                           std::vector<Variable> members) {
  check_new_name(name);
  Symbol& symbol = scopes_.declare(name.text);
  if (symbol.variable || symbol.type || symbol.block || !symbol.overloads.empty() ||
      std::ranges::count(symbol.interfaces, parsed.storage) > 0)
    fail(name.at, "'{}' is already declared in this scope", name.text);
  symbol.interfaces.push_back(parsed.storage);

  Block& block = build_.shader.blocks.emplace_back(std::move(parsed));
  if (instance) declare(*instance).block = &block;
  for (Variable& member : members) {
    check_new_name({member.name, member.at});
    if (instance)
      member.name = (block.storage == Storage::uniform ? block.name : block.instance) + '.' + member.name;
    member.block = &block;
    Variable& kept = *block.members.emplace_back(&build_.add(std::move(member)));
    if (!instance) declare({kept.name, kept.at}).variable = &kept;
  }
  if (block.storage == Storage::uniform) lay_out(block);
  if (block.storage == Storage::input && dialect_.stage == Stage::geometry)
    size_by_vertices(build_, block, name.at);
}

// The built-in variables stay what they are. Those that are left out can no longer be named.
void Parser::redeclare_per_vertex(const Token& name, Block parsed, const std::vector<Variable>& members) {
  const bool is_input = parsed.storage == Storage::input;
  if (parsed.storage == Storage::uniform || (is_input && dialect_.stage != Stage::geometry))
    fail(name.at, "a {} shader has no such gl_PerVertex", name_of(dialect_.stage));
  if (parsed.instance != (is_input ? "gl_in" : ""))
    fail(name.at, "gl_PerVertex is named gl_in for inputs, and has no name for outputs");
  if (redeclared_per_vertex(build_.shader, parsed.storage))
    fail(name.at, "gl_PerVertex is already redeclared");
  for (const Variable* global : build_.shader.globals)
    if (global->storage == parsed.storage && global->is_built_in() &&
        is_per_vertex_output(global->member_name()) && (global->is_used || global->is_redeclared))
      fail(name.at, "gl_PerVertex must be redeclared before '{}' is used", global->name);

  Block* const inputs = is_input ? built_ins_.find("gl_in")->block : nullptr;
  const auto built_in_for = [&](const Variable& member) -> Variable* {
    if (inputs) {
      const auto found = std::ranges::find(inputs->members, member.name, &Variable::member_name);
      return found == inputs->members.end() ? nullptr : *found;
    }
    const Symbol* symbol = is_per_vertex_output(member.name) ? built_ins_.find(member.name) : nullptr;
    return symbol ? symbol->variable : nullptr;
  };
  for (const Variable& member : members) {
    Variable* const built_in = built_in_for(member);
    if (!built_in) fail(member.at, "gl_PerVertex has no member '{}'", member.name);
    redeclare_member(build_, *built_in, member);
    parsed.members.push_back(built_in);
  }
  parsed.is_redeclared = true;
  if (inputs)
    size_by_vertices(build_, *inputs = std::move(parsed), name.at);
  else
    build_.shader.blocks.push_back(std::move(parsed));
}

// What follows an instance name: one of its members, or the length of the array.
const Expression& Parser::parse_block_access(Block& block) {
  const Expression* index = nullptr;
  if (block.is_array && accept("[")) {
    index = &parse_expression();
    expect("]");
  }
  if (!accept(".")) fail_expecting(fmt::format("a member of the block {}", block.name));
  const Token& field = expect_identifier();
  if (index || !block.is_array) return select_member(build_, block, index, field);
  if (!field.is("length") || !accept("("))
    fail(field.at, "'{}' is an array, so it needs an index", block.instance);
  expect(")");
  if (block.is_unsized()) fail(field.at, "'{}' has no length() yet", block.instance);
  return build_.literal(Scalar::integer, static_cast<double>(block.length), field.at);
}

}  // namespace telegl::glsl
