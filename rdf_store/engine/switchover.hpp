#pragma once

#include <string>
#include <vector>

namespace pathfinder::rdf_store {

// A switchover replaces the database in a store's folder by another, atomically, under its readers.
//
// No order of renames does that: RocksDB replays whatever logs it finds, and the two databases may
// have different files of one name. So the new one is made whole in the scratch folder, which is
// then renamed to kIncomingFolder. That is the commit. While it is there, readers open it in place
// of the store's own folder, whose files are meanwhile replaced by hard links to its files.

inline constexpr const char* kIncomingFolder = "incoming.pathfinder";

/// Makes the database in the scratch folder, whose files are durable, that of `folder`. Needs the
/// writer's lock. After a StorageError or a kill, `folder` has the old database or the new one.
void switch_over(const std::string& folder);

/// Completes a switchover that was cut short after its commit, if there is one. Needs the writer's
/// lock, and comes before any other write.
void finish_switchover(const std::string& folder);

/// Where a reader finds the database of `folder` just now.
[[nodiscard]] std::string live_folder(const std::string& folder);

/// The names of the files that a switchover replaces, sorted. Any others are the user's.
[[nodiscard]] std::vector<std::string> list_store_files(const std::string& folder);

}  // namespace pathfinder::rdf_store
