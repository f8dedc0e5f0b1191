#include "pathmodes/walks/row_scanner.hpp"

#include <algorithm>
#include <limits>

#include "support/check.hpp"

namespace pathfinder::pathmodes {
namespace {

using Range = RowArrays::Range;

// A longer row is left to the search, which can stop between two of them.
constexpr std::uint32_t kLongestRow = 1024;

bool is_long(Range range) noexcept { return range.end - range.begin > kLongestRow; }

}  // namespace

RowScanner::RowScanner(std::pmr::memory_resource& memory)
    : ranges_(&memory), row_at_(&memory), hits_(&memory), walks_(&memory), pieces_(&memory) {}

void RowScanner::scan_top_down(std::span<const WalkDag::Visit> visits, Index first,
                               std::span<const Input> inputs) {
  PATHFINDER_CHECK(visits.size() <= kMostNodes);
  std::array<NodeId, kMostNodes> nodes;
  while (!inputs.empty()) {
    const State state = inputs.front().from;
    std::size_t transitions = 1;
    while (transitions < inputs.size() && inputs[transitions].from == state) ++transitions;
    std::size_t size = 0;
    for (std::size_t i = 0; i < visits.size(); ++i) {
      nodes[size] = visits[i].node;
      tags_[size] = first + static_cast<Index>(i);
      size += visits[i].state == state ? 1 : 0;
    }
    find_rows(std::span(nodes).first(size), inputs.first(transitions));
    for (std::size_t i = 0; i < transitions; ++i) {
      const Input& input = inputs[i];
      const auto ranges = std::span(ranges_[i]).first(size);
      add_piece(&input, keep_edges(*input.rows, ranges, input.full->view(), false).size());
    }
    inputs = inputs.subspan(transitions);
  }
}

void RowScanner::scan_bottom_up(std::span<const NodeId> nodes, const Input& input,
                                const BottomUp& level, bool one_is_enough) {
  PATHFINDER_CHECK(nodes.size() <= kMostNodes);
  for (std::size_t i = 0; i < nodes.size(); ++i) tags_[i] = static_cast<Index>(i);
  find_rows(nodes, {&input, 1});
  if (level.tag() == BottomUp::Tag::kWalks)
    return add_piece(&input, sum_walks(nodes, *input.rows, level.tags().view()), true);

  const auto ranges = std::span(ranges_.front()).first(nodes.size());
  const NodeSet::View frontier = level.frontier().view();
  const std::span<Hit> hits = one_is_enough ? keep_first_edges(*input.rows, ranges, frontier)
                                            : keep_edges(*input.rows, ranges, frontier, true);
  // So far a hit leads from a node to its parent. Turn it round.
  const bool has_visits = level.tag() == BottomUp::Tag::kVisit;
  for (Hit& hit : hits)
    hit = {nodes[hit.from], has_visits ? level.tags().at(hit.node) : kNone, hit.edge};
  add_piece(&input, hits.size());
}

// Fills `ranges_`. A node that is left to the search gets a piece of its own, and empty ranges.
void RowScanner::find_rows(std::span<const NodeId> nodes, std::span<const Input> inputs) {
  if (ranges_.size() < inputs.size()) ranges_.resize(inputs.size());
  bool may_leave_any = false;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    inputs[i].rows->find(nodes, ranges_[i]);
    may_leave_any = may_leave_any || !inputs[i].rows->stale.empty() ||
                    std::any_of(ranges_[i].begin(), ranges_[i].begin() + nodes.size(), is_long);
  }
  work_ += nodes.size() * inputs.size() * Product::kWorkPerRow;
  for (std::size_t row = 0; may_leave_any && row < nodes.size(); ++row) {
    bool is_left = false;
    for (std::size_t i = 0; i < inputs.size() && !is_left; ++i) {
      const std::span<const NodeId> stale = inputs[i].rows->stale;
      is_left =
          is_long(ranges_[i][row]) || std::binary_search(stale.begin(), stale.end(), nodes[row]);
    }
    if (!is_left) continue;
    for (Ranges& ranges : ranges_) ranges[row] = {};
    *make_room(1) = {nodes[row], tags_[row], 0};
    add_piece(nullptr, 1);
  }
}

