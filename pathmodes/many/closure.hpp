#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "pathmodes/many/condensation.hpp"
#include "pathmodes/many/end_lists.hpp"
#include "pathmodes/many/group_search.hpp"
#include "pathmodes/many/source_set.hpp"

namespace pathfinder::pathmodes {

/// What a group of starts reaches, where lengths do not matter. Whoever enters a strongly connected
/// component reaches all of it, and in topological order each is visited once for the whole group.
///
/// A Reach has one level, whose length says only whether the path of no steps matches.
template <std::size_t Words>
class Closure final : public GroupSearch {
 public:
  /// The references outlive this.
  Closure(Condensation& components, bool matches_empty_path, bool lists_ends,
          std::pmr::memory_resource& memory, SearchContext& context);

  std::uint64_t search(std::span<const NodeId> starts, std::span<Reach> reaches) override;
  [[nodiscard]] std::span<const NodeId> ends_in(std::uint32_t part) override {
    return components_.ends(part);
  }

 private:
  using Set = SourceSet<Words>;

  void enqueue(Component component);
  Component dequeue_highest();
  void visit(Component component);

  Condensation& components_;
  std::uint32_t length_;
  bool lists_ends_;
  SearchContext& context_;
  std::pmr::vector<Set> sources_;  ///< by component: who reaches it
  std::pmr::vector<Component> visited_;
  SourceCounts<Words> ends_;
  EndLists<Words> lists_;

  // The queue: a bit for each component, and a heap of the words that have any.
  std::pmr::vector<std::uint64_t> queued_;
  std::pmr::vector<std::uint32_t> queued_words_;
};

extern template class Closure<kNarrowWords>;
extern template class Closure<kWideWords>;

}  // namespace pathfinder::pathmodes
