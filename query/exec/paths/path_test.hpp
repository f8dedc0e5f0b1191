#pragma once

#include <span>

#include "pathmodes/path.hpp"
#include "query/algebra/pattern.hpp"
#include "query/exec/paths/path_terms.hpp"
#include "query/exec/thread_context.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::exec {

/// An algebra::PathCondition at work, as the rule on whole paths of a search.
class PathTest {
 public:
  /// `formulas` are the condition, and the identity if there is one. The arguments outlive this.
  PathTest(const algebra::PathCondition& whole, std::span<functions::Evaluator> formulas,
           ThreadContext& context);

  /// As StepPattern::set.
  void set(Variable variable, TermId value) { row_[variable] = value; }
  /// Call before each search, which need not remember the paths of the last.
  void forget();

  /// Of the sequences of marks that give a path one identity, only the first to come passes.
  bool operator()(const pathmodes::Path& path);

 private:
  bool is_first_of_its_identity(const pathmodes::Path& path);

  const algebra::PathCondition& whole_;
  std::span<functions::Evaluator> formulas_;
  ThreadContext& context_;
  Solution row_;
  QueryTerms::Scratch scratch_;
  PathTerms terms_;
  using Words = std::pmr::vector<pathmodes::Word>;
  support::HashMap<Words, Words> first_marks_;  ///< by identity and path
};

}  // namespace pathfinder::query::exec
