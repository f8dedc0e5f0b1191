#pragma once

#include <cstddef>
#include <vector>

#include "rdf_store/adjacency/catalogue.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {

struct FileChoice {
  std::vector<EdgeSet> sets;  ///< the most useful first
  std::uint64_t room = 0;     ///< for their files, which are forecast to fit it
};

/// The edge sets to add to the catalogue.
///
/// Those of a predicate that leads from node to node again and again, such as a hierarchy, come
/// before those of other predicates between nodes, and larger before smaller. All the files stay
/// within a share of the store's size. Arrays that are quickly built are not stored.
[[nodiscard]] FileChoice choose_files(const Snapshot& snapshot, const Catalogue& catalogue,
                                      std::size_t memory_per_file,
                                      const support::Cancellation& cancellation);

}  // namespace pathfinder::rdf_store
