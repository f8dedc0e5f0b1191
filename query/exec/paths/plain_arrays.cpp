#include "query/exec/paths/plain_arrays.hpp"

#include "support/check.hpp"

namespace pathfinder::query::exec {

using pathmodes::NodeId;
using rdf_store::RowNumbers;

PlainArrays::PlainArrays(const rdf_store::PlainRows& rows, std::pmr::memory_resource& memory)
    : numbers_(rows.numbers), starts_(rows.starts), changed_(&memory) {
  for (const rdf_store::TermId node : rows.changed) changed_.push_back(rdf_store::bits_of(node));
  targets = rows.nodes;
  node_bound = rows.node_bound;
  records = {rows.records, rows.record_width};
  stale = changed_;
}

// Each loop starts the loads that the next needs. None branches on whether a node has a row, as
// that is hard to predict: one with no row gets the empty range before the first.
void PlainArrays::find(std::span<const NodeId> nodes, std::span<Range> out) const noexcept {
  PATHFINDER_CHECK(nodes.size() <= out.size());
  const RowNumbers numbers = numbers_;
  const std::uint32_t* const starts = starts_.data();
  if (!numbers.words.empty()) {
    for (const NodeId node : nodes) {
      if (node < numbers.bound) __builtin_prefetch(&numbers.words[node / RowNumbers::kIdsPerWord]);
    }
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const auto [before, has_row] =
        nodes[i] < numbers.bound ? numbers.rank(nodes[i]) : RowNumbers::Rank{0, false};
    const auto rows = static_cast<std::uint32_t>(has_row);
    const auto first = static_cast<std::uint32_t>(before) * rows;
    out[i] = {first, first + rows};
    __builtin_prefetch(starts + first);
  }
  for (Range& range : out.first(nodes.size())) {
    range = {starts[range.begin], starts[range.end]};
    __builtin_prefetch(targets.data() + range.begin);
    __builtin_prefetch(targets.data() + range.end);
  }
}

}  // namespace pathfinder::query::exec
