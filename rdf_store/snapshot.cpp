#include "rdf_store/snapshot.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rdf_store/state.hpp"
#include "rdf_store/tables/tuple_cursor.hpp"
#include "rdf_store/term_reader.hpp"

namespace pathfinder::rdf_store {
namespace {

/// An estimate counts this many quads before it goes by sizes on disk.
constexpr std::uint64_t kCountedExactly = 512;

double share_of_table(const View& view, Table table, const TupleRange& range) {
  const auto bytes = [&](const TupleRange& part) {
    return static_cast<double>(view.approximate_bytes(Key(table, part.from), Key(table, part.to)));
  };
  return std::min(1.0, bytes(range) / std::max(1.0, bytes({})));
}

std::uint64_t size_of(const Snapshot& snapshot, Permutation permutation) noexcept {
  return permutation == Permutation::kGspo ? snapshot.named_quads() : snapshot.counts().quads;
}

std::uint64_t estimate_range(const Snapshot& snapshot, Permutation permutation,
                             const TupleRange& range) {
  const View& view = snapshot.state().view;
  TupleCursor cursor(view, table_of(permutation));
  cursor.seek(range);
  std::uint64_t counted = 0;
  while (counted <= kCountedExactly) {
    const std::size_t size = cursor.next().size();
    if (size == 0) return counted;
    counted += size;
  }
  const double share = share_of_table(view, table_of(permutation), range);
  const auto all = static_cast<double>(size_of(snapshot, permutation));
  return std::max(counted, static_cast<std::uint64_t>(share * all));
}

}  // namespace

Snapshot::Snapshot(std::unique_ptr<const SnapshotState> state) : state_(std::move(state)) {}

Snapshot::~Snapshot() = default;

std::optional<TermId> Snapshot::find(std::string_view text) const {
  return TermReader(*this).find(text);
}

std::uint64_t Snapshot::id_bound() const noexcept { return state_->summary.id_bound; }

std::uint64_t Snapshot::triple_term_count() const noexcept { return state_->summary.triple_terms; }
int Snapshot::format() const noexcept { return state_->summary.format; }
std::uint64_t Snapshot::version() const noexcept { return state_->summary.version; }

Counts Snapshot::counts() const noexcept { return state_->summary.counts; }

std::uint64_t Snapshot::named_quads() const noexcept { return state_->summary.named_quads; }

std::uint64_t Snapshot::predicate_count() const noexcept { return state_->summary.predicates; }

std::string Snapshot::revision(std::optional<TermId> graph) const {
  const Resources& resources = *state_->resources;
  const std::uint64_t since =
      graph ? std::min(resources.graph_versions.last_change(*graph), version()) : version();
  return fmt::format("{:x}.{}", resources.opening, since);
}

const PrefixMap& Snapshot::prefixes() const {
  const std::lock_guard lock(prefixes_mutex_);
  if (!prefixes_) prefixes_ = state_->resources->prefixes.read(state_->view);
  return *prefixes_;
}

bool Snapshot::contains(const Quad& quad) const {
  return TupleCursor(state_->view, Table::kSpo).find(to_tuple(quad, Permutation::kSpo)) != nullptr;
}

bool Snapshot::has_graph(TermId graph) const {
  return TupleCursor(state_->view, Table::kGraphs).find({graph}) != nullptr;
}

std::vector<TermId> Snapshot::named_graphs() const {
  std::vector<TermId> graphs;
  TupleCursor cursor(state_->view, Table::kGraphs);
  cursor.seek({});
  for_each_tuple(cursor, [&](const Tuple& row) { graphs.push_back(row[0]); });
  return graphs;
}

Counts Snapshot::counts(TermId predicate) const {
  TupleCursor cursor(state_->view, Table::kPredicates);
  const Tuple* const row = cursor.find({predicate});
  return row != nullptr ? predicate_counts_of(*row).counts : Counts{};
}

std::vector<PredicateCounts> Snapshot::predicates() const {
  std::vector<PredicateCounts> rows;
  TupleCursor cursor(state_->view, Table::kPredicates);
  cursor.seek({});
  for_each_tuple(cursor, [&](const Tuple& row) { rows.push_back(predicate_counts_of(row)); });
  return rows;
}

bool Snapshot::is_all_in(const GraphSet& graphs, bool merged) const noexcept {
  const bool has_default = graphs.contains(kDefaultGraph);
  if (!has_default && counts().quads > named_quads()) return false;
  if (named_quads() == 0) return true;
  const bool has_all_named =
      graphs.is_complement() && graphs.listed().size() == (has_default ? 0 : 1);
  return has_all_named && !merged;
}

std::uint64_t Snapshot::estimate(Permutation permutation, std::span<const TermId> prefix) const {
  if (prefix.empty()) return size_of(*this, permutation);
  if (prefix.size() == 1 && permutation == Permutation::kPos) return counts(prefix[0]).quads;
  return estimate_range(*this, permutation, TupleRange::of(prefix));
}

std::uint64_t Snapshot::estimate(Permutation permutation, std::span<const TermId> prefix,
                                 TermId first, TermId last) const {
  PATHFINDER_CHECK(prefix.size() < std::tuple_size_v<Tuple>);
  TupleRange range = TupleRange::of(prefix, first);
  range.to[prefix.size()] = last;
  return estimate_range(*this, permutation, range);
}

}  // namespace pathfinder::rdf_store
