#include "pathmodes/walks/walk_dag.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "support/error.hpp"

namespace pathfinder::pathmodes {

void refuse_too_many_items() {
  throw support::LimitError(support::LimitError::Resource::kMemory,
                            "a path search from one node is past the limit of 2^31 remembered "
                            "steps; bound its length or ask for fewer paths");
}

void WalkDag::set_mark(Index link, Mark mark) {
  marks_.resize(link);
  marks_.push_back(mark);
}

void WalkDag::prefetch_walks(std::span<Index> visits, std::size_t steps) const noexcept {
  for (; keeps_links_ && !visits.empty() && steps > 0; --steps) {
    std::size_t links = 0;
    for (const Index visit : visits) {
      const Index link = visits_[visit].first_link;
      visits[links] = link;
      links += link != kNone ? 1 : 0;
    }
    visits = visits.first(links);
    for (Index& index : visits) {
      __builtin_prefetch(record(index));
      index = links_[index].from;
    }
    visits = visits.first(std::unique(visits.begin(), visits.end()) - visits.begin());
  }
}

void WalkDag::prefetch_links(Index first, Index last) const noexcept {
  constexpr Index kFewestVisits = 32;
  constexpr std::size_t kSteps = 6;
  constexpr int kMostLinksPerVisit = 8;
  if (!keeps_links_ || last - first < kFewestVisits) return;
  std::array<Index, 512> links;
  last = std::min<Index>(last, first + links.size());
  std::iota(links.begin(), links.end(), first);
  prefetch_walks(std::span(links).first(last - first), kSteps);

  std::size_t size = 0;
  const auto add = [&](Index link) {
    links[size] = link;
    size += link != kNone ? 1 : 0;
  };
  for (Index visit = first; visit < last; ++visit) {
    if (const Index link = visits_[visit].first_link; link != kNone) add(links_[link].next);
  }
  for (int round = 1; round < kMostLinksPerVisit; ++round) {
    const std::span<const Index> taken = std::span(links).first(std::exchange(size, 0));
    for (const Index link : taken) {
      const Index before = visits_[links_[link].from].first_link;
      __builtin_prefetch(&links_[before != kNone ? before : link]);
    }
    for (const Index link : taken) add(links_[link].next);
  }
}

void WalkReader::open(Index visit, std::size_t length) {
  links_.resize(length);
  walk_.steps.resize(length);
  first_links_ = std::min(first_links_, length);
  take_first_links(visit, length);
}

// Finds the earliest step that has another link, takes that link, and resets the steps before it to
// their first links. This counts through all the walks as an odometer does.
bool WalkReader::next() {
  for (std::size_t step = 0; step < links_.size(); ++step) {
    const Index other = dag_.link(links_[step]).next;
    if (other == kNone) continue;
    first_links_ = std::min(first_links_, step);
    take_first_links(take(step, other), step);
    return true;
  }
  return false;
}

inline Index WalkReader::take(std::size_t step, Index link) {
  const WalkDag::Link& taken = dag_.link(link);
  links_[step] = link;
  walk_.steps[step].label = taken.label;
  walk_.steps[step].inverse = taken.inverse != 0;
  walk_.steps[step].mark = dag_.mark(link);
  walk_.steps[step].record = dag_.record(link);
  return taken.from;
}

void WalkReader::take_first_links(Index visit, std::size_t length) {
  context_.spend(length + 1);
  const std::size_t known = std::exchange(first_links_, length);
  for (std::size_t step = length; step-- > 0;) {
    // From here back to the start, this walk is the same as the previous one.
    if (step < known && links_[step] == dag_.visit(visit).first_link) return;
    walk_.steps[step].node = node_of(visit);
    visit = take(step, dag_.visit(visit).first_link);
  }
  walk_.start = node_of(visit);
}

}  // namespace pathfinder::pathmodes
