#include "rdf_store/adjacency/change_log.hpp"

#include <algorithm>

namespace pathfinder::rdf_store {
namespace {

constexpr std::size_t kMostEntries = 65'536;

}  // namespace

void ChangeLog::record(std::uint64_t version, std::optional<std::span<const Quad>> changed) {
  if (!changed || changed->size() > kMostEntries) {
    entries_.clear();
    complete_after_ = version;
    return;
  }
  for (const Quad& quad : *changed) entries_.push_back({version, quad});
  for (; entries_.size() > kMostEntries; entries_.pop_front()) {
    complete_after_ = entries_.front().version;
  }
}

std::optional<std::vector<Quad>> ChangeLog::changes(const EdgeSet& set, std::uint64_t older,
                                                    std::uint64_t newer) const {
  if (older < complete_after_) return {};
  std::vector<Quad> quads;
  auto entry = std::partition_point(entries_.begin(), entries_.end(),
                                    [older](const Entry& each) { return each.version <= older; });
  for (; entry != entries_.end() && entry->version <= newer; ++entry) {
    const Quad& quad = entry->quad;
    const bool may_bear = set.reifiers || set.between_nodes || set.takes(quad.predicate);
    if (may_bear && set.graphs.contains(quad.graph)) {
      quads.push_back(quad);
    }
  }
  return quads;
}

}  // namespace pathfinder::rdf_store
