#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace rocksdb {
class DB;
class Iterator;
class Snapshot;
class WriteBatchWithIndex;
}  // namespace rocksdb

namespace pathfinder::rdf_store {

class BlockCache;

// Reading and writing the records of a Database, which outlives all of these objects. Each failure
// is a StorageError.

/// Where changes to records go.
class RecordSink {
 public:
  virtual ~RecordSink() = default;
  virtual void put(std::string_view key, std::string_view value) = 0;
  virtual void erase(std::string_view key) = 0;
};

/// Changes held in memory, in any order, which a View can read through.
class Batch final : public RecordSink {
 public:
  Batch();
  ~Batch() override;

  void put(std::string_view key, std::string_view value) override;
  void erase(std::string_view key) override;

  /// Counts a record each time that it was put.
  [[nodiscard]] std::size_t bytes() const;
  /// Drops the records that later ones have replaced. Needs that no iterator is on the batch.
  void compact();

 private:
  friend class Database;
  friend class View;
  std::unique_ptr<rocksdb::WriteBatchWithIndex> batch_;
};

/// Walks over records in key order. For one thread; must not outlive its view.
class RecordIterator {
 public:
  /// `blocks` may be null.
  RecordIterator(rocksdb::Iterator* owned, BlockCache* blocks);
  RecordIterator(RecordIterator&&) noexcept;
  ~RecordIterator();

  /// Goes to the first record with this key or a greater one. False if there is none.
  [[nodiscard]] bool seek(std::string_view key);
  [[nodiscard]] bool next();

  /// Valid until the iterator moves, or the batch under it changes.
  [[nodiscard]] std::string_view key() const;
  [[nodiscard]] std::string_view value() const;

 private:
  [[nodiscard]] bool arrived() const;

  std::unique_ptr<rocksdb::Iterator> iterator_;
  BlockCache* blocks_;
  std::size_t scanned_bytes_ = 0;  ///< that it has not been told of
};

/// The records at one moment. Thread-safe while no batch under it changes.
class View {
 public:
  /// No records at all.
  View() = default;
  /// The records as they are now.
  View(rocksdb::DB& db, BlockCache& blocks);

  /// These records with the changes that `batch` has, or will have, on top.
  [[nodiscard]] View with(std::shared_ptr<const Batch> batch) const;

  /// False if there is no such record.
  [[nodiscard]] bool get(std::string_view key, std::string& value) const;
  [[nodiscard]] RecordIterator iterator() const;

  /// Roughly what the records between two keys take now, whatever the view's moment.
  [[nodiscard]] std::uint64_t approximate_bytes(std::string_view from, std::string_view to) const;

 private:
  rocksdb::DB* db_ = nullptr;
  BlockCache* blocks_ = nullptr;
  std::shared_ptr<const rocksdb::Snapshot> snapshot_;
  std::shared_ptr<const Batch> batch_;
};

}  // namespace pathfinder::rdf_store
