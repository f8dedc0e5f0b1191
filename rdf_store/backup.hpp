#pragma once

#include <cstdint>
#include <string>

#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {

/// Copies the store in `source`, as it is at one moment, to the new or empty folder `destination`,
/// and verifies the copy's checksums. A writer may be at work meanwhile. Returns the bytes copied.
///
/// Throws StorageError, and then leaves nothing behind. A copy that was killed is not a store.
std::uint64_t backup(const std::string& source, const std::string& destination,
                     const support::Cancellation& cancellation);

}  // namespace pathfinder::rdf_store
