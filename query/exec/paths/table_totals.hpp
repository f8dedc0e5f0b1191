#pragma once

#include <cstdint>
#include <memory_resource>
#include <optional>
#include <vector>

#include "pathmodes/costs/table_search.hpp"
#include "query/exec/paths/cost_kinds.hpp"
#include "query/exec/paths/step_costs.hpp"
#include "query/functions/xsd/number.hpp"

namespace pathfinder::query::exec {

/// What StepCosts::total gives, for the paths of a TableSearch, and as a rule without reading them.
class TableTotals {
 public:
  /// `kinds` are those of the table. The references outlive this.
  TableTotals(const CostKinds& kinds, StepCosts& costs, ThreadContext& context)
      : kinds_(kinds),
        are_integers_(kinds.are_integers()),
        costs_(costs),
        context_(context),
        sums_(&context.budget),
        unsummed_(&context.budget),
        reversed_(context.budget) {}

  /// Of the current path.
  TermId of(pathmodes::TableSearch& search, QueryTerms::Scratch& scratch) {
    if (are_integers_ && search.weight() < CostKinds::kSmallInteger)
      return rdf_store::integer_id(static_cast<std::int64_t>(search.weight()));
    return of_any_kind(search, scratch);
  }

 private:
  TermId of_any_kind(pathmodes::TableSearch& search, QueryTerms::Scratch& scratch);
  [[nodiscard]] std::optional<bool> has_real_cost(const pathmodes::TableSearch& search,
                                                  double one) const;
  TermId sum_along_tree(pathmodes::TableSearch& search, QueryTerms::Scratch& scratch);

  CostKinds kinds_;
  bool are_integers_;
  StepCosts& costs_;
  ThreadContext& context_;
  std::uint64_t tree_number_ = 0;
  support::HashMap<pathmodes::Vertex, functions::xsd::Number> sums_;  ///< in that tree
  std::pmr::vector<pathmodes::Vertex> unsummed_;
  pathmodes::Path reversed_;
};

}  // namespace pathfinder::query::exec
