#include "rdf_store/adjacency/adjacency_cache.hpp"

#include <algorithm>
#include <chrono>
#include <iterator>

#include "rdf_store/adjacency/catalogue.hpp"
#include "rdf_store/adjacency/csr.hpp"
#include "rdf_store/adjacency/edge_records.hpp"
#include "rdf_store/kind_reader.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/state.hpp"
#include "rdf_store/tables/tuple_cursor.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {
namespace {

/// Queries can name any number of edge sets, most of which never earn arrays.
constexpr std::size_t kMostEntries = 4096;

/// A build that costs no more seeks than this is over in about the time that a thread takes to
/// start.
constexpr std::uint64_t kBriefBuild = 64;
constexpr std::chrono::milliseconds kCancellationPoll{4};

/// Verifying so much of a file costs what one seek does.
constexpr std::uint64_t kFileBytesPerSeek = 64 * support::kKibibyte;

/// Appends the nodes that gain or lose an edge if the subject of one of the quads has become a
/// reifier, or has stopped being one. An edge that `snapshot` lacks is itself among the changes.
void add_neighbours_of_reifiers(std::span<const Quad> changes, const EdgeSet& set,
                                const Snapshot& snapshot, std::vector<TermId>& out) {
  const TermId reifies = reifies_id(snapshot);
  if (reifies == kNoTerm) return;
  const bool is_forward = set.direction == Direction::kForward;
  QuadCursor leaving(snapshot, is_forward ? Permutation::kSpo : Permutation::kOps, set.graphs);
  QuadCursor arriving(snapshot, is_forward ? Permutation::kOps : Permutation::kSpo, set.graphs);
  KindReader kinds(snapshot);
  const auto for_each_neighbour = [&](QuadCursor& cursor, TermId node, const auto& visit) {
    const std::array prefix = {node, set.predicate};
    cursor.seek(std::span(prefix).first(set.predicate == kAnyPredicate ? 1 : 2));
    for_each_tuple(cursor, [&](const Tuple& tuple) {
      if (kinds.of(tuple[2]) == TermKind::kResource) visit(tuple[2]);
    });
  };
  for (const Quad& quad : changes) {
    if (quad.predicate != reifies) continue;
    for_each_neighbour(leaving, quad.subject, [&](TermId) { out.push_back(quad.subject); });
    for_each_neighbour(arriving, quad.subject, [&](TermId source) { out.push_back(source); });
  }
}

/// The nodes whose rows depend on the quads, sorted. `snapshot` is the version after the changes: a
/// reifier that has left a triple on the way is among them.
std::vector<TermId> sources_of(std::span<const Quad> changes, const EdgeSet& set,
                               const Snapshot& snapshot,
                               const support::Cancellation& cancellation) {
  std::vector<TermId> sources;
  std::optional<EdgeRecords> records;
  if (set.reifiers && !changes.empty()) records.emplace(snapshot, set, cancellation);
  std::optional<KindReader> kinds;
  if (set.between_nodes && !changes.empty()) {
    kinds.emplace(snapshot);
    add_neighbours_of_reifiers(changes, set, snapshot, sources);
  }
  for (const Quad& quad : changes) {
    if (set.takes(quad.predicate) && (!kinds || kinds->of(quad.object) == TermKind::kResource))
      sources.push_back(set.direction == Direction::kForward ? quad.subject : quad.object);
    if (records) records->find_sources(quad, sources);
  }
  std::sort(sources.begin(), sources.end());
  sources.erase(std::unique(sources.begin(), sources.end()), sources.end());
  return sources;
}

}  // namespace

AdjacencyCache::~AdjacencyCache() {
  closing_.cancel();
  for (const std::future<void>& builder : builders_) builder.wait();
}

void AdjacencyCache::record(std::uint64_t version, std::optional<std::span<const Quad>> changed) {
  const std::lock_guard lock(mutex_);
  log_.record(version, changed);
}

std::shared_ptr<AdjacencyCache::Entry> AdjacencyCache::entry(const Snapshot& snapshot,
                                                             EdgeSet set) {
  if (!snapshot.state().committed) return std::make_shared<Entry>(std::move(set));
  const std::lock_guard lock(mutex_);
  if (const auto found = entries_.find(set); found != entries_.end()) return found->second;
  if (entries_.size() >= kMostEntries + 2 * busy_entries_) forget_idle_entries();
  auto entry = std::make_shared<Entry>(set);
  entries_.emplace(std::move(set), entry);
  return entry;
}

