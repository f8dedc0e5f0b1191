#pragma once

namespace pathfinder::rdf_store {

/// The format of a new store, and the newest that this version reads (docs/storage.md).
inline constexpr int kFormatVersion = 2;

/// The first in which a store may have files of adjacency arrays.
inline constexpr int kStoredAdjacencyFormat = 2;

}  // namespace pathfinder::rdf_store
