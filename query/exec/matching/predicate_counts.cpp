#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "query/exec/flat_map.hpp"
#include "query/exec/matching/operators.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query::exec {
namespace {

class PredicateCounts final : public FlatMap {
 public:
  PredicateCounts(Wiring& wiring, const plan::PredicateCounts& step)
      : FlatMap(wiring),
        step_(step),
        all_(context().snapshot.predicates()),
        held_(context().budget, std::span(all_).size_bytes()) {}

 private:
  void begin(Row /*row*/) override { position_ = 0; }

  Progress expand(Row row, BatchBuffer& out) override {
    for (; position_ < all_.size(); ++position_) {
      if (out.full()) return Progress::kPaused;
      const auto& [predicate, counts] = all_[position_];
      const OpenRow counted = out.push(row);
      counted[step_.predicate] = predicate;
      counted[step_.count] = rdf_store::integer_id(static_cast<std::int64_t>(counts.quads));
    }
    return Progress::kRowDone;
  }

  const plan::PredicateCounts& step_;
  std::vector<rdf_store::PredicateCounts> all_;
  support::Reservation held_;
  std::size_t position_ = 0;
};

}  // namespace

OperatorPtr make_predicate_counts(Wiring wiring, const plan::PredicateCounts& step) {
  return std::make_unique<PredicateCounts>(wiring, step);
}

}  // namespace pathfinder::query::exec
