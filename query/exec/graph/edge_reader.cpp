#include "query/exec/graph/edge_reader.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "query/exec/matching/cursor_memory.hpp"
#include "query/property_graph/property_graph.hpp"
#include "rdf_store/node_test.hpp"

namespace pathfinder::query::exec {
namespace {

/// To copy a row of so many edges from the arrays takes about as long as a seek.
constexpr std::uint64_t kLongRow = 4096;
constexpr std::uint64_t kSeeksBetweenLooks = 256;

}  // namespace

EdgeReader::EdgeReader(ThreadContext& context, const rdf_store::EdgeSet& set)
    : context_(context),
      set_(set),
      held_(context.budget, kCursorBytes),
      reader_(context.snapshot, set, context.budget, context.cancellation),
      targets_(&context.budget),
      types_(&context.budget),
      reifiers_(&context.budget),
      records_(&context.budget) {}

void EdgeReader::prefetch(std::span<const TermId> sources) const noexcept {
  const std::optional<rdf_store::PlainRows> rows = reader_.plain_rows();
  if (!rows) return;
  for (const TermId source : sources) {
    const std::span<const std::uint32_t> row = rows->of(bits_of(source));
    __builtin_prefetch(row.data());
    if (rows->record_width != 0) __builtin_prefetch(rows->records_of(row));
  }
}

rdf_store::Edges EdgeReader::from(TermId source) {
  if (source != source_in_hand_) in_hand_ = reader_.edges(source);
  source_in_hand_ = source;
  return in_hand_;
}

void EdgeReader::degrees(std::span<const TermId> sources, std::span<std::uint64_t> out) {
  source_in_hand_ = kNoTerm;
  in_hand_ = {};
  reader_.degrees(sources, out);
}

rdf_store::Edges EdgeReader::between(TermId source, TermId target) {
  targets_.clear();
  types_.clear();
  records_.clear();
  if (source == source_in_hand_ || has_short_row(source)) {
    from(source);
    pick_from_row(target);
  } else {
    seek_between(source, target);
  }
  return {targets_, types_, records_};
}

bool EdgeReader::has_short_row(TermId source) {
  if (!on_arrays() && ++seeks_ % kSeeksBetweenLooks == 0) reader_.expect(seeks_);
  if (!on_arrays()) return false;
  std::uint64_t degree = 0;
  degrees({&source, 1}, {&degree, 1});
  return degree < kLongRow;
}

void EdgeReader::pick_from_row(TermId target) {
  const auto& [nodes, types, records, has_more, lasts] = in_hand_;
  const std::size_t width = set_.record_width();
  const bool is_sorted = types.empty();
  std::size_t i = is_sorted ? std::ranges::lower_bound(nodes, target) - nodes.begin() : 0;
  for (; i < nodes.size() && (!is_sorted || nodes[i] == target); ++i) {
    if (nodes[i] != target) continue;
    targets_.push_back(target);
    if (!is_sorted) types_.push_back(types[i]);
    const auto record = records.subspan(i * width, width);
    records_.insert(records_.end(), record.begin(), record.end());
  }
}

void EdgeReader::seek_between(TermId source, TermId target) {
  if (!by_ends_) {
    held_.grow(3 * kCursorBytes);
    by_ends_.emplace(context_.snapshot, rdf_store::Permutation::kOsp, set_.graphs,
                     rdf_store::Graphs::kMerged, &context_.cancellation);
    if (set_.reifiers) record_finder_.emplace(context_.snapshot, set_, context_.cancellation);
  }
  const bool is_forward = set_.direction == rdf_store::Direction::kForward;
  by_ends_->seek({is_forward ? target : source, is_forward ? source : target});
  reifiers_.clear();
  rdf_store::NodeTest& test = context_.environment.property_graph()->node_test();
  for (auto tuples = by_ends_->next(); !tuples.empty(); tuples = by_ends_->next()) {
    context_.cancellation.check();
    for (const rdf_store::Tuple& tuple : tuples) {
      const TermId type = tuple[2];
      if (!set_.takes(type) || !test.is_edge(tuple[1], type, tuple[0])) continue;
      if (record_finder_) record_finder_->find_reifiers(source, type, target, reifiers_);
      if (reifiers_.size() == types_.size()) reifiers_.push_back(kNoTerm);
      types_.resize(reifiers_.size(), type);
    }
  }
  targets_.resize(types_.size(), target);
  const std::size_t width = set_.record_width();
  records_.resize(types_.size() * width);
  for (std::size_t i = 0; record_finder_ && i < reifiers_.size(); ++i) {
    context_.cancellation.check();
    record_finder_->write_record(reifiers_[i], std::span(records_).subspan(i * width, width));
  }
}

}  // namespace pathfinder::query::exec
