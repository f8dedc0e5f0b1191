#pragma once

#include <rocksdb/status.h>

#include "rdf_store/damage.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {

/// Turns a failure of RocksDB into a StorageError.
inline void require(const rocksdb::Status& status) {
  if (status.ok()) return;
  const char* const state = status.getState();
  const std::string detail = state != nullptr ? state : status.ToString();
  if (status.IsCorruption() || status.IsPathNotFound()) report_damage(detail);
  if (status.IsNoSpace()) {
    throw support::StorageError("the store's disk is full; free some space and try again (" +
                                detail + ")");
  }
  throw support::StorageError("the store's files cannot be used: " + detail);
}

}  // namespace pathfinder::rdf_store
