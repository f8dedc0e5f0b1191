#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>

#include "rdf_store/snapshot.hpp"
#include "rdf_store/tables/summary.hpp"
#include "rdf_store/tables/tuple_writer.hpp"

namespace pathfinder::rdf_store {

/// Counts what some quads add to the statistics of a store that lacks them.
///
/// Fed in the order kSpo, its *nodes* are subjects; in the order kOps, objects.
class Tally {
 public:
  struct Share {
    std::uint64_t quads = 0;
    std::uint64_t nodes = 0;  ///< that only these quads have
  };

  /// Counts from nothing.
  Tally() = default;
  Tally(const View& without, Permutation permutation)
      : without_(std::in_place, without, table_of(permutation)) {}

  /// Takes distinct quads in ascending order.
  void add(const Tuple& tuple) {
    if (tuple[0] != node_ || tuple[1] != predicate_) begin_group(tuple[0], tuple[1]);
    ++group_->quads;
    ++total_.quads;
    if (tuple[3] != kDefaultGraph) ++named_quads_;
  }

  [[nodiscard]] const Share& total() const noexcept { return total_; }
  [[nodiscard]] std::uint64_t named_quads() const noexcept { return named_quads_; }
  [[nodiscard]] const auto& by_predicate() const noexcept { return by_predicate_; }

 private:
  void begin_group(TermId node, TermId predicate);

  std::optional<TupleCursor> without_;
  TermId node_ = kNoTerm;
  TermId predicate_ = kNoTerm;
  bool node_is_new_ = false;
  Share* group_ = nullptr;
  Share total_;
  std::uint64_t named_quads_ = 0;
  boost::unordered_flat_map<TermId, Share> by_predicate_;
};

/// Adds the tallies of the same quads in both orders to the table of predicates and to `summary`,
/// or takes them away.
void update_statistics(Change change, const Tally& subjects, const Tally& objects, const View& view,
                       RecordSink& sink, Summary& summary);

}  // namespace pathfinder::rdf_store
