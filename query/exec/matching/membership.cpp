
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "query/exec/matching/cursor_memory.hpp"
#include "query/exec/matching/operators.hpp"
#include "query/exec/matching/stored_ids.hpp"
#include "query/exec/row_filter.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::exec {
namespace {

using rdf_store::Tuple;

/// A seek takes about as long as putting this many matches into the table.
constexpr std::uint64_t kMatchesPerSeek = 64;
/// The same for a bitmap, which is used if it has at most so many bits for each match.
constexpr std::uint64_t kMarksPerSeek = 512;
constexpr std::uint64_t kMostBitsPerMatch = 256;
/// Several times what a match takes there, so that the table leaves most of the budget alone.
constexpr std::size_t kBytesPerMatch = 128;

class Membership final : public RowFilter {
 public:
  Membership(Wiring& wiring, const plan::Membership& step)
      : RowFilter(wiring),
        step_(step),
        held_(context().budget, kCursorBytes),
        cursor_(context().snapshot, rdf_store::Permutation::kPos, step.graphs,
                rdf_store::Graphs::kMerged, &context().cancellation),
        is_dense_(context().snapshot.id_bound() / kMostBitsPerMatch <= step.matches),
        bitmap_(&context().budget) {}

 private:
  void select(Batch batch, Selection& rows) override {
    const auto subjects = stored_ids(batch.column(step_.subject), context().terms, room_);
    if (!bitmap_.empty())
      return keep_if(rows,
                     [&](std::uint32_t row) { return is_marked(subjects[row]) != step_.negated; });
    keep_if(rows, [&](std::uint32_t row) { return matches(subjects[row]) != step_.negated; });
  }

  /// The last word has no mark, and stands for all greater ids.
  [[nodiscard]] bool is_marked(TermId subject) const noexcept {
    const std::uint64_t word =
        bitmap_[std::min<std::uint64_t>(bits_of(subject) / 64, bitmap_.size() - 1)];
    return (word >> bits_of(subject) % 64 & 1) != 0;
  }

  bool matches(TermId subject) {
    if (!members_ && bitmap_.empty() && !covered_.contains(subject)) seek(subject);
    if (!bitmap_.empty()) return is_marked(subject);
    if (members_) return members_->contains(subject);
    const auto before = [](const Tuple& tuple, TermId id) { return tuple[2] < id; };
    if (!ahead_.empty() && before(ahead_.front(), subject)) {
      ahead_ = {std::lower_bound(ahead_.begin() + 1, ahead_.end(), subject, before), ahead_.end()};
    }
    covered_.first = subject;
    return !ahead_.empty() && ahead_.front()[2] == subject;
  }

  void seek(TermId subject) {
    context().cancellation.check();
    if (seeks_++ == step_.matches / (is_dense_ ? kMarksPerSeek : kMatchesPerSeek) + 1 &&
        step_.matches < context().budget.available() / kBytesPerMatch) {
      return read_all();
    }
    is_merge_ = is_merge_ && subject >= covered_.first;
    cursor_.seek({step_.predicate, step_.object}, subject);
    ahead_ = cursor_.next();
    covered_ = {subject, ahead_.empty() ? TermId{~std::uint64_t{0}} : ahead_.back()[2]};
  }

  void read_all() {
    if (is_dense_) {
      bitmap_.resize(context().snapshot.id_bound() / 64 + 2);
    } else {
      members_.emplace(&context().budget).reserve(step_.matches);
    }
    cursor_.seek({step_.predicate, step_.object});
    for (std::span<const Tuple> tuples; !(tuples = cursor_.next()).empty();) {
      context().cancellation.check();
      for (const Tuple& tuple : tuples) {
        if (is_dense_) {
          bitmap_.at(bits_of(tuple[2]) / 64) |= std::uint64_t{1} << bits_of(tuple[2]) % 64;
        } else {
          members_->insert(tuple[2]);
        }
      }
    }
  }

  [[nodiscard]] std::string method() const override {
    if (!bitmap_.empty()) return "bitmap";
    return members_ ? "hash table" : is_merge_ && seeks_ > 1 ? "merge" : "seeks";
  }

  const plan::Membership& step_;
  support::Reservation held_;
  rdf_store::QuadCursor cursor_;
  std::span<const Tuple> ahead_;                    ///< the matches in `covered_`
  rdf_store::IdRange covered_{TermId{1}, kNoTerm};  ///< at first nothing
  std::uint64_t seeks_ = 0;
  bool is_merge_ = true;
  bool is_dense_;
  std::pmr::vector<std::uint64_t> bitmap_;
  std::optional<support::HashSet<TermId>> members_;
  std::vector<TermId> room_;
};

}  // namespace

OperatorPtr make_membership(Wiring wiring, const plan::Membership& step) {
  return std::make_unique<Membership>(wiring, step);
}

}  // namespace pathfinder::query::exec
