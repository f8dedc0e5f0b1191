#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "query/algebra/query.hpp"
#include "query/answer.hpp"
#include "query/exec/joins/hash_join.hpp"
#include "query/exec/joins/service_answers.hpp"
#include "query/exec/paths/path_operator.hpp"
#include "query/functions/evaluator.hpp"
#include "query/optimiser/atoms.hpp"
#include "query/optimiser/counting.hpp"
#include "query/optimiser/dataset.hpp"
#include "query/optimiser/estimator.hpp"
#include "query/optimiser/labels.hpp"
#include "query/optimiser/pending_filters.hpp"
#include "query/optimiser/plan.hpp"
#include "query/options.hpp"

namespace pathfinder::query::optimiser {

/// Turns the algebra of one query into operators, and owns what they share.
///
/// Each `add_` function appends steps to a pipeline, so that it gives the join of its rows so far
/// with the pattern. The bindings of those rows are passed into the pattern where that is right
/// (sideways.hpp) and cheaper; otherwise the pattern is evaluated alone and hashed.
class Planner {
 public:
  /// The arguments outlive the planner.
  Planner(exec::ThreadContext& context, const algebra::Query& query, const Options& options);

  /// The plan, started.
  [[nodiscard]] exec::Operator& root() const noexcept { return *root_; }
  [[nodiscard]] const std::vector<Column>& columns() const noexcept { return columns_; }
  /// Whether the answer, read to its end, has no rows or sums up none, as a COUNT of 0 does.
  [[nodiscard]] bool found_nothing() const;

 private:
  /// Appends the steps of some pattern.
  using Pattern = std::function<void(Plan&, const Scope&)>;
  using Elements = std::vector<const algebra::Element*>;

  // planner.cpp: query forms, and what the other files share.
  void add_graph_form(Plan& plan, const Scope& scope);
  Plan seed(Shape shape);
  /// A pipeline that runs once for each row of `plan`.
  Plan branch_of(const Plan& plan);
  Frame& new_frame(Shape shape);
  /// Makes `step`, which reads the plan's root, the new root.
  void push(Plan& plan, exec::OperatorPtr step, std::string label, double fanout = 1);
  /// About how many rows `element` makes of each row of `plan`.
  double fanout_of(const algebra::Element& element, const Plan& plan);
  /// Any EXISTS in the expression is planned for the rows of `plan`, and shown under the next step.
  functions::Evaluator compile(const algebra::Expression& expression, Plan& plan,
                               const Scope& scope);
  /// Binds the name of the active graph, if it is a variable that no scan has bound.
  void name_graph(Plan& plan, const Scope& scope);

  // plan_select.cpp: solution modifiers and subqueries.
  void add_select(Plan& plan, const algebra::Select& select, const Scope& scope);
  void add_where(Plan& plan, const algebra::Select& select, const Scope& scope);
  void add_grouping(Plan& plan, const algebra::Select& select, std::optional<Variable> weight,
                    const Scope& scope);
  void add_order(Plan& plan, const algebra::Select& select, bool top_only, const Scope& scope);
  void add_subquery(Plan& plan, const algebra::Select& select, const Scope& scope);
  void warn_of_substituted_slice(const algebra::Select& select, const Scope& scope);

  // plan_group.cpp: the elements of a group, in turn.
  void add_group(Plan& plan, const algebra::Group& group, const Scope& scope);
  /// Needs that the plan's bindings can be passed into the elements.
  void add_elements(Plan& plan, const algebra::Group& group,
                    const PendingFilters::Conditions& filters, Scope scope);
  [[nodiscard]] Elements with_joins_first(const algebra::Group& group) const;
  /// Adds the first element, or a run of BINDs, and returns how many it took.
  std::size_t add_unjoined(Plan& plan, std::span<const algebra::Element* const> elements,
                           const Scope& scope);
  void add_optional(Plan& plan, const algebra::Group& group, const Scope& scope);
  void add_minus(Plan& plan, const algebra::Group& group, const Scope& scope);
  void add_binds(Plan& plan, const std::vector<algebra::Bind>& binds, const Scope& scope);
  void add_filters(Plan& plan, const PendingFilters::Conditions& conditions, const Scope& scope);
  [[nodiscard]] bool can_pass(const Plan& plan, const algebra::Group& group, bool with_filters,
                              const Scope& scope) const;

  // plan_joins.cpp: how each atom of a join is reached.
  void add_joins(Plan& plan, std::vector<Atom> atoms, PendingFilters& filters, const Scope& scope);
  bool add_product(Plan& plan, std::vector<Atom>& atoms, PendingFilters& filters,
                   const Scope& scope);
  void add_atom(Plan& plan, const Atom& atom, const Scope& scope);
  void add_passed(Plan& plan, const Atom& atom, const Scope& scope);
  void add_union(Plan& plan, const algebra::Union& choice, const Scope& scope);
  void add_graph(Plan& plan, const algebra::Graph& graph, const Scope& scope);
  void add_values(Plan& plan, const algebra::Element& values);
  /// Plans `pattern` alone. `mentioned` has every variable in it.
  std::pair<exec::TableSide, Shape> table_of(const Plan& plan, const VariableSet& mentioned,
                                             const Scope& scope, const Pattern& pattern);
  void add_hashed(Plan& plan, const VariableSet& mentioned, const Scope& scope,
                  const Pattern& pattern);

  // plan_services.cpp: other endpoints.
  /// Takes the atoms up to a SERVICE that is written after patterns which bind its variables.
  bool add_bound_service(Plan& plan, std::vector<Atom>& atoms, PendingFilters& filters,
                         const Scope& scope);
  void add_service(Plan& plan, const algebra::Element& service);
  /// Whether `group` binds what its own SERVICE sends, in so few rows that it is best run once.
  bool sends_less_alone(const Plan& plan, const algebra::Group& group);
  /// For a step that runs the services from `services_[first]` on, once for each row of `plan`.
  void prefetch_services(Plan& plan, std::size_t first);
  void add_prefetch(Plan& plan, const std::shared_ptr<exec::ServiceAnswers>& answers);

  // plan_matching.cpp: triples and paths.
  void add_scan(Plan& plan, const Atom& atom);
  /// Takes the first atom, and those that close a cycle with it, if they can follow adjacency.
  bool add_neighbours(Plan& plan, std::vector<Atom>& atoms);
  void add_path(Plan& plan, const Atom& atom, const Scope& scope);
  [[nodiscard]] bool is_read(Variable variable) const;

  // plan_steps.cpp: the pattern of an EACH.
  exec::StepTest plan_step_test(const algebra::StepCondition& each, const Scope& scope);

  exec::ThreadContext& context_;
  const algebra::Query& query_;
  const Options& options_;
  Dataset dataset_;
  Atomiser atomiser_;
  Estimator estimator_;
  Labels labels_;
  Mentions mentions_;

  struct Count {
    Variable variable;
    bool ends_unread;
  };
  std::map<const algebra::Element*, Count> counted_;
  std::set<const algebra::Expression*> implied_filters_;

  std::optional<Solution> empty_row_;
  std::deque<Frame> frames_;                     // the first is the whole query's
  std::vector<exec::OperatorPtr> called_plans_;  // those of EXISTS and EACH
  std::vector<const exec::Operator*> unshown_;   // called by the step that is being made
  std::vector<std::shared_ptr<exec::ServiceAnswers>> services_;
  exec::OperatorPtr root_;
  const exec::Operator* where_ = nullptr;  // gives the solutions of the query's own WHERE
  std::vector<Column> columns_;
};

}  // namespace pathfinder::query::optimiser
