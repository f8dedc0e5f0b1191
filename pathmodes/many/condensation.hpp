#pragma once

#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "pathmodes/many/compact_product.hpp"
#include "pathmodes/product/strong_components.hpp"

namespace pathfinder::pathmodes {

using Component = std::uint32_t;
inline constexpr Component kNoComponent = kNoVertex;

/// The strongly connected components of a product and the edges between them, as far as they have
/// been asked for. An edge always leads to a component with a lower number.
class Condensation {
 public:
  /// The references outlive this.
  Condensation(CompactProduct& graph, bool sorts_ends, std::pmr::memory_resource& memory,
               SearchContext& context);

  [[nodiscard]] std::size_t size() const noexcept { return last_parents_.size(); }

  /// Finds all the components that walks from these nodes enter, and gives their own.
  std::span<const Component> explore(std::span<const NodeId> starts);
  /// That which has the node as an end; kNoComponent if no walk explored so far ends there.
  Component find_end(NodeId node);

  /// Each once. These two are valid until the next `explore`.
  [[nodiscard]] std::span<const Component> successors(Component component) const noexcept {
    return {successors_.data() + firsts_[component].successor,
            successors_.data() + firsts_[component + 1].successor};
  }
  [[nodiscard]] std::span<const NodeId> ends(Component component) const noexcept {
    return {ends_.data() + firsts_[component].end, ends_.data() + firsts_[component + 1].end};
  }

 private:
  using Components = StrongComponents<Vertex, std::uint32_t>;
  friend Components;

  struct Firsts {
    std::size_t successor = 0;
    std::size_t end = 0;
  };

  std::uint32_t& mark(Vertex vertex) noexcept { return marks_[vertex]; }
  template <typename Visit>
  void for_each_successor(Vertex vertex, Visit visit);
  void close(std::span<const Vertex> members);

  CompactProduct& graph_;
  bool sorts_ends_;
  SearchContext& context_;
  Components components_;
  std::pmr::vector<std::uint32_t> marks_;     ///< by vertex
  std::pmr::vector<Component> component_of_;  ///< by vertex
  std::pmr::vector<Firsts> firsts_;           ///< by component, and one more
  std::pmr::vector<Component> last_parents_;  ///< by component: the last one found to lead to it
  std::pmr::vector<Component> successors_;
  std::pmr::vector<NodeId> ends_;
  std::pmr::vector<Vertex> roots_;  ///< of `explore`, and then their components
  std::pmr::vector<Vertex> level_;
  Vertex expanded_ = 0;  ///< all vertices below this are
};

}  // namespace pathfinder::pathmodes
