#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "query/functions/function_state.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::functions {

/// Cypher's IN for some items: true if one equals `value`, else null if `=` is for one.
std::optional<bool> includes(std::span<const TermId> items, TermId value, FunctionState& context);

/// The items of a list, hashed so that IN need not read them all.
class ListIndex {
 public:
  /// Both outlive this.
  ListIndex(std::span<const TermId> items, FunctionState& context);

  std::optional<bool> includes(TermId value);

 private:
  /// Whether no item can equal a value without having its id.
  [[nodiscard]] bool ids_decide(TermId value) const noexcept;
  void hash_by_value();

  std::span<const TermId> items_;
  FunctionState& context_;
  support::HashSet<TermId> ids_;  ///< the inline integers, and the canonical items with no datatype
  bool has_null_ = false;
  bool has_integers_ = false;
  bool has_others_ = false;  ///< items that are not null, and not in `ids_`
  // These are filled when ids first fail to decide.
  bool is_hashed_ = false;
  std::pmr::vector<std::pair<std::size_t, TermId>> by_hash_;  ///< sorted
  std::pmr::vector<TermId> unhashed_;
};

}  // namespace pathfinder::query::functions
