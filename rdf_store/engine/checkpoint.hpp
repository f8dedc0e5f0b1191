#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "rdf_store/engine/file.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {

/// The files of a store at one moment: the manifest, the tables that it lists, the logs, and the
/// files of adjacency arrays.
///
/// RocksDB's own class for this needs the database open for writing, which a server may have. This
/// one holds the files open, so they stay readable whatever a writer deletes, and knows their
/// sizes, so it leaves out what a writer appends. Failures throw StorageError.
class Checkpoint {
 public:
  struct Part {
    /// Durably, but for the entry in the folder.
    void copy_to(const std::string& path, const support::Cancellation& cancellation) const;

    /// Whether `path` is a file of this size that has the same bytes from `offset` on. False if it
    /// cannot be read.
    [[nodiscard]] bool matches(const std::string& path, std::uint64_t offset,
                               const support::Cancellation& cancellation) const;

    std::string name;
    File file;
    std::uint64_t size;
  };

  explicit Checkpoint(const std::string& folder);

  [[nodiscard]] std::span<const Part> parts() const noexcept { return parts_; }

  /// Writes, in a folder that has the parts, the file that makes them a database.
  void write_current(const std::string& folder) const;

 private:
  void add(const std::string& name, File file);
  /// Leaves out those that it has, and those that go before they are opened.
  void add_files(const std::string& folder, bool (*is_wanted)(const std::string& name));

  std::string manifest_;
  std::vector<Part> parts_;
};

}  // namespace pathfinder::rdf_store
