// Finds the definition for each call among the shaders of a stage, and what main() can reach.
#include <algorithm>

#include "render-core/glsl/link/steps.h"

namespace telegl::glsl {
namespace {

class CallGraph {
 public:
  explicit CallGraph(LinkedStage& stage) : stage_(stage), stage_name_(name_of(stage.kind())) {
    for (const auto& shader : stage.shaders)
      for (const Function& function : shader->functions)
        if (function.body && !function.is_built_in &&
            !by_signature_.emplace(function.signature(), &function).second)
          fail({}, "{} is defined in two {} shaders", function.signature(), stage_name_);
  }

  void resolve() {
    const auto main = by_signature_.find("main()");
    if (main == by_signature_.end()) fail({}, "no {} shader defines main()", stage_name_);
    stage_.main = main->second;
    size_t size = visit(*stage_.main, true).size;
    for (const auto& shader : stage_.shaders) size += visit(shader->initializer, true).size;
    if (size > limits::inlined_cost)
      fail({}, "with its calls inlined, the {} shader has more than {} operations", stage_name_,
           limits::inlined_cost);

    // Recursion is an error even where it cannot run.
    for (const auto& [signature, function] : by_signature_) visit(*function, false);
  }

 private:
  // Once every call is inlined. Both stop growing just past their limits.
  struct Extent {
    size_t size;
    int depth = 1;
  };

  Extent visit(const Function& function, bool is_reached) {
    const auto [place, is_new] = extents_.try_emplace(&function);
    std::optional<Extent>& known = place->second;
    if (!is_new && !known) fail({}, "{} calls itself, and GLSL has no recursion", function.signature());
    if (!is_new) return *known;

    const Nested nested(depth_, {});
    Extent extent{function.cost};
    for (const Function* called : function.calls) {
      const Function* definition = definition_of(*called, is_reached);
      const Extent inner = definition ? visit(*definition, is_reached) : Extent{};
      extent = {std::min(extent.size + inner.size, limits::inlined_cost + 1),
                std::max(extent.depth, inner.depth + 1)};
    }
    if (extent.depth > limits::nesting) fail({}, "calls are nested more than {} deep", limits::nesting);
    if (is_reached)
      for (const Variable* variable : function.globals_used)
        stage_.globals.at(variable->name).is_active = true;
    return *(known = extent);
  }

  // A function that cannot run may call one that does not exist.
  const Function* definition_of(const Function& called, bool is_reached) {
    const auto [place, is_new] = found_.try_emplace(&called, &called);
    if (is_new && !called.body) {
      const auto defined = by_signature_.find(called.signature());
      place->second = defined == by_signature_.end() ? nullptr : defined->second;
      if (place->second) check_prototype(called, *place->second);
    }
    if (!is_reached) return place->second;
    if (!place->second) fail({}, "no {} shader defines {}", stage_name_, called.signature());
    return stage_.definitions[&called] = place->second;
  }

  static void check_prototype(const Function& prototype, const Function& definition) {
    const auto agree = [](const Variable* a, const Variable* b) {
      return a->storage == b->storage && a->type->matches(*b->type);
    };
    if (!prototype.result->matches(*definition.result) ||
        !std::ranges::equal(prototype.parameters, definition.parameters, agree))
      fail({}, "{} is declared in one way and defined in another", prototype.signature());
  }

  LinkedStage& stage_;
  std::string_view stage_name_;
  std::map<std::string, const Function*> by_signature_;
  std::unordered_map<const Function*, const Function*> found_;
  std::unordered_map<const Function*, std::optional<Extent>>
      extents_;  // Empty while a function is being visited.
  int depth_ = 0;
};

}  // namespace

void resolve_calls(LinkedStage& stage) { CallGraph(stage).resolve(); }

void find_indexed_arrays(LinkedStage& stage) {
  size_t components = 0;
  for (const auto& shader : stage.shaders) {
    for (const Expression& expression : shader->expressions) {
      const bool is_of_array =
          expression.kind == Expression::Kind::index
              ? expression.operands[0]->type->is_array()
              : expression.kind == Expression::Kind::variable && !expression.operands.empty();
      if (!is_of_array || expression.operands.back()->is_constant()) continue;
      const Variable* root = expression.root();
      if (root && root->storage != Storage::uniform &&
          stage.indexed_arrays.insert(stage.canonical(root)).second)
        components += root->is_global() ? stage.find(root->name)->components() : root->type->components;
    }
  }
  if (components > limits::indexed_components)
    fail({}, "the arrays that the {} shader indexes have more than {} components", name_of(stage.kind()),
         limits::indexed_components);
}

}  // namespace telegl::glsl
