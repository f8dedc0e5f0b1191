// How the arrays of triples become those of edges with records.

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory_resource>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "rdf_store/adjacency/csr.hpp"
#include "rdf_store/adjacency/edge_records.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {

/// Where the arrays of triples have this one, if they do.
std::optional<std::uint32_t> Csr::place_of(TermId source, TermId predicate, TermId target) const {
  Row row = row_of(source);
  const auto narrow_to = [&row](const auto& column, auto value) {
    const auto [first, last] =
        std::equal_range(column.begin() + row.begin, column.begin() + row.end, value);
    row = {static_cast<std::uint32_t>(first - column.begin()),
           static_cast<std::uint32_t>(last - column.begin())};
  };
  if (!predicates_.empty()) narrow_to(predicates_, predicate);
  wide_nodes_.empty() ? narrow_to(narrow_nodes_, bits_of(target)) : narrow_to(wide_nodes_, target);
  return row.begin < row.end ? std::optional(row.begin) : std::nullopt;
}

void Csr::add_records(const Snapshot& snapshot, const EdgeSet& set,
                      const support::Cancellation& cancellation) {
  struct Reified {
    TermId reifier;
    std::uint32_t place;
  };
  EdgeRecords store(snapshot, set, cancellation);
  const std::size_t triples = narrow_nodes_.size() + wide_nodes_.size();
  std::pmr::vector<Reified> reified(&memory_);
  reified.reserve(std::min(snapshot.counts(reifies_id(snapshot)).quads, triples + triples / 8));
  std::pmr::vector<std::uint32_t> places(triples + 1, &memory_);
  store.for_each_reifier([&](TermId source, TermId predicate, TermId target, TermId reifier) {
    if (const auto place = place_of(source, predicate, target)) {
      reified.push_back({reifier, *place});
      ++places[*place];
    }
  });
  require_32_bits(triples + reified.size());

  std::uint32_t edges = 0;
  for (std::uint32_t& place : places) edges += std::max(std::exchange(place, edges), 1U);
  repeat_triples(places);

  record_width_ = set.record_width();
  records_.resize(places.back() * record_width_);
  const auto records_of = [this](std::size_t first, std::size_t count) {
    return std::span(records_).subspan(first * record_width_, count * record_width_);
  };
  // In this order the properties are read in one pass over their blocks.
  boost::sort::pdqsort_branchless(reified.begin(), reified.end(),
                                  [](Reified a, Reified b) { return a.reifier < b.reifier; });
  for (Reified& each : reified) each.place = places[each.place]++;
  for (std::size_t i = 0; i < reified.size(); ++i) {
    constexpr std::size_t kAhead = 8;
    if (i + kAhead < reified.size())
      __builtin_prefetch(records_of(reified[i + kAhead].place, 1).data(), 1);
    cancellation.check();
    store.write_record(reified[i].reifier, records_of(reified[i].place, 1));
  }
}

void Csr::sort_rows(const EdgeSet& set, const support::Cancellation& cancellation) {
  std::pmr::vector<EdgeWord> room(&memory_);
  const auto sort = [&](Row row) {
    const auto part = [row](auto& column) {
      return column.empty() ? std::span(column)
                            : std::span(column).subspan(row.begin, row.end - row.begin);
    };
    const std::span<EdgeWord> records = std::span(records_).subspan(
        row.begin * record_width_, (row.end - row.begin) * record_width_);
    cancellation.check();
    wide_nodes_.empty() ? sort_row(set, part(narrow_nodes_), part(predicates_), records, room)
                        : sort_row(set, part(wide_nodes_), part(predicates_), records, room);
  };
  for (std::size_t i = 1; i < starts_.size(); ++i) sort({starts_[i - 1], starts_[i]});
  for (const auto& [node, row] : hashed_) sort(row);
}

void Csr::add_stream(std::size_t key_word, const support::Cancellation& cancellation) {
  struct Keyed {
    EdgeWord key;
    std::uint32_t source;
    std::uint32_t place;
  };
  std::pmr::vector<Keyed> edges(&memory_);
  edges.reserve(narrow_nodes_.size());
  for (std::uint64_t id = 0; (id = numbers_.first_from(id)) < numbers_.bound; ++id) {
    const Row row = row_of(TermId{id});
    for (std::uint32_t place = row.begin; place < row.end; ++place)
      edges.push_back(
          {records_[place * record_width_ + key_word], static_cast<std::uint32_t>(id), place});
  }
  cancellation.check();
  boost::sort::pdqsort_branchless(edges.begin(), edges.end(),
                                  [](Keyed a, Keyed b) { return a.key < b.key; });

  const auto fill = [&](auto& column, auto part_of) {
    cancellation.check();
    column.resize(edges.size());
    std::ranges::transform(edges, column.begin(), part_of);
  };
  fill(stream_keys_, [](Keyed edge) { return edge.key; });
  fill(stream_sources_, [](Keyed edge) { return edge.source; });
  fill(stream_places_, [](Keyed edge) { return edge.place; });
  fill(stream_targets_, [this](Keyed edge) { return narrow_nodes_[edge.place]; });
}

/// Makes triple i the edges from `places[i]` up to `places[i + 1]`.
void Csr::repeat_triples(std::span<const std::uint32_t> places) {
  const auto repeat = [&]<typename Id>(std::pmr::vector<Id>& column) {
    if (column.empty()) return;
    std::pmr::vector<Id> repeated(places.back(), &memory_);
    for (std::size_t i = 0; i < column.size(); ++i) {
      std::fill(repeated.begin() + places[i], repeated.begin() + places[i + 1], column[i]);
    }
    column.swap(repeated);
  };
  repeat(narrow_nodes_);
  repeat(wide_nodes_);
  repeat(predicates_);
  for (std::uint32_t& start : starts_) start = places[start];
  for (auto& [node, row] : hashed_) row = {places[row.begin], places[row.end]};
}

}  // namespace pathfinder::rdf_store
