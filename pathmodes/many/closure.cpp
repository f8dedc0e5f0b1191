#include "pathmodes/many/closure.hpp"

#include <algorithm>
#include <bit>

#include "support/check.hpp"

namespace pathfinder::pathmodes {

template <std::size_t Words>
Closure<Words>::Closure(Condensation& components, bool matches_empty_path, bool lists_ends,
                        std::pmr::memory_resource& memory, SearchContext& context)
    : components_(components),
      length_(matches_empty_path ? 0 : 1),
      lists_ends_(lists_ends),
      context_(context),
      sources_(&memory),
      visited_(&memory),
      lists_(memory),
      queued_(&memory),
      queued_words_(&memory) {}

template <std::size_t Words>
std::uint64_t Closure<Words>::search(std::span<const NodeId> starts, std::span<Reach> reaches) {
  PATHFINDER_CHECK(starts.size() <= Set::kCapacity && reaches.size() == starts.size());
  ++context_.counters.closures;
  const std::span<const Component> roots = components_.explore(starts);
  sources_.resize(components_.size());
  queued_.resize(components_.size() / Set::kWordBits + 1);
  for (std::size_t source = 0; source < starts.size(); ++source) {
    sources_[roots[source]].insert(source);
    enqueue(roots[source]);
  }
  visited_.clear();
  while (!queued_words_.empty()) visit(dequeue_highest());

  lists_.hand_out(reaches, context_);
  const auto counts = ends_.take();
  for (std::size_t source = 0; source < starts.size(); ++source) {
    if (counts[source] == 0) continue;
    reaches[source].levels.push_back({length_, counts[source]});
    const Component own = components_.find_end(starts[source]);
    if (own != kNoComponent && sources_[own].contains(source))
      reaches[source].closed_length = length_;
  }
  for (const Component component : visited_) sources_[component] = {};
  return visited_.size();
}

template <std::size_t Words>
void Closure<Words>::visit(Component component) {
  visited_.push_back(component);
  const Set sources = sources_[component];
  const std::span<const Component> successors = components_.successors(component);
  context_.spend(1 + successors.size());
  for (const Component next : successors) {
    sources_[next] |= sources;
    enqueue(next);
  }
  const auto ends = static_cast<std::uint32_t>(components_.ends(component).size());
  if (ends == 0) return;
  ends == 1 ? ends_.add(sources) : ends_.add(sources, ends);
  if (lists_ends_) lists_.add(components_.ends(component).front(), component, sources);
}

template <std::size_t Words>
inline void Closure<Words>::enqueue(Component component) {
  std::uint64_t& word = queued_[component / Set::kWordBits];
  if (word == 0) {
    queued_words_.push_back(component / Set::kWordBits);
    std::push_heap(queued_words_.begin(), queued_words_.end());
  }
  word |= std::uint64_t{1} << component % Set::kWordBits;
}

template <std::size_t Words>
Component Closure<Words>::dequeue_highest() {
  const std::uint32_t index = queued_words_.front();
  std::uint64_t& word = queued_[index];
  const auto bit = std::bit_width(word) - 1;
  word ^= std::uint64_t{1} << bit;
  if (word == 0) {
    std::pop_heap(queued_words_.begin(), queued_words_.end());
    queued_words_.pop_back();
  }
  return static_cast<Component>(index * Set::kWordBits + bit);
}

template class Closure<kNarrowWords>;
template class Closure<kWideWords>;

}  // namespace pathfinder::pathmodes
