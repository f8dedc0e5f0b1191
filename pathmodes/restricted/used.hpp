#pragma once

#include <cstddef>

#include "pathmodes/mode.hpp"
#include "pathmodes/path.hpp"
#include "pathmodes/product/step_key.hpp"
#include "pathmodes/search_context.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::pathmodes {

/// What a growing path may not use again: its edges under TRAIL, its nodes under SIMPLE and
/// ACYCLIC, and nothing under WALK. The restrictors differ only in this, and in that a SIMPLE path
/// may end at its start.
class Used {
 public:
  Used(Restrictor restrictor, SearchContext& context);

  [[nodiscard]] bool uses_nodes() const noexcept {
    return restrictor_ == Restrictor::kSimple || restrictor_ == Restrictor::kAcyclic;
  }

  /// Starts anew, with the empty path at `start`.
  void reset(NodeId start);
  void push(NodeId from, const Step& step);
  void pop();

  /// Whether the step would reuse a node or edge of the first `length` steps of the path. The start
  /// counts as a used node.
  [[nodiscard]] bool blocks(NodeId from, const Step& step, std::size_t length) const;

  /// Whether a whole path obeys the restrictor. Forgets the path so far.
  [[nodiscard]] bool obeys(const Path& path);

 private:
  /// A node, or an edge.
  struct Key {
    StepKey triple;
    Word edge = 0;

    friend bool operator==(const Key&, const Key&) = default;
    friend std::size_t hash_value(const Key& key) noexcept {
      return hash_value(StepKey{hash_value(key.triple), 0, key.edge});
    }
  };

  [[nodiscard]] Key key_of(NodeId from, const Step& step) const noexcept;

  Restrictor restrictor_;
  std::size_t scanned_;
  NodeId start_ = 0;
  std::pmr::vector<Key> keys_;                  ///< one for each step
  support::HashMap<Key, std::size_t> step_of_;  ///< for the steps after the first `scanned_`
};

}  // namespace pathfinder::pathmodes
