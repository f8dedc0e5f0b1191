#pragma once

#include <cstdint>
#include <optional>

#include "pathmodes/restricted/enumerator.hpp"
#include "pathmodes/restricted/turns.hpp"

namespace pathfinder::pathmodes {

/// Enumerates the paths between two nodes from both of them, in turns.
///
/// A depth-first search may be lost for ever at one end and over at once from the other, and no
/// estimate can tell which. So when the first Enumerator stops finding paths, a second starts from
/// the other end. A path is given by whichever comes to it first, and when one is over, both are.
class TwoWayEnumerator {
 public:
  /// All references but `request` outlive this.
  TwoWayEnumerator(Product& product, Product& opposite, const Enumerator::Request& request,
                   SearchContext& context);

  /// As in Enumerator. With no `target` there is only one way.
  void open(NodeId start, std::optional<NodeId> target, Enumerator::Origin origin);
  bool next(std::uint64_t until) { return has_rival_ ? next_in_turns(until) : lead_.next(until); }
  [[nodiscard]] bool is_over() const noexcept { return giver_->is_over() || paths_left_ == 0; }
  [[nodiscard]] bool has_passed(const Enumerator::Found& found) {
    return lead_.has_passed(found) || (rival_is_open_ && rival_->has_passed(found));
  }

  /// The enumerator that is at the current path.
  [[nodiscard]] Enumerator& giver() const noexcept { return *giver_; }

 private:
  bool next_in_turns(std::uint64_t until);
  void open_rival();

  Product& product_;
  Product& opposite_;
  Enumerator::Request request_;
  SearchContext& context_;
  Enumerator lead_;
  std::optional<Enumerator> rival_;
  Turns turns_;

  NodeId start_ = 0;
  std::optional<NodeId> target_;
  bool has_rival_ = false;
  bool rival_is_open_ = false;
  Enumerator* giver_ = &lead_;
  std::uint64_t paths_left_ = 0;
};

}  // namespace pathfinder::pathmodes
