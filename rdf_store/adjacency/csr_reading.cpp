#include <array>

#include "rdf_store/adjacency/array_file.hpp"
#include "rdf_store/adjacency/csr.hpp"
#include "support/check.hpp"

namespace pathfinder::rdf_store {
namespace {

/// A row of up to so many edges is copied as if it had that many. The lengths of rows are as good
/// as random, so a loop over each would end in a mispredicted branch.
constexpr std::size_t kShortRow = 4;

}  // namespace

std::span<const std::uint32_t> Csr::starts() const noexcept {
  return file_ ? file_->rows().starts : starts_;
}

std::span<const std::uint32_t> Csr::narrow_nodes() const noexcept {
  return file_ ? file_->rows().nodes : narrow_nodes_;
}

bool Csr::has_lost_its_file() const noexcept { return file_ && file_->has_changed(); }

Csr::Row Csr::row_of(TermId node) const noexcept {
  if (is_numbered(node)) {
    const std::uint64_t row = numbers_.of(bits_of(node));
    return row == RowNumbers::kNoRow ? Row{} : Row{starts()[row], starts()[row + 1]};
  }
  const auto found = hashed_.find(node);
  return found == hashed_.end() ? Row{} : found->second;
}

Edges Csr::edges(TermId node, std::pmr::vector<TermId>& buffer) const {
  const Row row = row_of(node);
  const std::size_t size = row.end - row.begin;
  Edges edges{
      .records = std::span(records_).subspan(row.begin * record_width_, size * record_width_),
      .lasts = true};
  if (!predicates_.empty()) edges.predicates = std::span(predicates_).subspan(row.begin, size);
  if (!wide_nodes_.empty()) {
    edges.nodes = std::span(wide_nodes_).subspan(row.begin, size);
    return edges;
  }
  if (buffer.size() < size) buffer.resize(size);
  const std::span<const std::uint32_t> narrow = narrow_nodes().subspan(row.begin, size);
  for (std::size_t i = 0; i < size; ++i) buffer[i] = TermId{narrow[i]};
  edges.nodes = std::span(buffer).first(size);
  return edges;
}

std::optional<PlainRows> Csr::plain_rows() const noexcept {
  if (!hashed_.empty() || !wide_nodes_.empty()) return {};
  return PlainRows{
      numbers_,        starts(),
      narrow_nodes(),  {},
      records_.data(), record_width_,
      node_bound_,     {stream_keys_, stream_sources_, stream_targets_, stream_places_}};
}

void Csr::find_rows(std::span<const TermId> nodes, std::span<Row> out) const noexcept {
  PATHFINDER_CHECK(nodes.size() <= out.size());
  if (!numbers_.words.empty()) {
    for (const TermId node : nodes) {
      if (is_numbered(node))
        __builtin_prefetch(&numbers_.words[bits_of(node) / RowNumbers::kIdsPerWord]);
    }
  }
  const std::span<const std::uint32_t> row_starts = starts();
  std::array<RowNumbers::Rank, kMostNodes> ranks;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (!is_numbered(nodes[i])) continue;
    ranks[i] = numbers_.rank(bits_of(nodes[i]));
    __builtin_prefetch(&row_starts[ranks[i].rows_before]);
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (is_numbered(nodes[i])) {
      // With no row this is an empty one, so there is no branch to mispredict.
      const auto [before, has_row] = ranks[i];
      out[i] = {row_starts[before], row_starts[before + (has_row ? 1 : 0)]};
    } else {
      out[i] = i > 0 && nodes[i] == nodes[i - 1] ? out[i - 1] : row_of(nodes[i]);
    }
  }
}

template <typename Node>
std::size_t Csr::copy_rows(std::span<const Node> neighbours, std::span<const Row> found,
                           AdjacencyReader::Position& position, std::span<std::uint32_t> rows,
                           std::span<TermId> targets) noexcept {
  for (const Row row : found) __builtin_prefetch(neighbours.data() + row.begin);
  AdjacencyReader::Position at = position;  // a copy, to stay in registers
  std::size_t written = 0;
  for (const Row row : found) {
    const std::size_t size = row.end - row.begin;
    if (size <= kShortRow && at.edge == 0 && written + kShortRow < targets.size() &&
        row.begin + kShortRow <= neighbours.size()) {
      for (std::size_t i = 0; i < kShortRow; ++i) {
        rows[written + i] = static_cast<std::uint32_t>(at.row);
        targets[written + i] = TermId{neighbours[row.begin + i]};
      }
      written += size;
      ++at.row;
    } else {
      written += copy_row(neighbours.subspan(row.begin, size), at, rows.subspan(written),
                          targets.subspan(written));
      if (written == targets.size()) break;
    }
  }
  position = at;
  return written;
}

std::size_t Csr::follow(std::span<const TermId> nodes, AdjacencyReader::Position& at,
                        std::span<std::uint32_t> rows, std::span<TermId> targets) const noexcept {
  std::array<Row, kMostNodes> room;
  find_rows(nodes.subspan(at.row), room);
  const auto found = std::span(room).first(nodes.size() - at.row);
  return wide_nodes_.empty() ? copy_rows<std::uint32_t>(narrow_nodes(), found, at, rows, targets)
                             : copy_rows<TermId>(wide_nodes_, found, at, rows, targets);
}

void Csr::degrees(std::span<const TermId> nodes, std::span<std::uint64_t> out) const noexcept {
  std::array<Row, kMostNodes> found;
  find_rows(nodes, found);
  for (std::size_t i = 0; i < nodes.size(); ++i) out[i] = found[i].end - found[i].begin;
}

}  // namespace pathfinder::rdf_store
