#pragma once

#include <string>
#include <utility>
#include <vector>

namespace pathfinder::rdf_store {
class PrefixMap;
}

namespace pathfinder::query {

/// As (name without the colon, IRI).
using PrefixList = std::vector<std::pair<std::string, std::string>>;

/// The prefixes with which a query's terms are shown.
struct Prefixes {
  /// The query's own in order, with the stored ones that it uses.
  PrefixList declared;
  /// Those of the snapshot that it runs on, which give way to the declared. May be null.
  const rdf_store::PrefixMap* stored = nullptr;
};

}  // namespace pathfinder::query