/// Forgets the half of them that is cheapest to get back.
void AdjacencyCache::forget_idle_entries() {
  std::vector<std::pair<std::size_t, const EdgeSet*>> idle;
  for (const auto& [set, entry] : entries_) {
    if (entry.use_count() > 1) continue;
    idle.emplace_back(entry->arrays_ ? entry->arrays_->csr->bytes() : 0, &set);
  }
  busy_entries_ = entries_.size() - idle.size();
  std::sort(idle.begin(), idle.end());
  idle.resize(idle.size() / 2);
  for (const auto& [bytes, set] : idle) entries_.erase(entries_.find(*set));
}

std::optional<Arrays> AdjacencyCache::find(Entry& entry, const Snapshot& snapshot) {
  const std::uint64_t version = snapshot.version();
  const std::lock_guard lock(mutex_);
  if (entry.arrays_ && entry.arrays_->csr->has_lost_its_file()) entry.arrays_.reset();
  if (!entry.arrays_) return {};
  entry.last_use_ = ++clock_;
  if (version < entry.arrays_->oldest) return widen(*entry.arrays_, entry.set_, snapshot);
  if (version > entry.arrays_->newest) entry.arrays_ = widen(*entry.arrays_, entry.set_, snapshot);
  return entry.arrays_;
}

std::optional<Arrays> AdjacencyCache::widen(Arrays arrays, const EdgeSet& set,
                                            const Snapshot& snapshot) const {
  const std::uint64_t version = snapshot.version();
  // An older snapshot may lack the triple terms that tell which rows have changed.
  if ((set.reifiers || set.between_nodes) && version < arrays.oldest) return {};
  const std::optional<std::vector<Quad>> changes = version < arrays.oldest
                                                       ? log_.changes(set, version, arrays.oldest)
                                                       : log_.changes(set, arrays.newest, version);
  if (!changes) return {};
  const std::vector<TermId> more = sources_of(*changes, set, snapshot, closing_);
  if (!more.empty()) {
    std::vector<TermId> all;
    std::set_union(arrays.changed->begin(), arrays.changed->end(), more.begin(), more.end(),
                   std::back_inserter(all));
    if (all.size() > most_changed_nodes(arrays.csr->rows())) return {};
    arrays.changed = std::make_shared<const std::vector<TermId>>(std::move(all));
  }
  arrays.oldest = std::min(arrays.oldest, version);
  arrays.newest = std::max(arrays.newest, version);
  return arrays;
}

AdjacencyCache::Plan AdjacencyCache::plan_for(const Entry& entry, const Snapshot& snapshot) {
  const std::optional<StoredArrays> stored = Catalogue(snapshot.state().view).find(entry.set_);
  if (stored && stored->file.number != entry.unusable_file_)
    return {stored->file.bytes, stored->file.bytes / kFileBytesPerSeek, true};
  const Csr::Forecast forecast(snapshot, entry.set_);
  return {forecast.bytes, forecast.cost_in_seeks, false};
}

std::optional<std::uint64_t> AdjacencyCache::break_even(const Entry& entry,
                                                        const Snapshot& snapshot) const {
  const Plan plan = plan_for(entry, snapshot);
  if (plan.bytes >= budget_.limit()) return {};
  return seeks_before_arrays_.value_or(plan.cost_in_seeks);
}

void AdjacencyCache::start_build(const std::shared_ptr<Entry>& entry, const Snapshot& snapshot,
                                 const support::Cancellation& cancellation) {
  const Plan plan = plan_for(*entry, snapshot);
  if (!begin_build(*entry, plan.bytes)) return;
  if (plan.cost_in_seeks <= kBriefBuild || !snapshot.state().committed) {
    return build(*entry, snapshot, cancellation);
  }
  try {
    build_apart(entry, snapshot);
  } catch (const std::exception&) {  // no thread is to be had, and seeks will do
    end_build(*entry, std::nullopt);
  }
}

