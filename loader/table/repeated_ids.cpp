#include "loader/table/repeated_ids.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

#include "rdf_store/term_identity.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::TermId;
using rdf_store::Tuple;

/// A run holds numbers of 62 bits. A place is a table and then a line.
constexpr int kSpareBits = 2;
constexpr int kLineBits = 42;

std::uint64_t hash_of(std::string_view text) noexcept {
  return std::hash<std::string_view>()(text);
}

/// Rows that have the id of another, and the two whose later one comes first in the load.
struct Repeats {
  void add(TermId a, TermId b) {
    const std::pair<TermId, TermId> places = {std::max(a, b), std::min(a, b)};
    first = count++ == 0 ? places : std::min(first, places);
  }

  [[nodiscard]] std::string describe(std::string_view what,
                                     std::span<const TableReport> tables) const {
    const auto place = [tables](TermId id) {
      return fmt::format("{}, line {}", tables[bits_of(id) >> kLineBits].name,
                         bits_of(id) & ((std::uint64_t{1} << kLineBits) - 1));
    };
    const std::string others =
        count == 1 ? "" : fmt::format(" ({} rows repeat an id)", support::group_digits(count));
    return fmt::format("{}: this row has the id of {} at {}{}", place(first.first), what,
                       place(first.second), others);
  }

  std::uint64_t count = 0;
  std::pair<TermId, TermId> first;
};

}  // namespace

RowId RowId::of_node(std::string_view id) noexcept {
  return {hash_of(id), rdf_store::term_hash(id), 0};
}

RowId RowId::of_edge(std::string_view id, std::string_view from, std::string_view type,
                     std::string_view to) noexcept {
  RowId row = of_node(id);
  row.triple = (hash_of(from) * 31 + hash_of(type)) * 31 + hash_of(to);
  row.triple |= 1U << kSpareBits;
  return row;
}

void RepeatedIds::add(const RowId& id, std::size_t table, std::size_t line) {
  // A longer run would hold up the other threads while it is sorted, and sort no quicker.
  constexpr std::size_t kLongestRun = 256 * 1024;
  pending_.push_back({TermId{id.high >> kSpareBits}, TermId{id.low >> kSpareBits},
                      TermId{id.triple >> kSpareBits}, TermId{table << kLineBits | line}});
  if (pending_.size() >=
      std::clamp<std::size_t>(job_.memory() / 32 / sizeof(Tuple), 1024, kLongestRun))
    spill();
}

void RepeatedIds::spill() {
  if (!runs_) runs_.emplace(job_);
  std::sort(pending_.begin(), pending_.end());
  runs_->add(pending_, {0, 1, 2, 3});
  pending_.clear();
}

std::vector<std::string> RepeatedIds::finish(std::span<const TableReport> tables) {
  if (!runs_ && pending_.empty()) return {};
  spill();
  Repeats nodes;
  Repeats edges;
  Repeats clashes;
  Tuple before{};
  runs_->drain(job_.memory() / 16, [&](std::span<const Tuple> rows) {
    job_.advance(0);
    for (const Tuple& row : rows) {
      if (row[0] == before[0] && row[1] == before[1]) {
        (row[2] != before[2] ? clashes : row[2] == TermId{} ? nodes : edges).add(row[3], before[3]);
      }
      before = row;
    }
  });
  if (clashes.count > 0) {
    throw support::InputError(
        clashes.describe("another edge", tables) +
        "\n  give each edge of the load an id of its own, or keep the ids only "
        "as properties with --no-edge-ids");
  }
  std::vector<std::string> warnings;
  if (nodes.count > 0) {
    const bool has_spaces = tables[bits_of(nodes.first.first) >> kLineBits].may_have_id_spaces;
    warnings.push_back(nodes.describe("the node", tables) +
                       ", so they are one node; to keep them apart, give them " +
                       (has_spaces ? "id spaces, as in id:ID(person)" : "ids of their own"));
  }
  if (edges.count > 0) {
    warnings.push_back(edges.describe("the edge", tables) +
                       ", so they are one edge; --no-edge-ids keeps them apart");
  }
  return warnings;
}

}  // namespace pathfinder::loader
