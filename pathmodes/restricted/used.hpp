#pragma once

#include <cstddef>

#include "pathmodes/mode.hpp"
#include "pathmodes/path.hpp"
#include "pathmodes/product/step_key.hpp"
#include "pathmodes/search_context.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::pathmodes {

/// What a growing path has used up: its edges under TRAIL, its nodes under SIMPLE and ACYCLIC, and
/// nothing under WALK. This is the only difference between the restrictors, but for the last node
/// of a SIMPLE path.
class Used {
 public:
  Used(Restrictor restrictor, SearchContext& context);

  [[nodiscard]] bool uses_nodes() const noexcept {
    return restrictor_ == Restrictor::kSimple || restrictor_ == Restrictor::kAcyclic;
  }

  /// Becomes the path of no steps.
  void reset(NodeId start);
  void push(NodeId from, const Step& step);
  void pop();

  /// Whether the step needs what the start or the first `length` steps of the path have used.
  [[nodiscard]] bool blocks(NodeId from, const Step& step, std::size_t length) const;

  /// Whether a whole path obeys the restrictor. Forgets the path so far.
  [[nodiscard]] bool obeys(const Path& path);

 private:
  [[nodiscard]] StepKey key_of(NodeId from, const Step& step) const noexcept;

  Restrictor restrictor_;
  std::size_t scanned_;
  NodeId start_ = 0;
  std::pmr::vector<StepKey> keys_;                  ///< one for each step
  support::HashMap<StepKey, std::size_t> step_of_;  ///< for the steps after the first `scanned_`
};

}  // namespace pathfinder::pathmodes
