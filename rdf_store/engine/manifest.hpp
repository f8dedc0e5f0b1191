#pragma once

#include <functional>
#include <string>

namespace pathfinder::rdf_store {

// RocksDB's manifest is the append-only log that says which files make up the database. These
// functions watch it from outside, and do not read its records.

inline constexpr const char* kSealFile = "SEAL";
inline constexpr const char* kSealDraft = "SEAL.new";

/// The file name of the manifest in use.
[[nodiscard]] std::string current_manifest(const std::string& folder);

/// Runs `read` until the manifest has stood still for a whole run, and passes on the StorageError
/// of that run alone. `read` is given the folder that has the database (switchover.hpp).
///
/// A writer removes a log or a table only after noting so in the manifest. A reader that races
/// with it may fail or, worse, miss one log and replay the next.
void with_steady_manifest(const std::string& folder,
                          const std::function<void(const std::string& live)>& read);

/// Notes the size and hash of the manifest of a database that has just been closed.
///
/// RocksDB takes a manifest that is cut short for the trace of a crash: it goes back to an earlier
/// state in silence, and a writer then deletes the newer tables.
void seal_manifest(const std::string& folder);

/// Throws StorageError if the sealed manifest no longer starts with the bytes it had.
void verify_manifest_seal(const std::string& folder);

}  // namespace pathfinder::rdf_store
