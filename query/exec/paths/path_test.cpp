#include "query/exec/paths/path_test.hpp"

#include <utility>

namespace pathfinder::query::exec {

PathTest::PathTest(const algebra::PathCondition& whole, std::span<functions::Evaluator> formulas,
                   ThreadContext& context)
    : whole_(whole),
      formulas_(formulas),
      context_(context),
      row_(context.width()),
      scratch_(context.terms),
      terms_(context.budget),
      first_marks_(&context.budget) {}

void PathTest::forget() {
  // To clear a table takes as long as it is wide, and the next search may be a small one.
  if (!first_marks_.empty()) decltype(first_marks_)(&context_.budget).swap(first_marks_);
}

bool PathTest::operator()(const pathmodes::Path& path) {
  context_.cancellation.check();
  scratch_.clear();
  row_[whole_.path] = terms_.term_of(path, scratch_);
  row_[whole_.marks] = terms_.marks_of(path, scratch_);
  return formulas_[0].test(row_.row()).value_or(false) &&
         (!whole_.identity || is_first_of_its_identity(path));
}

bool PathTest::is_first_of_its_identity(const pathmodes::Path& path) {
  const TermId identity = context_.terms.canonical(formulas_[1].evaluate(row_.row(), scratch_));
  Words key({bits_of(identity), path.start}, &context_.budget);
  Words marks(&context_.budget);
  pathmodes::NodeId from = path.start;
  for (const pathmodes::Step& step : path.steps) {
    // A loop is the same step whichever way it is followed.
    const bool is_loop = std::exchange(from, step.node) == step.node;
    key.insert(key.end(), {step.label, step.edge(), step.inverse && !is_loop, step.node});
    marks.insert(marks.end(), {step.mark, step.inverse});
  }
  return first_marks_.try_emplace(std::move(key), marks).first->second == marks;
}

}  // namespace pathfinder::query::exec
