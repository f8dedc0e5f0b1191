#include "query/exec/matching/membership.hpp"

#include <optional>
#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/matching/cursor_memory.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::exec {
namespace {

/// A seek takes about as long as putting this many matches into the table.
constexpr std::uint64_t kMatchesPerSeek = 64;
/// Several times what a match takes there, so that the table leaves most of the budget alone.
constexpr std::size_t kBytesPerMatch = 128;

class Membership final : public FlatMap {
 public:
  Membership(ThreadContext& context, OperatorPtr input, MembershipSpec spec)
      : FlatMap(context, std::move(input)),
        spec_(std::move(spec)),
        held_(context.budget, kCursorBytes),
        cursor_(context.snapshot, rdf_store::Permutation::kPos, spec_.graphs,
                rdf_store::Graphs::kMerged, &context.cancellation) {}

 private:
  Progress expand(Row row, BatchBuffer& out) override {
    const std::optional<TermId> subject = context().terms.stored(row[spec_.subject]);
    if (subject && matches(*subject)) out.push(row);
    return Progress::kRowDone;
  }

  bool matches(TermId subject) {
    if (seeks_++ == spec_.matches / kMatchesPerSeek + 1 &&
        spec_.matches < context().budget.available() / kBytesPerMatch) {
      read_all();
    }
    if (members_) return members_->contains(subject);
    cursor_.seek({spec_.predicate, spec_.object, subject});
    return !cursor_.next().empty();
  }

  void read_all() {
    members_.emplace(&context().budget);
    members_->reserve(spec_.matches);
    cursor_.seek({spec_.predicate, spec_.object});
    for (std::span<const rdf_store::Tuple> tuples; !(tuples = cursor_.next()).empty();) {
      context().cancellation.check();
      for (const rdf_store::Tuple& tuple : tuples) members_->insert(tuple[2]);
    }
  }

  [[nodiscard]] std::string method() const override { return members_ ? "hash table" : "seeks"; }

  MembershipSpec spec_;
  support::Reservation held_;
  rdf_store::QuadCursor cursor_;
  std::uint64_t seeks_ = 0;
  std::optional<support::HashSet<TermId>> members_;
};

}  // namespace

OperatorPtr make_membership(ThreadContext& context, OperatorPtr input, MembershipSpec spec) {
  return std::make_unique<Membership>(context, std::move(input), std::move(spec));
}

}  // namespace pathfinder::query::exec
