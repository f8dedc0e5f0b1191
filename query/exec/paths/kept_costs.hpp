#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "pathmodes/costs/shared_table.hpp"
#include "query/exec/paths/cost_kinds.hpp"
#include "query/exec/paths/cost_signature.hpp"
#include "rdf_store/digest.hpp"

namespace pathfinder::query::exec {

/// Keeps the cost table of a path pattern in the store, as a digest, for all queries with the same
/// signature. A write to a predicate that the pattern reads ends its life, and that of the count of
/// work that has it built; so costs that change between all queries are never tabled.
class KeptCosts final : public pathmodes::TableKeeper {
 public:
  struct Built {
    std::unique_ptr<pathmodes::SharedTable> table;
    CostKinds kinds;
  };
  /// Weighs all steps in a context of its own, since an exception leaves operators unfit for use.
  using Builder =
      std::function<Built(ThreadContext&, std::uint64_t expected_arcs, support::MemoryBudget&)>;

  /// `context` outlives this.
  KeptCosts(CostSignature signature, rdf_store::GraphSet graphs, Builder builder,
            ThreadContext& context);

  pathmodes::SharedTable* find() override;
  std::uint64_t spend(std::uint64_t work) noexcept override;
  /// Takes at most half of the time that the query has left. A table is not kept if weighing gave a
  /// warning, which later queries would then lack.
  pathmodes::SharedTable* build(std::uint64_t expected_arcs) override;

  /// Of all costs in the table. Needs one.
  [[nodiscard]] const CostKinds& kinds() const noexcept;

 private:
  class Box;

  std::optional<Built> try_to_build(std::uint64_t expected_arcs);

  Builder builder_;
  ThreadContext& context_;
  rdf_store::DigestSlot slot_;
  std::shared_ptr<const Box> box_;
};

}  // namespace pathfinder::query::exec
