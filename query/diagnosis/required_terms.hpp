#pragma once

#include <cstdint>
#include <vector>

#include "query/algebra/query.hpp"
#include "rdf_store/term.hpp"

namespace pathfinder::query::diagnosis {

/// Where a term stands in a quad. kPart is inside a triple term.
enum class Role : std::uint8_t { kNode, kPredicate, kGraph, kPart };

struct RequiredTerm {
  rdf_store::Term term;
  Role role;

  friend bool operator==(const RequiredTerm&, const RequiredTerm&) = default;
};

struct Requirements {
  /// The constants whose absence from the store can cost the query its solutions: those of
  /// patterns, and the values that VALUES, BIND or FILTER give to their variables. Not those under
  /// a negation or in a SERVICE, nor those of an OPTIONAL that no filter reads. Distinct, and a few
  /// hundred at most.
  std::vector<RequiredTerm> terms;
  bool reads_default_graph = false;
};

[[nodiscard]] Requirements find_requirements(const algebra::Query& query);

}  // namespace pathfinder::query::diagnosis
