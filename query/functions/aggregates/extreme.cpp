#include "query/functions/aggregates/extreme.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <memory_resource>
#include <string>
#include <string_view>

#include "query/functions/aggregates/groups.hpp"
#include "query/functions/inline_order.hpp"
#include "query/functions/sort_key.hpp"

namespace pathfinder::query::functions {
namespace {

/// The least or the greatest value of a group so far.
struct Leader {
  /// The group is empty.
  static constexpr TermId kNone{~std::uint64_t{1}};
  /// Stands for a term that is kept as text.
  static constexpr TermId kInText{~std::uint64_t{0}};

  TermId id = kNone;
  rdf_store::IdRange beaten = kNoIds;  ///< some of the ids that cannot take its place
};

/// MIN and MAX: the first and the last value in the order of ORDER BY, where an error comes first.
class Extreme final : public QuickAggregator<Extreme, Leader> {
 public:
  Extreme(bool greatest, Environment& environment)
      : QuickAggregator(environment),
        greatest_(greatest),
        on_graph_(environment.property_graph() != nullptr),
        environment_(environment),
        terms_(environment.context().terms),
        keys_(environment),
        texts_(environment) {}

  bool try_add(Leader& leader, TermId value) const noexcept {
    if (leader.beaten.contains(value)) return true;
    if (!has_inline_value(value)) return false;
    if (value == leader.id) return true;
    const Leader challenger{value, ids_after(value, greatest_)};
    if (leader.id != Leader::kNone && !challenger.beaten.contains(leader.id)) {
      if (!has_inline_value(leader.id)) return false;
      const std::partial_ordering order =
          compare_positions(inline_position(value), inline_position(leader.id), on_graph_);
      if (std::is_eq(order)) return false;
      if (std::is_gt(order) != greatest_) return true;
    }
    leader = challenger;
    return true;
  }

  bool add_slowly(std::size_t group, TermId value) {
    if (on_graph_ && value == kNoTerm) return true;
    offer(group, value);
    return greatest_ || value != kNoTerm;
  }

  TermId result(std::size_t group, QueryTerms::Scratch& scratch) override {
    const TermId id = states_[group].id;
    if (id == Leader::kNone) return kNoTerm;
    return id == Leader::kInText ? scratch.add(std::string_view(texts_[group])) : scratch.copy(id);
  }

 private:
  void offer(std::size_t group, TermId value) {
    Leader& leader = states_[group];
    if (leader.id == value && !QueryTerms::is_loose(value)) return;
    const std::string_view key = key_of(value, key_);
    if (leader.id != Leader::kNone && !wins(key, group)) return;
    if (!has_inline_value(value)) keys_[group] = key;
    // Keeping each computed term that leads for a while would take memory without bound.
    const bool in_text = tag_of(value) == QueryTerms::kLooseText;
    if (in_text) texts_[group] = terms_.text(value);
    leader = {in_text ? Leader::kInText : terms_.keep(value), ids_after(value, greatest_)};
  }

  /// Between equal values such as 1 and 1.0 the text decides, so the order of rows does not.
  std::string_view key_of(TermId value, std::string& key) {
    key.clear();
    append_sort_key(value, environment_, key);
    if (value == kNoTerm || QueryTerms::is_collection(value)) return key;
    const TermParts term(terms_.text(value));
    if (!term.datatype.empty() || term.kind == TermParts::Kind::kTriple) key += term.text;
    return key;
  }

  bool wins(std::string_view key, std::size_t group) {
    const TermId leader = states_[group].id;
    const std::string_view leader_key =
        has_inline_value(leader) ? key_of(leader, other_key_) : std::string_view(keys_[group]);
    return greatest_ ? key > leader_key : key < leader_key;
  }

  bool greatest_;
  bool on_graph_;
  Environment& environment_;
  QueryTerms& terms_;
  Groups<std::pmr::string> keys_;  ///< not kept for inline values
  Groups<std::pmr::string> texts_;
  std::string key_;
  std::string other_key_;
};

}  // namespace

std::unique_ptr<Aggregator> make_extreme(bool greatest, Environment& environment) {
  return std::make_unique<Extreme>(greatest, environment);
}

}  // namespace pathfinder::query::functions
