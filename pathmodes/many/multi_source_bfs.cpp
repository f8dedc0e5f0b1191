#include "pathmodes/many/multi_source_bfs.hpp"

#include <algorithm>
#include <utility>

#include "support/check.hpp"

namespace pathfinder::pathmodes {

template <std::size_t Words>
MultiSourceBfs<Words>::MultiSourceBfs(CompactProduct& graph, std::uint64_t max_length,
                                      bool lists_ends, std::pmr::memory_resource& memory,
                                      SearchContext& context)
    : graph_(graph),
      max_length_(max_length),
      lists_ends_(lists_ends),
      context_(context),
      seen_(&memory),
      arriving_(&memory),
      seen_vertices_(&memory),
      arrivals_(&memory),
      frontier_(&memory),
      frontier_sources_(&memory),
      lists_(memory) {}

template <std::size_t Words>
std::uint64_t MultiSourceBfs<Words>::search(std::span<const NodeId> starts,
                                            std::span<Reach> reaches) {
  PATHFINDER_CHECK(starts.size() <= Set::kCapacity && reaches.size() == starts.size());
  ++context_.counters.lockstep_searches;
  arrivals_.clear();
  for (const NodeId start : starts) arrivals_.push_back(graph_.start_at(start));
  make_room();
  for (std::size_t source = 0; source < starts.size(); ++source)
    arriving_[arrivals_[source]].insert(source);
  is_wide_level_ = false;

  std::uint64_t visits = 0;
  for (std::uint32_t length = 0;; ++length) {
    make_frontier();
    close_level(length, starts, reaches);
    visits += frontier_.size();
    if (frontier_.empty() || length == max_length_) break;
    follow_frontier();
  }
  for (const Vertex vertex : seen_vertices_) seen_[vertex] = {};
  seen_vertices_.clear();
  return visits;
}

template <std::size_t Words>
void MultiSourceBfs<Words>::make_room() {
  for (std::pmr::vector<Set>* const sets : {&seen_, &arriving_}) {
    if (sets->empty()) sets->reserve(with_room_to_grow(graph_.size()));
    sets->resize(graph_.size());
  }
}

template <std::size_t Words>
template <typename Arrive>
void MultiSourceBfs<Words>::for_each_step(Arrive arrive) {
  // Each load is started once the one that it needs has had time to come. Narrow sets are mostly in
  // the cache already.
  constexpr std::size_t kRowsAhead = 12;
  constexpr std::size_t kSetsAhead = 2;
  constexpr std::size_t kMostSets = Words == kNarrowWords ? 0 : 64;
  for (std::size_t i = 0; i < frontier_.size(); ++i) {
    if (i + kRowsAhead < frontier_.size()) {
      graph_.prefetch(frontier_[i + kRowsAhead]);
      const std::span<const Vertex> soon = graph_.successors(frontier_[i + kSetsAhead]);
      for (const Vertex to : soon.first(std::min(soon.size(), kMostSets)))
        __builtin_prefetch(&arriving_[to]);
    }
    const std::span<const Vertex> successors = graph_.successors(frontier_[i]);
    const Set sources = frontier_sources_[i];
    for (const Vertex to : successors) arrive(to, sources);
    context_.spend(1 + successors.size());
  }
}

template <std::size_t Words>
void MultiSourceBfs<Words>::follow_frontier() {
  graph_.expand(frontier_);
  make_room();
  std::size_t steps = 0;
  for (const Vertex vertex : frontier_) steps += graph_.successors(vertex).size();

  // After a wide level it is quicker to look at every vertex than to have listed the arrivals.
  constexpr std::size_t kVerticesPerStep = 2;
  is_wide_level_ = steps * kVerticesPerStep > graph_.size();
  Set* const arriving = arriving_.data();
  if (is_wide_level_)
    return for_each_step([arriving](Vertex to, const Set& sources) { arriving[to] |= sources; });

  arrivals_.resize(steps);
  Vertex* out = arrivals_.data();
  for_each_step([&](Vertex to, const Set& sources) {
    *out = to;
    out += arriving[to].empty() ? 1 : 0;  // a branch here could not be predicted
    arriving[to] |= sources;
  });
  arrivals_.resize(out - arrivals_.data());
}

template <std::size_t Words>
void MultiSourceBfs<Words>::make_frontier() {
  frontier_.clear();
  frontier_sources_.clear();
  if (is_wide_level_) {
    frontier_.reserve(arriving_.capacity());
    frontier_sources_.reserve(arriving_.capacity());
    for (Vertex vertex = 0; vertex < arriving_.size(); ++vertex) enter(vertex);
  } else {
    constexpr std::size_t kAhead = 16;
    for (std::size_t i = 0; i < arrivals_.size(); ++i) {
      if (i + kAhead < arrivals_.size()) __builtin_prefetch(&seen_[arrivals_[i + kAhead]]);
      enter(arrivals_[i]);
    }
  }
}

template <std::size_t Words>
inline void MultiSourceBfs<Words>::enter(Vertex vertex) {
  Set sources = mark_seen(vertex, std::exchange(arriving_[vertex], {}));
  if (sources.empty()) return;
  context_.spend(1);
  frontier_.push_back(vertex);
  frontier_sources_.push_back(sources);

  const Vertex end = graph_.end(vertex);
  if (end == kNoVertex) return;
  if (end != vertex) sources = mark_seen(end, sources);
  new_ends_.add(sources);
  if (lists_ends_) lists_.add(graph_.node(end), end, sources);
}

// Returns those that had not seen the vertex.
template <std::size_t Words>
inline SourceSet<Words> MultiSourceBfs<Words>::mark_seen(Vertex vertex, const Set& sources) {
  Set& seen = seen_[vertex];
  const Set unseen = sources.without(seen);
  if (unseen.empty()) return unseen;
  if (seen.empty()) seen_vertices_.push_back(vertex);
  seen |= unseen;
  return unseen;
}

template <std::size_t Words>
void MultiSourceBfs<Words>::close_level(std::uint32_t length, std::span<const NodeId> starts,
                                        std::span<Reach> reaches) {
  lists_.hand_out(reaches, context_);
  const auto counts = new_ends_.take();
  for (std::size_t source = 0; source < starts.size(); ++source) {
    if (counts[source] == 0) continue;
    Reach& reach = reaches[source];
    reach.levels.push_back({length, counts[source]});
    if (reach.closed_length) continue;
    const Vertex own = graph_.find_end(starts[source]);
    if (own != kNoVertex && seen_[own].contains(source)) reach.closed_length = length;
  }
}

template class MultiSourceBfs<kNarrowWords>;
template class MultiSourceBfs<kWideWords>;

}  // namespace pathfinder::pathmodes
