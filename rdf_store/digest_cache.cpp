#include "rdf_store/digest_cache.hpp"

#include "rdf_store/edge_set.hpp"

namespace pathfinder::rdf_store {
namespace {

/// There is at most one digest of a kind for each predicate or set of graphs.
constexpr std::size_t kMostEntries = 16'384;

}  // namespace

DatedDigest DigestSlot::Entry::held() {
  const std::lock_guard lock(mutex_);
  return held_;
}

void DigestSlot::Entry::offer(const DatedDigest& dated) {
  const std::lock_guard lock(mutex_);
  if (held_.newest <= dated.newest) held_ = dated;
}

void DigestCache::record(std::uint64_t version, std::optional<std::span<const Quad>> changed) {
  const std::lock_guard lock(mutex_);
  log_.record(version, entries_.empty() ? std::nullopt : changed);
}

std::optional<std::vector<Quad>> DigestCache::changes(std::uint64_t older, std::uint64_t newer) {
  const std::lock_guard lock(mutex_);
  return log_.changes({GraphSet::everything()}, older, newer);
}

std::shared_ptr<DigestSlot::Entry> DigestCache::entry(const DigestKey& key) {
  const std::lock_guard lock(mutex_);
  if (const auto found = entries_.find(key); found != entries_.end()) return found->second;
  if (entries_.size() >= kMostEntries) entries_.clear();
  return entries_.emplace(key, std::make_shared<DigestSlot::Entry>()).first->second;
}

}  // namespace pathfinder::rdf_store
