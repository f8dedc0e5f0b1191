#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "query/algebra/query.hpp"
#include "query/answer.hpp"
#include "query/options.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"
#include "support/warnings.hpp"

namespace pathfinder::rdf_store {
class Snapshot;
}

namespace pathfinder::query {

[[nodiscard]] Answer::Kind answer_kind(const algebra::Query& query) noexcept;

/// One run of a query on one snapshot. The constructor plans; `next` does the work.
class Execution final : public Answer {
 public:
  /// `cancellation`, `budget` and `warnings`, which the parser had, outlive this. Some warnings
  /// come only at the end of the answer. Throws support::Error.
  Execution(std::shared_ptr<const rdf_store::Snapshot> snapshot, algebra::Query query,
            Options options, const support::Cancellation& cancellation,
            support::MemoryBudget& budget, support::Warnings* warnings = nullptr);
  ~Execution() override;

  [[nodiscard]] Kind kind() const override;
  [[nodiscard]] const std::vector<Column>& columns() const override;
  [[nodiscard]] const Prefixes& prefixes() const override;
  QueryTerms& terms() override;
  PropertyGraph* property_graph() override;
  Batch next() override;
  [[nodiscard]] const support::Cancellation& cancellation() const override;

  /// The plan as a tree, with estimated rows, and the actual rows and time so far. It ends the
  /// work, so `next` may not follow.
  [[nodiscard]] std::string explain() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace pathfinder::query
