#pragma once

#include <cstdint>
#include <string>

#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {

/// These matter only if the destination is an earlier backup.
struct BackupOptions {
  /// Read all of each file that it has already, and replace those that differ from the source's.
  bool verify = false;
  /// Go on even if it has commits that the source lacks, as after a restore.
  bool rewind = false;
};

struct BackupReport {
  std::uint64_t copied_bytes = 0;
  std::uint64_t kept_bytes = 0;
  std::uint64_t mended_files = 0;  ///< that only `verify` found to differ
};

/// Copies the store in `source`, as it is at one moment, to `destination`, and verifies the
/// checksums of what it copies. A writer may be at work on the source meanwhile, and readers on the
/// destination. That is a new or empty folder, or else an earlier backup of the same store with no
/// commit of its own, and then only the files that it lacks are copied.
///
/// Throws StorageError. After that or a kill, the destination is as it was or is the new backup,
/// but for files that the next backup removes.
BackupReport backup(const std::string& source, const std::string& destination,
                    const support::Cancellation& cancellation, const BackupOptions& options = {});

}  // namespace pathfinder::rdf_store
