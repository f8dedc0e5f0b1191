#pragma once

#include <memory>

namespace rocksdb {
class FileSystem;
}

namespace pathfinder::rdf_store {

/// RocksDB's usual file system, except that it never waits for bytes to reach the disk.
[[nodiscard]] std::shared_ptr<rocksdb::FileSystem> make_unsynced_file_system();

}  // namespace pathfinder::rdf_store
