#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

namespace pathfinder::rdf_store {

/// Whose commits a store holds: a version vector.
///
/// RocksDB gives a folder a random identity when it is first opened for writing. A backup has none,
/// and records its lineage in a file. So a restored store goes on under a new identity, and keeps
/// the record of where it branched off.
struct Lineage {
  /// Opens the store's database. Throws StorageError.
  static Lineage of_store(const std::string& folder);
  /// What the folder held when `backup` last wrote it. Empty if it has no sound record.
  static std::optional<Lineage> recorded_in(const std::string& folder);

  /// Takes in the commits up to `later` that the store's own writer has made since.
  void advance_to(std::uint64_t later);

  /// The contents of the record.
  [[nodiscard]] std::string text() const;

  [[nodiscard]] bool is_related_to(const Lineage& other) const;
  /// Whether this has every commit that `other` has.
  [[nodiscard]] bool includes(const Lineage& other) const;

  bool operator==(const Lineage& other) const {
    return version == other.version && writers == other.writers;
  }

  std::uint64_t version = 0;  ///< the number of the last commit
  /// For each identity, the number of its last commit here; 0 if that is not known.
  std::map<std::string, std::uint64_t> writers;
  std::string identity;  ///< of the folder itself, if it has one; not recorded
};

}  // namespace pathfinder::rdf_store
