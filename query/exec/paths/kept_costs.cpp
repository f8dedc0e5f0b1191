#include "query/exec/paths/kept_costs.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "support/error.hpp"

namespace pathfinder::query::exec {

/// The place for a table that is right for all the snapshots that find this digest. Thread-safe.
class KeptCosts::Box final : public rdf_store::Digest {
 public:
  Box(CostSignature signature, const rdf_store::Snapshot& snapshot, support::MemoryBudget& memory)
      : memory(memory),
        reads_everything_(signature.reads_everything),
        key_memory_(memory, signature.text.size()) {
    for (std::string& text : signature.predicates) {
      const std::optional<TermId> id = snapshot.find(text);
      id ? predicates_.push_back(*id) : unknown_predicates_.push_back(std::move(text));
    }
  }

  std::shared_ptr<const Digest> widened(std::span<const rdf_store::Quad> changed,
                                        const rdf_store::Snapshot& snapshot) const override {
    const auto has_changed = [&](std::optional<TermId> predicate) {
      return std::ranges::any_of(changed, [&](const auto& q) { return q.predicate == predicate; });
    };
    const bool is_stale = reads_everything_ || std::ranges::any_of(predicates_, has_changed) ||
                          std::ranges::any_of(unknown_predicates_, [&](const std::string& text) {
                            return snapshot.find(text).has_value();
                          });
    return is_stale ? nullptr : shared_from_this();
  }

  std::size_t bytes() const noexcept override { return is_full ? built.table->bytes() : 0; }

  support::MemoryBudget& memory;
  mutable std::atomic<std::uint64_t> work{0};
  /// Each makes work count for a quarter, so that failing builds take an ever smaller share.
  mutable std::atomic<unsigned> failures{0};
  mutable std::atomic<bool> is_claimed{false};  ///< by the thread that builds, or has built
  mutable std::atomic<bool> is_full{false};
  mutable Built built;  ///< constant once `is_full`

 private:
  std::vector<TermId> predicates_;
  std::vector<std::string> unknown_predicates_;
  bool reads_everything_;
  support::Reservation key_memory_;
};

KeptCosts::KeptCosts(CostSignature signature, rdf_store::GraphSet graphs, Builder builder,
                     ThreadContext& context)
    : builder_(std::move(builder)),
      context_(context),
      slot_(context.snapshot, {typeid(Box), kNoTerm, std::move(graphs), signature.text}) {
  const auto make_box = [&](support::MemoryBudget& memory) {
    return std::make_shared<const Box>(std::move(signature), context.snapshot, memory);
  };
  box_ = std::static_pointer_cast<const Box>(slot_.make(make_box, context.cancellation));
}

pathmodes::SharedTable* KeptCosts::find() {
  return box_ && box_->is_full ? box_->built.table.get() : nullptr;
}

const CostKinds& KeptCosts::kinds() const noexcept { return box_->built.kinds; }

std::uint64_t KeptCosts::spend(std::uint64_t work) noexcept {
  constexpr unsigned kMostFailures = 31;
  if (!box_) return 0;
  return (box_->work += work) >> 2 * std::min(box_->failures.load(), kMostFailures);
}

pathmodes::SharedTable* KeptCosts::build(std::uint64_t expected_arcs) {
  if (!box_ || box_->is_claimed.exchange(true)) return find();
  const auto give_up = [this] {
    box_->work = 0;
    ++box_->failures;
    box_->is_claimed = false;
  };
  try {
    if (std::optional<Built> built = try_to_build(expected_arcs)) {
      box_->built = std::move(*built);
      box_->is_full = true;
      return find();
    }
  } catch (...) {
    give_up();
    throw;
  }
  give_up();
  return nullptr;
}

std::optional<KeptCosts::Built> KeptCosts::try_to_build(std::uint64_t expected_arcs) {
  if (!slot_.make_room(expected_arcs * pathmodes::CostTable::kBytesPerArc)) return {};
  support::Cancellation cancellation(&context_.cancellation);
  std::optional<support::Cancellation::Alarm> alarm;
  if (const auto left = cancellation.time_left())
    alarm.emplace(cancellation, *left / 2, [&] { cancellation.cancel(); });
  support::Warnings warnings;
  warnings.share_source(context_.warnings);
  const std::unique_ptr<QueryTerms> terms = context_.terms.sibling();
  try {
    ThreadContext own(context_.shared, context_.plan, *terms, cancellation, warnings);
    Built built = builder_(own, expected_arcs, box_->memory);
    own.filter_errors.warn();
    if (!warnings.list().empty() || !built.table->table().has_arcs()) return {};
    if (built.kinds.decimals && built.kinds.are_fixed_point())
      built.table->table().scale_weights(built.kinds.scale());
    return built;
  } catch (const support::InputError&) {  // a step that the query may never come to
  } catch (const support::LimitError&) {
  } catch (const support::Cancelled&) {
  }
  context_.cancellation.check();
  return {};
}

}  // namespace pathfinder::query::exec
