#pragma once

#include <memory>
#include <vector>

#include "gql/translate/clauses.hpp"
#include "gql/update/program.hpp"
#include "gql/update/workspace.hpp"

namespace pathfinder::gql::update {

/// The steps so far, and the variables in scope after them. Clauses that read are collected, and
/// become one query.
class StepList {
 public:
  /// Each entry of `scope` is a variable of the rows that the first step gets.
  StepList(translate::Scope scope, const Workspace& workspace);

  /// For clauses that read to add to.
  translate::Block& reading();
  /// Ends the reading. Each entry of the scope is then a variable of the rows.
  translate::Scope& scope();

  /// Takes the subqueries out of an expression for the next step, which a query before it answers.
  algebra::Expression without_subqueries(algebra::Expression expression);
  /// Has that query keep a variable which is not in scope.
  void carry(Variable variable) { carried_.push_back(variable); }

  void add(Step step);
  std::vector<Step> take_steps();

  /// A query that gives the rows as they are, with a column for each variable in scope.
  Read answer();

  [[nodiscard]] const Workspace& workspace() const noexcept { return workspace_; }

 private:
  void add_read(algebra::Query query);
  algebra::Element rows_of(std::vector<Variable> variables);
  [[nodiscard]] std::vector<Variable> variables_in_scope() const;

  const Workspace& workspace_;
  translate::Block block_;
  bool is_reading_ = false;
  std::shared_ptr<SavedRows> input_;  ///< of the query that is being put together
  std::vector<algebra::Bind> subqueries_;
  std::vector<Variable> carried_;
  std::vector<Step> steps_;
};

/// Whether it has EXISTS or a scalar subquery in it.
[[nodiscard]] bool has_subquery(const algebra::Expression& expression);

/// An element that gives saved rows.
[[nodiscard]] algebra::Element table_of(std::vector<Variable> variables,
                                        std::shared_ptr<const SavedRows> rows);

}  // namespace pathfinder::gql::update
