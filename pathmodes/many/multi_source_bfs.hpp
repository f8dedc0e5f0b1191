#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "pathmodes/many/compact_product.hpp"
#include "pathmodes/many/end_lists.hpp"
#include "pathmodes/many/group_search.hpp"
#include "pathmodes/many/source_set.hpp"

namespace pathfinder::pathmodes {

/// The breadth-first searches of a group of starts in lockstep (MS-BFS, of Then and others). A
/// vertex has a bit for each search, so one OR follows an edge for all that are at its source.
template <std::size_t Words>
class MultiSourceBfs final : public GroupSearch {
 public:
  /// The references outlive this.
  MultiSourceBfs(CompactProduct& graph, std::uint64_t max_length, bool lists_ends,
                 std::pmr::memory_resource& memory, SearchContext& context);

  std::uint64_t search(std::span<const NodeId> starts, std::span<Reach> reaches) override;
  [[nodiscard]] std::span<const NodeId> ends_in(std::uint32_t part) override {
    end_ = graph_.node(part);
    return {&end_, 1};
  }

 private:
  using Set = SourceSet<Words>;

  void make_room();
  void follow_frontier();
  template <typename Arrive>
  void for_each_step(Arrive arrive);
  void make_frontier();
  void enter(Vertex vertex);
  Set mark_seen(Vertex vertex, const Set& sources);
  void close_level(std::uint32_t length, std::span<const NodeId> starts, std::span<Reach> reaches);

  CompactProduct& graph_;
  std::uint64_t max_length_;
  bool lists_ends_;
  SearchContext& context_;
  std::pmr::vector<Set> seen_;      ///< by vertex
  std::pmr::vector<Set> arriving_;  ///< by vertex: who comes to it with the next level
  std::pmr::vector<Vertex> seen_vertices_;
  std::pmr::vector<Vertex> arrivals_;  ///< where some are arriving, unless the level is wide
  bool is_wide_level_ = false;
  std::pmr::vector<Vertex> frontier_;
  std::pmr::vector<Set> frontier_sources_;
  SourceCounts<Words> new_ends_;
  EndLists<Words> lists_;
  NodeId end_ = 0;
};

extern template class MultiSourceBfs<kNarrowWords>;
extern template class MultiSourceBfs<kWideWords>;

}  // namespace pathfinder::pathmodes
