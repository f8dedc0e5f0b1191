#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "rdf_store/engine/file.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {

/// The files of a database at one moment: the manifest, the tables that it lists, and the logs.
///
/// RocksDB's own class for this needs the database open for writing, which a server may have. This
/// one holds the files open, so they stay readable whatever a writer deletes, and knows their
/// sizes, so it leaves out what a writer appends.
class Checkpoint {
 public:
  /// Throws StorageError.
  explicit Checkpoint(const std::string& folder);

  /// Writes each file, durably, to the path that `place` gives for its name. Returns the bytes
  /// copied. Call it once.
  std::uint64_t copy(const std::function<std::string(const std::string& name)>& place,
                     const support::Cancellation& cancellation);

 private:
  struct Part {
    std::string name;
    File file;
    std::uint64_t size;
  };

  std::string manifest_;
  std::vector<Part> parts_;
};

}  // namespace pathfinder::rdf_store
