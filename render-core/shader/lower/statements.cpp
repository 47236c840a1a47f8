// Statements. A jump sets a flag, and what it would pass over is guarded by that flag.
#include <algorithm>
#include <utility>

#include "render-core/shader/lower/lowering.h"

namespace telegl::shader {
namespace {

// Unrolling makes indices constant and saves a loop's selects, but takes longer to compile and fills the
// cache.
constexpr int most_unrolled_iterations = 32;
constexpr size_t most_unrolled_expressions = 2048;

size_t components_of(const glsl::Variable& local) {
  return local.type->without_array().components * std::max<size_t>(local.length(), 1);
}

}  // namespace

void Lowering::run(const Statement& statement) {
  const Step step(*this, 1);
  switch (statement.kind) {
    case Statement::Kind::block: return run_all(statement.children);
    case Statement::Kind::selection: return run_selection(statement);
    case Statement::Kind::loop: return run_loop(statement);
    case Statement::Kind::expression: return void(evaluate(*statement.expressions[0]));
    case Statement::Kind::declaration: return run_declaration(statement);
    case Statement::Kind::switch_cases: return run_switch(statement);
    case Statement::Kind::break_switch: return jump(jumps_.left_switch);
    case Statement::Kind::break_loop: return jump(jumps_.broken);
    case Statement::Kind::continue_loop: return jump(jumps_.skipping);
    case Statement::Kind::return_from_function:
      if (!statement.expressions.empty()) places_.store(jumps_.result, evaluate(*statement.expressions[0]));
      return jump(jumps_.returned);
    case Statement::Kind::discard:
      return flow_.set(discarded_, build_.truth(true));  // It goes on, for derivatives.
  }
}

void Lowering::run_declaration(const Statement& declaration) {
  const glsl::Variable& variable = *declaration.variable;
  const Values first = declaration.expressions.empty() ? Values() : evaluate(*declaration.expressions[0]);
  if (variable.storage == glsl::Storage::local && !declared_for_cases_.contains(&variable))
    return declare(variable, components_of(variable), first);
  if (const auto known = variables_.find(stage_.canonical(&variable));
      known != variables_.end() && !first.empty())
    places_.store(known->second, first);
}

void Lowering::jump(Slot reason) {
  flow_.set(reason, build_.truth(true));
  flow_.set(jumps_.skipping, build_.truth(true));
}

// The rest of a block lies within the guard for each jump before it, so its declarations stay in scope.
void Lowering::run_all(std::span<const Statement* const> statements) {
  for (; !statements.empty() && build_.is(flow_[jumps_.skipping], false); statements = statements.subspan(1))
    run(*statements.front());
  if (statements.empty()) return;
  const Step step(*this, 1);
  flow_.branch(build_.negation(flow_[jumps_.skipping]), [&] {
    flow_.set(jumps_.skipping, build_.truth(false));
    run_all(statements);
  });
}

void Lowering::run_selection(const Statement& selection) {
  const size_t count = selection.expressions.size();
  const auto run_arm = [&](size_t index, Slot decided) {
    const Value holds = evaluate(*selection.expressions[index])[0];
    flow_.set(decided, holds);
    const bool has_else = index + 1 == count && selection.children.size() > count;
    const auto child = [&](size_t which) { return [&, which] { run(*selection.children[which]); }; };
    flow_.branch(holds, child(index), has_else ? child(count) : std::function<void()>());
  };
  // A lane that gets to an arm has not jumped in an earlier one.
  const Slot decided = flow_.add_slot(build_.truth(false));
  for (size_t index = 0; index < count; ++index) {
    flow_.branch(build_.negation(flow_[decided]), [&] {
      flow_.set(jumps_.skipping, build_.truth(false));
      run_arm(index, decided);
    });
  }
}

// What one case declares is in scope for the cases after it, and so has to outlast its branch.
void Lowering::declare_for_cases(const Statement& cases) {
  for (const Statement* group : cases.children) {
    for (const Statement* const& statement : group->children) {
      const bool is_list = statement->kind == Statement::Kind::block;
      for (const Statement* declaration :
           is_list ? std::span(statement->children) : std::span(&statement, 1)) {
        if (declaration->kind != Statement::Kind::declaration) continue;
        declared_for_cases_.insert(declaration->variable);
        declare(*declaration->variable, components_of(*declaration->variable), {});
      }
    }
  }
}

// The cases are branches side by side. A lane enters the one that has its label, and each that it falls into.
void Lowering::run_switch(const Statement& cases) {
  const Flow::Scope scope(flow_);
  const Value selector = evaluate(*cases.expressions[0])[0], no = build_.truth(false);
  const auto has_label = [&](const Statement& group, Value found) {
    for (const Expression* label : group.expressions)
      found = build_.add(Op::bit_or, found, build_.add(Op::equal_int, selector, evaluate(*label)[0]));
    return found;
  };
  Value has_any_label = no;
  for (const Statement* group : cases.children) has_any_label = has_label(*group, has_any_label);

  declare_for_cases(cases);
  const Slot falls = flow_.add_slot(no), outer = std::exchange(jumps_.left_switch, flow_.add_slot(no));
  for (const Statement* group : cases.children) {
    Value enters = has_label(*group, flow_[falls]);
    if (group->is_default) enters = build_.add(Op::bit_or, enters, build_.negation(has_any_label));
    flow_.set(falls, no);
    flow_.branch(enters, [&] {
      flow_.set(jumps_.skipping, no);
      run(*group);
      const Value has_jumped = flow_[jumps_.skipping];
      flow_.set(falls, build_.negation(has_jumped));
      flow_.set(jumps_.skipping,
                build_.add(Op::bit_and, has_jumped, build_.negation(flow_[jumps_.left_switch])));
      flow_.set(jumps_.left_switch, no);
    });
  }
  jumps_.left_switch = outer;
}

void Lowering::run_loop(const Statement& loop) {
  const Flow::Scope scope(flow_);
  const Slot outer = std::exchange(jumps_.broken, flow_.add_slot(build_.truth(false)));
  const int iterations = iterations_to_unroll(loop);
  const size_t copies = std::exchange(unrolled_copies_, unrolled_copies_ * std::max(iterations, 1));
  run_unrolled(loop, iterations);
  unrolled_copies_ = copies;
  jumps_.broken = outer;
  flow_.set(jumps_.skipping, surveys_.of(loop).returns ? flow_[jumps_.returned] : build_.truth(false));
}

// Returns where the loop goes on. One that can discard may have no other way out, so a discarded lane leaves
// it.
Value Lowering::run_iteration(const Statement& loop) {
  const Flow::Scope scope(flow_);
  const Survey& survey = surveys_.of(loop);
  const auto has_left = [&] {
    return survey.returns ? build_.add(Op::bit_or, flow_[jumps_.broken], flow_[jumps_.returned])
                          : flow_[jumps_.broken];
  };
  flow_.set(jumps_.skipping, build_.truth(false)), flow_.set(jumps_.broken, build_.truth(false));
  if (survey.returns) flow_.set(jumps_.returned, build_.truth(false));
  run(*loop.children[0]);
  flow_.set(jumps_.skipping, has_left());
  run_all(std::span(loop.children).subspan(1));
  return build_.negation(survey.discards ? build_.add(Op::bit_or, has_left(), flow_[discarded_])
                                         : has_left());
}

// `iterations` is only a forecast. If the loop has not ended after so many, the rest is a real loop.
void Lowering::run_unrolled(const Statement& loop, int iterations) {
  if (iterations == 0) return run_repeated(loop);
  const Step step(*this, 1);
  flow_.branch(run_iteration(loop), [&] { run_unrolled(loop, iterations - 1); });
}

void Lowering::run_repeated(const Statement& loop) {
  const Survey& survey = surveys_.of(loop);
  std::vector<Slot> changed;
  const auto add = [&](const Place& place) {
    for (uint32_t i = 0;
         place.space == Place::Space::slots && i < place.size && place.first + i < flow_.slot_count(); ++i)
      changed.push_back(place.first + i);
  };
  for (const glsl::Variable* variable : survey.written)
    if (const auto known = variables_.find(stage_.canonical(variable)); known != variables_.end())
      add(known->second);
  if (survey.returns) add(jumps_.result), changed.push_back(jumps_.returned);
  if (survey.discards) changed.push_back(discarded_);
  if (survey.emits) changed.insert(changed.end(), {emitted_count_, starts_strip_});
  std::ranges::sort(changed);
  changed.erase(std::unique(changed.begin(), changed.end()), changed.end());

  const Step step(*this, changed.size());
  flow_.repeat(changed, [&] {
    const Value goes_on = run_iteration(loop);
    flow_.set(jumps_.skipping, build_.truth(false)), flow_.set(jumps_.broken, build_.truth(false));
    return goes_on;
  });
}

// Rehearses a "for" loop's test and step without its body. The last iteration is the one whose test fails.
int Lowering::iterations_to_unroll(const Statement& loop) {
  const Statement &body = *loop.children[0], &step = *loop.children[1];
  if (!optimizes_ || step.kind != Statement::Kind::expression) return 0;
  const Statement& test = *body.children[0];
  const Survey &tested = surveys_.of(test), &stepped = surveys_.of(step);
  const auto is_scalar = [](const glsl::Variable* variable) { return variable->type->is_scalar(); };
  if (tested.calls || stepped.calls || tested.emits || stepped.emits || !tested.written.empty() ||
      !std::ranges::all_of(stepped.written, is_scalar))
    return 0;

  const size_t affordable = most_unrolled_expressions / (unrolled_copies_ * surveys_.of(loop).size) + 1;
  int iterations = 0;
  flow_.rehearse([&] {
    for (int count = 1; count <= most_unrolled_iterations + 1 && static_cast<size_t>(count) <= affordable;
         ++count) {
      run(test);
      if (build_.is(flow_[jumps_.broken], true)) iterations = count;
      if (!build_.is(flow_[jumps_.broken], false)) return;
      run(step);
    }
  });
  return iterations;
}

// The parameters have been declared.
Values Lowering::run_function(const glsl::Function& function) {
  const Flow::Scope scope(flow_);
  const Value no = build_.truth(false);
  const Jumps outer =
      std::exchange(jumps_, {flow_.add_slot(no), flow_.add_slot(no), flow_.add_slot(no),
                             places_.in_slots(Values(function.result->components, build_.bits(0)))});
  run(*function.body);
  return places_.load(std::exchange(jumps_, outer).result);
}

}  // namespace telegl::shader