// The edges whose targets are `members` of the set, or are not.
std::span<RowScanner::Hit> RowScanner::keep_edges(const RowArrays& rows,
                                                  std::span<const Range> ranges, NodeSet::View set,
                                                  bool members) {
  static_assert(kMostNodes - 1 <= std::numeric_limits<std::uint8_t>::max());
  std::uint32_t edges = 0;
  for (const Range range : ranges) edges += range.end - range.begin;
  work_ += edges;

  // Lay the rows end to end, and note where each starts. A row overwrites the empty ones before it.
  row_at_.assign(edges + 1, 0);
  std::uint8_t* const row_at = row_at_.data();
  std::array<std::uint32_t, kMostNodes> shifts;  // from a place in that list to one in the arrays
  for (std::uint32_t row = 0, place = 0; row < ranges.size(); ++row) {
    row_at[place] = static_cast<std::uint8_t>(row);
    shifts[row] = ranges[row].begin - place;
    place += ranges[row].end - ranges[row].begin;
  }

  const std::uint32_t* const targets = rows.targets.data();
  Hit* const hits = make_room(edges);
  std::size_t size = 0;
  for (std::uint32_t place = 0, row = 0; place < edges; ++place) {
    row = std::max<std::uint32_t>(row, row_at[place]);
    const std::uint32_t edge = place + shifts[row];
    const NodeId target = targets[edge];
    hits[size] = {target, tags_[row], edge};
    size += static_cast<std::size_t>(set.contains(target) == members);
  }
  return {hits, size};
}

// The first edge of each row whose target is in the set.
std::span<RowScanner::Hit> RowScanner::keep_first_edges(const RowArrays& rows,
                                                        std::span<const Range> ranges,
                                                        NodeSet::View set) {
  const std::uint32_t* const targets = rows.targets.data();
  Hit* const hits = make_room(ranges.size());
  std::size_t size = 0;
  for (std::size_t row = 0; row < ranges.size(); ++row) {
    const auto [begin, end] = ranges[row];
    std::uint32_t edge = begin;
    while (edge < end && !set.contains(targets[edge])) ++edge;
    if (edge < end) hits[size++] = {targets[edge], tags_[row], edge};
    work_ += edge - begin;
  }
  return {hits, size};
}

// Makes one hit for each node that has a parent, with the walks to all of those. Returns how many.
std::size_t RowScanner::sum_walks(std::span<const NodeId> nodes, const RowArrays& rows,
                                  NodeMap<Index>::View walks) {
  const std::uint32_t* const targets = rows.targets.data();
  Hit* const hits = make_room(nodes.size());
  if (walks_.size() < hit_count_ + nodes.size()) walks_.resize(hit_count_ + nodes.size());
  std::uint64_t* const sums = walks_.data() + hit_count_;
  std::size_t size = 0;
  for (std::size_t row = 0; row < nodes.size(); ++row) {
    const auto [begin, end] = ranges_.front()[row];
    std::uint64_t sum = 0;
    for (std::uint32_t edge = begin; edge < end; ++edge) sum += walks.value_or_zero(targets[edge]);
    hits[size] = {nodes[row], kNone, begin};
    sums[size] = sum;
    size += static_cast<std::size_t>(sum != 0);
    work_ += end - begin;
  }
  return size;
}

RowScanner::Hit* RowScanner::make_room(std::size_t hits) {
  if (hits_.size() < hit_count_ + hits) hits_.resize(hit_count_ + hits);
  return hits_.data() + hit_count_;
}

void RowScanner::add_piece(const Input* input, std::size_t size, bool is_summed) {
  if (size == 0) return;
  pieces_.push_back({input, hit_count_, size, is_summed});
  hit_count_ += size;
}

RowScanner::Piece RowScanner::piece(std::size_t index) const noexcept {
  const auto [input, first, size, is_summed] = pieces_[index];
  Piece piece{input, std::span(hits_).subspan(first, size), {}};
  if (is_summed) piece.walks = std::span(walks_).subspan(first, size);
  return piece;
}

void RowScanner::clear() noexcept {
  pieces_.clear();
  hit_count_ = 0;
  work_ = 0;
}

}  // namespace pathfinder::pathmodes
