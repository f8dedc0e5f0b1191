#pragma once

#include <cstddef>
#include <limits>
#include <memory_resource>
#include <span>
#include <vector>

namespace pathfinder::pathmodes {

/// Gabow's path-based algorithm for strongly connected components. It explores only from the roots
/// that it is given, and finds a component after all those that it leads to.
///
/// `Digraph` keeps a mark for each vertex:
///
///     Place& mark(Vertex)                   // kUnvisited at first
///     void for_each_successor(Vertex, visit)
///     void close(std::span<const Vertex>)   // takes a component, and marks its vertices kClosed
template <typename Vertex, typename Place>
class StrongComponents {
 public:
  static constexpr Place kUnvisited = std::numeric_limits<Place>::max();
  static constexpr Place kClosed = kUnvisited - 1;

  explicit StrongComponents(std::pmr::memory_resource& memory)
      : open_(&memory), roots_(&memory), calls_(&memory), successors_(&memory) {}

  /// Closes the component of `root`, and all that it leads to.
  template <typename Digraph>
  void explore(Vertex root, Digraph& graph) {
    if (graph.mark(root) == kUnvisited) enter(root, graph);
    while (!calls_.empty()) {
      if (successors_.size() == calls_.back().first_successor) {
        leave(graph);
        continue;
      }
      const Vertex vertex = successors_.back();
      successors_.pop_back();
      if (!merge_if_visited(graph.mark(vertex))) enter(vertex, graph);
    }
  }

 private:
  /// One level of the depth-first search, which keeps its own stack instead of recursing.
  struct Call {
    Place place;                  ///< of its vertex in `open_`
    std::size_t first_successor;  ///< where its own begin in `successors_`
  };

  /// An edge back to an open vertex closes a cycle, which merges all that were visited since then.
  bool merge_if_visited(Place mark) noexcept {
    while (roots_.back() > mark) roots_.pop_back();
    return mark != kUnvisited;
  }

  template <typename Digraph>
  void enter(Vertex vertex, Digraph& graph) {
    const auto place = static_cast<Place>(open_.size());
    graph.mark(vertex) = place;
    open_.push_back(vertex);
    roots_.push_back(place);
    calls_.push_back({place, successors_.size()});
    graph.for_each_successor(vertex, [&](Vertex next) {
      if (!merge_if_visited(graph.mark(next))) successors_.push_back(next);
    });
  }

  template <typename Digraph>
  void leave(Digraph& graph) {
    const Place place = calls_.back().place;
    calls_.pop_back();
    if (roots_.back() != place) return;
    roots_.pop_back();
    graph.close(std::span<const Vertex>(open_).subspan(place));
    open_.resize(place);
  }

  std::pmr::vector<Vertex> open_;  ///< visited, with no component yet; a mark is a place here
  std::pmr::vector<Place> roots_;  ///< where a component may begin in that
  std::pmr::vector<Call> calls_;
  std::pmr::vector<Vertex> successors_;  ///< those that the calls have yet to follow
};

}  // namespace pathfinder::pathmodes
