#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "rdf_store/engine/records.hpp"
#include "rdf_store/store.hpp"
#include "support/cancellation.hpp"

namespace rocksdb {
class Env;
class SstFileWriter;
struct Options;
}  // namespace rocksdb

namespace pathfinder::rdf_store {

class BlockCache;
class DeferredDeletions;

/// The memory of a Database. Those made from copies of one object share a cache of blocks.
struct DatabaseMemory {
  explicit DatabaseMemory(const StoreOptions& options = {});

  std::shared_ptr<BlockCache> blocks;
  std::size_t write_buffer;
};

/// The RocksDB database in a folder. Reading is thread-safe; one thread at a time may write.
class Database {
 public:
  enum class Mode : std::uint8_t {
    kRead,
    kWrite,
    kCreate,
    kTemporary  ///< kCreate, and nothing is made durable
  };

  Database(std::string folder, Mode mode, const DatabaseMemory& memory = DatabaseMemory());
  ~Database();

  [[nodiscard]] View view() const { return View(*db_, *blocks_); }

  /// Atomic, and durable on return. After a full disk, it works again once there is space.
  void write(const Batch& batch);
  /// Moves in the files of some TableFiles, atomically and durably.
  void ingest(const std::vector<std::string>& paths);

  /// Reads every record, and throws StorageError at the first wrong checksum.
  void verify_checksums(const support::Cancellation& cancellation) const;
  /// The same for one table, of any database.
  static void verify_table(const std::string& path);
  /// The identities of the databases that wrote the tables in use. Those of a load have none.
  [[nodiscard]] std::vector<std::string> table_writers() const;
  /// The names of the table files in use.
  [[nodiscard]] std::vector<std::string> table_files() const;

 private:
  friend class TableFiles;

  void open_for_reading(const std::string& live);
  void open_for_writing();
  void tidy_up();
  [[nodiscard]] std::vector<std::string> without_listed_tables(
      std::vector<std::string> paths) const;

  std::string folder_;
  Mode mode_;
  std::shared_ptr<BlockCache> blocks_;
  std::shared_ptr<DeferredDeletions> deletions_;
  std::unique_ptr<rocksdb::Env> env_;
  std::unique_ptr<rocksdb::Options> options_;
  std::unique_ptr<rocksdb::DB> db_;
  bool ingested_ = false;
};

/// Writes records, whose keys must ascend, straight to table files for Database::ingest.
class TableFiles final : public RecordSink {
 public:
  /// The files' paths start with `prefix`. None is made until there is a record.
  TableFiles(const Database& database, std::string prefix, bool compress);
  ~TableFiles() override;

  void put(std::string_view key, std::string_view value) override;
  void erase(std::string_view key) override;

  /// Closes the last file, and appends the paths of all.
  void finish(std::vector<std::string>& paths);

 private:
  rocksdb::SstFileWriter& writer();
  void close_file();

  const Database& database_;
  std::string prefix_;
  bool compress_;
  std::unique_ptr<rocksdb::SstFileWriter> writer_;
  std::vector<std::string> paths_;
};

}  // namespace pathfinder::rdf_store
