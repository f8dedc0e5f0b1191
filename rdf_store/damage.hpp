#pragma once

#include <string>
#include <string_view>

#include "support/error.hpp"

namespace pathfinder::rdf_store {

/// Throws the StorageError for stored bytes that cannot be right.
[[noreturn]] inline void report_damage(std::string_view what) {
  throw support::StorageError("the store is damaged: " + std::string(what) +
                              "; restore it from a backup, or load the data again");
}

}  // namespace pathfinder::rdf_store
