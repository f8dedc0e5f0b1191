#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "pathmodes/restricted/listing.hpp"
#include "pathmodes/restricted/origin_choice.hpp"
#include "pathmodes/restricted/turns.hpp"
#include "pathmodes/restricted/two_way_enumerator.hpp"

namespace pathfinder::pathmodes {

/// The selected paths from one node that no walk search can give, end by end.
///
/// Each end gets a TwoWayEnumerator, which seeks only the best paths. While that finds few, a
/// Listing of all paths from the start runs in turns with it, and with a fixed target another from
/// there. If one comes to its end, it has the answer for every end. So a selector never costs more
/// than a constant times what ALL does from the cheaper end.
class RestrictedSearch {
 public:
  /// All references but `request` outlive this.
  RestrictedSearch(Product& product, Product& opposite, const Enumerator::Request& request,
                   SearchContext& context);

  /// Starts anew, and does no work. With a `target`, that is the only end.
  void open(NodeId start, std::optional<NodeId> target) noexcept;
  /// Goes to before the paths to `end`; under ALL, with no value, to any end.
  void seek(std::optional<NodeId> end);
  /// Goes to the next of them; false if there is none, or for a pause.
  bool next() { return may_list_ ? next_in_turns() : enumerator_.next(kUnbounded); }

  /// Says that another way to an end took this much work in vain, which earns the listing a turn.
  /// Call it between two ends.
  void add_fruitless(std::uint64_t work);
  /// Whether the paths to every end are known, and cost only their reading.
  [[nodiscard]] bool has_listed_all() const noexcept { return complete_ != nullptr; }

  /// These are as in Enumerator.
  [[nodiscard]] const Path& path() {
    return has_listed_all() ? complete_->path() : enumerator_.giver().path();
  }
  [[nodiscard]] double weight() const noexcept {
    return has_listed_all() ? complete_->weight() : enumerator_.giver().weight();
  }
  [[nodiscard]] NodeId end() const noexcept { return end_ ? *end_ : enumerator_.giver().end(); }

 private:
  Enumerator::Origin choose_origin();
  bool next_in_turns();
  bool next_listed();
  void list_some();
  void open_listings();

  Product& product_;
  Product& opposite_;
  Enumerator::Request request_;
  SearchContext& context_;
  bool may_list_;
  TwoWayEnumerator enumerator_;
  OriginChoice origins_;
  Turns turns_;
  std::array<std::optional<Listing>, 2> listings_;  ///< from the start, and from the target

  NodeId start_ = 0;
  std::optional<NodeId> target_;
  bool listings_are_open_ = false;
  Listing* complete_ = nullptr;

  std::optional<NodeId> end_;
  bool is_enumerated_ = false;  ///< `enumerator_` is open for `end_`
  std::uint64_t given_ = 0;     ///< paths to `end_`
};

}  // namespace pathfinder::pathmodes
