#pragma once

#include <memory>

namespace rocksdb {
class Env;
}

namespace pathfinder::rdf_store {

/// RocksDB's usual environment, except that it never waits for bytes to reach the disk.
[[nodiscard]] std::unique_ptr<rocksdb::Env> make_unsynced_env();

}  // namespace pathfinder::rdf_store
