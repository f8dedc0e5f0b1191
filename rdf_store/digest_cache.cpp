#include "rdf_store/digest_cache.hpp"

#include "rdf_store/edge_set.hpp"

namespace pathfinder::rdf_store {
namespace {

/// There is at most one digest of a kind for each predicate or set of graphs.
constexpr std::size_t kMostEntries = 16'384;
constexpr std::size_t kMostNamedEntries = 1024;

std::size_t bytes_of(DigestSlot::Entry& entry) {
  const DatedDigest held = entry.held();
  return held.digest ? held.digest->bytes() : 0;
}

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
  log_.record(version, entries_.empty() && named_.empty() ? std::nullopt : changed);
}

std::optional<std::vector<Quad>> DigestCache::changes(std::uint64_t older, std::uint64_t newer) {
  const std::lock_guard lock(mutex_);
  return log_.changes({GraphSet::everything()}, older, newer);
}

std::shared_ptr<DigestSlot::Entry> DigestCache::entry(const DigestKey& key) {
  const std::lock_guard lock(mutex_);
  Entries& entries = key.name.empty() ? entries_ : named_;
  if (!entries.contains(key)) {
    if (entries_.size() >= kMostEntries) entries_.clear();
    if (named_.size() >= kMostNamedEntries)
      std::erase_if(named_, [](const auto& each) { return bytes_of(*each.second) == 0; });
    if (named_.size() >= kMostNamedEntries) named_.clear();
    entries.emplace(key, std::make_shared<DigestSlot::Entry>());
  }
  const std::shared_ptr<DigestSlot::Entry>& entry = entries.at(key);
  entry->last_use = ++clock_;
  return entry;
}

bool DigestCache::make_room(const support::MemoryBudget& memory, std::size_t bytes) {
  const std::lock_guard lock(mutex_);
  std::map<std::uint64_t, Entries::iterator> idle;
  std::size_t room = memory.available();
  for (auto each = named_.begin(); each != named_.end(); ++each) {
    const std::size_t held = each->second.use_count() == 1 ? bytes_of(*each->second) : 0;
    if (held != 0) idle.emplace(each->second->last_use, each);
    room += held;
  }
  if (room < bytes) return false;
  for (auto oldest = idle.begin(); oldest != idle.end() && memory.available() < bytes; ++oldest)
    named_.erase(oldest->second);
  return true;
}

}  // namespace pathfinder::rdf_store
