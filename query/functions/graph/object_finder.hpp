#pragma once

#include <memory_resource>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/functions/comparison_ranges.hpp"
#include "query/functions/equal_terms.hpp"
#include "query/functions/evaluator.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/object_cursor.hpp"
#include "rdf_store/object_kinds.hpp"

namespace pathfinder::query::functions {

/// Finds the objects of a predicate by which a property may pass a comparison, so that an index can
/// give the nodes or edges that have them. For one thread.
class ObjectFinder {
 public:
  using Ranges = std::pmr::vector<rdf_store::IdRange>;

  /// Takes a few seeks. `environment` outlives this.
  ObjectFinder(TermId key, Environment& environment);
  ObjectFinder(const ObjectFinder&) = delete;

  /// Sets `ranges`, sorted and disjoint. If `property <relation> value` is true of an element, or
  /// for kGraphEqual kHasProperty is, one of its triples has an object in those. The relations are
  /// those of plan::Seek::Comparison; `value` may be loose or kNoTerm.
  ///
  /// Unless `is_first`, it keeps only what an earlier call has set too. Both must be of an order.
  void narrow(algebra::Builtin relation, TermId value, bool is_first, Ranges& ranges);

 private:
  // These append to `out`, in any order.
  void find(algebra::Builtin relation, TermId value, Ranges& out);
  void find_equal(TermId value, Ranges& out);
  void find_inline(Comparison comparison, TermId value, Ranges& out);
  void find_in_dictionary(TermId value, Ranges& out);
  void find_by_table(TermId value, Ranges& out);
  void find_text(const std::string& text, Ranges& out);
  [[nodiscard]] rdf_store::IdRange dictionary() const noexcept;

  TermId key_;
  Environment& environment_;
  FunctionState& context_;
  bool has_dictionary_objects_ = false;
  std::vector<rdf_store::InlineKind> kinds_;  ///< those that some object has
  std::optional<rdf_store::ObjectKinds> spellings_;
  EqualTermFinder::Table table_;
  std::optional<rdf_store::ObjectCursor> objects_;
  std::optional<EqualTermFinder> equal_terms_;
  KeyedRows found_;
  Ranges more_;
};

}  // namespace pathfinder::query::functions
