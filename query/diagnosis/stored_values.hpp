#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "query/functions/function_state.hpp"
#include "query/functions/graph/value_type.hpp"
#include "rdf_store/object_kinds.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/term_reader.hpp"

namespace pathfinder::query::diagnosis {

/// What a bounded number of reads tells of all values of one property. For one thread.
class StoredValues {
 public:
  /// Needs a predicate of the store, and a `context` with a property graph, which outlives this.
  StoredValues(TermId key, functions::FunctionState& context);

  /// False only if it is sure that no value has the type.
  [[nodiscard]] bool may_have(functions::ValueType type) const;
  /// Whether `find` sees every string.
  [[nodiscard]] bool knows_all_strings() const noexcept { return is_complete_; }

  /// Any one literal.
  [[nodiscard]] std::optional<TermId> example();

  /// A literal that is this term, or that reads as this string.
  [[nodiscard]] std::optional<TermId> find(const rdf_store::Term& term);

  /// A node or a reifier that has this literal.
  [[nodiscard]] std::optional<TermId> owner_of(TermId literal);

 private:
  void add_types_of(std::string_view suffix);

  TermId key_;
  functions::FunctionState& context_;
  rdf_store::QuadCursor cursor_;
  rdf_store::TermReader terms_;
  bool is_complete_ = false;
  std::set<functions::ValueType> types_;
  std::vector<std::string> string_suffixes_{""};
};

}  // namespace pathfinder::query::diagnosis