void AdjacencyCache::build_apart(const std::shared_ptr<Entry>& entry, const Snapshot& snapshot) {
  // The thread must not keep the store open. It need not, as the store waits for it in closing.
  auto state = std::make_unique<SnapshotState>(snapshot.state());
  state->resources = std::shared_ptr<Resources>(std::shared_ptr<void>(), state->resources.get());
  // A failure stays in the future. A query meets the damage itself if it reads those blocks.
  auto work = [this, held = entry, state = std::move(state)]() mutable {
    const std::shared_ptr<Entry> built = std::move(held);
    build(*built, Snapshot(std::move(state)), closing_);
  };
  const std::lock_guard lock(mutex_);
  std::erase_if(builders_, [](const std::future<void>& builder) {
    return builder.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  });
  builders_.reserve(builders_.size() + 1);
  builders_.push_back(std::async(std::launch::async, std::move(work)));
}

void AdjacencyCache::await_build(const Entry& entry, const support::Cancellation& cancellation) {
  const auto has_ended = [&] {
    std::unique_lock lock(mutex_);
    return build_ended_.wait_for(lock, kCancellationPoll, [&] { return !entry.building_; });
  };
  do {
    cancellation.check();
  } while (!has_ended());
}

void AdjacencyCache::build(Entry& entry, const Snapshot& snapshot,
                           const support::Cancellation& cancellation) {
  std::optional<Arrays> built;
  try {
    built = plan_for(entry, snapshot).is_stored
                ? map(entry, snapshot, cancellation)
                : Arrays{std::make_shared<const Csr>(snapshot, entry.set_, budget_, cancellation),
                         std::make_shared<const std::vector<TermId>>(), snapshot.version(),
                         snapshot.version()};
  } catch (const support::LimitError& error) {
    end_build(entry, std::nullopt);
    if (error.resource() != support::LimitError::Resource::kMemory) throw;
    return;  // the forecast was low, or another build took the room
  } catch (...) {
    end_build(entry, std::nullopt);
    throw;
  }
  end_build(entry, std::move(built));
}

std::optional<Arrays> AdjacencyCache::map(Entry& entry, const Snapshot& snapshot,
                                          const support::Cancellation& cancellation) {
  const SnapshotState& state = snapshot.state();
  const StoredArrays stored = Catalogue(state.view).find(entry.set_).value();
  std::shared_ptr<const ArrayFile> file;
  try {
    if (auto mapped =
            MappedFile::open_if_there(state.resources->folder.path() + '/' + stored.file.name()))
      file = ArrayFile::verify(std::move(mapped), stored.file, cancellation);
  } catch (const support::StorageError&) {
    // The permutations have the same edges, and `check` reports the file.
  }
  if (!file) {
    entry.unusable_file_ = stored.file.number;
    return {};
  }
  return Arrays{std::make_shared<const Csr>(std::move(file), budget_),
                std::make_shared<const std::vector<TermId>>(stored.changed_nodes(state.view)),
                snapshot.version(), snapshot.version()};
}

bool AdjacencyCache::begin_build(Entry& entry, std::size_t bytes) {
  const std::lock_guard lock(mutex_);
  entry.seeks = 0;  // an attempt that fails must be earned again
  if (entry.building_ || !make_room(bytes)) return false;
  entry.building_ = true;
  return true;
}

void AdjacencyCache::end_build(Entry& entry, std::optional<Arrays> built) {
  const std::lock_guard lock(mutex_);
  entry.building_ = false;
  entry.seeks = 0;
  build_ended_.notify_all();
  entry.last_use_ = ++clock_;
  if (built && (!entry.arrays_ || entry.arrays_->newest <= built->newest)) {
    entry.arrays_ = std::move(built);
  }
}

/// Drops the least lately used of the arrays that no query holds, if that makes enough room.
bool AdjacencyCache::make_room(std::size_t bytes) {
  if (budget_.available() >= bytes) return true;
  std::vector<std::pair<std::uint64_t, Entry*>> idle;
  std::size_t room = budget_.available();
  for (const auto& [set, entry] : entries_) {
    if (!entry->arrays_ || entry->arrays_->csr.use_count() > 1) continue;
    idle.emplace_back(entry->last_use_, entry.get());
    room += entry->arrays_->csr->bytes();
  }
  if (room < bytes) return false;
  std::sort(idle.begin(), idle.end());
  for (const auto& [last_use, entry] : idle) {
    if (budget_.available() >= bytes) break;
    entry->arrays_.reset();
  }
  return true;
}

}  // namespace pathfinder::rdf_store
