#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "rdf_store/digest.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::query {

/// The local name of an IRI as a person writes it: composed, and with no percent-encoding. Under
/// `urn:pg:` it is all the rest, so that `km/h` is one name.
[[nodiscard]] std::string plain_local_name(std::string_view iri);

/// In lower case and without `_`, `-` and spaces, so that `WORKS_AT` is `worksAt`.
[[nodiscard]] std::string folded(std::string_view name);

/// The classes or the predicates of a store, by their local names. For one thread.
///
/// The first use in a store reads them all. The store keeps the index, also through updates.
class LocalNames {
 public:
  /// Takes an id and its IRI, and says whether to go on.
  using Visitor = std::function<bool(rdf_store::TermId, const std::string&)>;

  /// For the classes if `type` is the id of rdf:type, and for the predicates if it is kNoTerm. The
  /// references outlive this.
  LocalNames(const rdf_store::Snapshot& snapshot, rdf_store::TermId type,
             const support::Cancellation& cancellation);

  /// Visits, once each, those whose local name, plain or as the IRI spells it, folds to one of
  /// `folded_names`. Some may no longer be in use.
  void find(const std::vector<std::string>& folded_names, const Visitor& visit);

 private:
  const rdf_store::Snapshot& snapshot_;
  rdf_store::TermId type_;
  const support::Cancellation& cancellation_;
  std::shared_ptr<const rdf_store::Digest> index_;  ///< null if it does not fit
};

}  // namespace pathfinder::query
