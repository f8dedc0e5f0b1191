#include "pathmodes/many/condensation.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace pathfinder::pathmodes {

Condensation::Condensation(CompactProduct& graph, bool sorts_ends,
                           std::pmr::memory_resource& memory, SearchContext& context)
    : graph_(graph),
      sorts_ends_(sorts_ends),
      context_(context),
      components_(memory),
      marks_(&memory),
      component_of_(&memory),
      firsts_(1, &memory),
      last_parents_(&memory),
      successors_(&memory),
      ends_(&memory),
      roots_(&memory),
      level_(&memory) {}

template <typename Visit>
void Condensation::for_each_successor(Vertex vertex, Visit visit) {
  const std::span<const Vertex> successors = graph_.successors(vertex);
  context_.spend(1 + successors.size());
  for (const Vertex next : successors) __builtin_prefetch(&marks_[next]);
  for (const Vertex next : successors) visit(next);
}

std::span<const Component> Condensation::explore(std::span<const NodeId> starts) {
  roots_.clear();
  for (const NodeId start : starts) roots_.push_back(graph_.start_at(start));
  // The store is read breadth-first, since it then knows which rows come next.
  while (expanded_ < graph_.size()) {
    level_.resize(graph_.size() - expanded_);
    std::iota(level_.begin(), level_.end(), std::exchange(expanded_, graph_.size()));
    graph_.expand(level_);
  }
  marks_.resize(graph_.size(), Components::kUnvisited);
  component_of_.resize(graph_.size(), kNoComponent);
  for (Vertex& root : roots_) {
    components_.explore(root, *this);
    root = component_of_[root];
  }
  return roots_;
}

Component Condensation::find_end(NodeId node) {
  const Vertex end = graph_.find_end(node);
  return end == kNoVertex ? kNoComponent : component_of_[end];
}

void Condensation::close(std::span<const Vertex> members) {
  const auto component = static_cast<Component>(size());
  last_parents_.push_back(component);
  for (const Vertex member : members) {
    marks_[member] = Components::kClosed;
    component_of_[member] = component;
    if (graph_.end(member) == member) ends_.push_back(graph_.node(member));
  }
  if (sorts_ends_) std::sort(ends_.data() + firsts_.back().end, ends_.data() + ends_.size());
  constexpr std::size_t kAhead = 8;
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (i + kAhead < members.size()) graph_.prefetch(members[i + kAhead]);
    context_.spend(1);
    for (const Vertex next : graph_.successors(members[i])) {
      const Component child = component_of_[next];
      if (child == component || last_parents_[child] == component) continue;
      last_parents_[child] = component;
      successors_.push_back(child);
    }
  }
  firsts_.push_back({successors_.size(), ends_.size()});
}

}  // namespace pathfinder::pathmodes
