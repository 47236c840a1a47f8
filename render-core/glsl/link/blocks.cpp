// Blocks of one name must agree, within a stage and between stages (GLSL 3.30 §4.3.7, §7.1).
#include <algorithm>

#include "render-core/glsl/check/interfaces.h"
#include "render-core/glsl/link/steps.h"
#include "render-core/quota/work_owner.h"

namespace telegl::glsl {
namespace {

using MemberNames = std::set<std::string_view>;

bool are_alike(const Variable* a, const Variable* b) {
  const Type &x = *a->type, &y = *b->type;
  const auto interpolation_of = [](const Variable* member) {
    return std::max(member->interpolation, Interpolation::perspective);
  };
  return a->member_name() == b->member_name() && x.without_array().matches(y.without_array(), false) &&
         x.is_array() == y.is_array() && (x.length == y.length || x.is_unsized() || y.is_unsized()) &&
         interpolation_of(a) == interpolation_of(b) && a->is_centroid == b->is_centroid &&
         a->is_row_major == b->is_row_major;
}

// The members of gl_PerVertex as a shader sees them. Nothing if it neither declares nor uses the block.
std::optional<MemberNames> per_vertex_members(const Shader& shader, Storage storage) {
  if (const Block* block = redeclared_per_vertex(shader, storage)) {
    MemberNames names;
    for (const Variable* member : block->members) names.insert(member->member_name());
    return names;
  }
  const bool is_used = std::ranges::any_of(shader.globals, [&](const Variable* global) {
    return global->storage == storage && global->is_used && global->is_built_in() &&
           is_per_vertex_output(global->member_name());
  });
  if (!is_used) return std::nullopt;
  return MemberNames{"gl_Position", "gl_PointSize", "gl_ClipDistance"};
}

std::optional<MemberNames> per_vertex_members(const LinkedStage& stage, Storage storage) {
  std::optional<MemberNames> known;
  for (const auto& shader : stage.shaders) {
    const std::optional<MemberNames> own = per_vertex_members(*shader, storage);
    if (own && known && own != known)
      fail({}, "two {} shaders differ in gl_PerVertex", name_of(stage.kind()));
    if (own) known = own;
  }
  return known;
}

}  // namespace

void check_same_members(const Block& a, const Block& b) {
  if (!std::ranges::equal(a.members, b.members, are_alike))
    fail({}, "the block {} has different members in two shaders", a.name);
}

// Only a uniform block may have different instance names.
void check_same_block(const Block& a, const Block& b) {
  check_same_members(a, b);
  const bool lengths_agree = (a.is_unsized() || a.instances() >= b.instances()) &&
                             (b.is_unsized() || b.instances() >= a.instances());
  const bool instances_agree = a.storage == Storage::uniform
                                   ? a.instance.empty() == b.instance.empty() && a.packing == b.packing
                                   : a.instance == b.instance;
  if (a.is_array != b.is_array || !lengths_agree || !instances_agree)
    fail({}, "the block {} has different instances or layouts in two shaders", a.name);
}

void merge_blocks(LinkedStage& stage) {
  for (const auto& shader : stage.shaders) {
    checkpoint();
    for (const Block& block : shader->blocks) {
      if (block.name == "gl_PerVertex") continue;
      const Block*& known = stage.blocks[{block.storage, block.name}];
      if (known) check_same_block(*known, block);
      if (!known || block.instances() > known->instances()) known = &block;
    }
  }
  for (const Storage storage : {Storage::input, Storage::output}) per_vertex_members(stage, storage);
}

void check_per_vertex(const LinkedStage& producer, const LinkedStage& consumer) {
  if (consumer.kind() != Stage::geometry) return;
  const auto given = per_vertex_members(producer, Storage::output),
             taken = per_vertex_members(consumer, Storage::input);
  if (given && taken && given != taken) fail({}, "the vertex and geometry shaders differ in gl_PerVertex");
}

}  // namespace telegl::glsl
