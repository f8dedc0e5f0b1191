#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rdf_store/graph_set.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::query {

/// Between the names of a property graph and the IRIs of a store. For one thread.
///
/// A name `x` means `:x` if the store has the prefix `:` and that IRI, and otherwise the class or
/// predicate whose local name is `x`. `wdt:P31` and `<http://...>` name one exactly.
class NameResolver {
 public:
  enum class Role : std::uint8_t { kLabel, kType, kKey };

  struct Meaning {
    /// If the store lacks it, the IRI that a write would give it.
    std::string iri;
    bool is_in_store = false;
    std::vector<std::string> rivals;  ///< if the name is ambiguous, all that it may mean, as names
  };

  /// Cheap: the store is read as names are asked for. The references outlive this.
  NameResolver(const rdf_store::Snapshot& snapshot, const support::Cancellation& cancellation);
  ~NameResolver();

  Meaning meaning_of(std::string_view name, Role role);
  /// The shortest name that means `iri`.
  std::string name_of(std::string_view iri, Role role);
  /// A name in the store that `name` may be a slip for.
  std::optional<std::string> nearest(std::string_view name, Role role);
  /// The role that the name has in the store, if that has it only in others than `role`. A
  /// predicate is a type if it has resources for objects, and a key if it has literals.
  std::optional<Role> other_role(std::string_view name, Role role);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::query
