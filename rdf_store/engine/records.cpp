#include "rdf_store/engine/records.hpp"

#include <rocksdb/db.h>
#include <rocksdb/utilities/write_batch_with_index.h>
#include <numeric>
#include <utility>

#include "rdf_store/engine/block_cache.hpp"
#include "rdf_store/engine/status.hpp"

namespace pathfinder::rdf_store {
namespace {

rocksdb::ReadOptions reading(const rocksdb::Snapshot* snapshot) {
  rocksdb::ReadOptions options;
  options.snapshot = snapshot;
  // We write none. While it looks for them, RocksDB 7.8 loses the error of a table whose first
  // block is damaged, and goes on as if the rest of that level were not there.
  options.ignore_range_deletions = true;
  return options;
}

/// Times a seek, if its key falls in the sample.
class SeekSample {
 public:
  SeekSample(BlockCache* blocks, std::string_view key) {
    if (blocks == nullptr ||
        std::accumulate(key.begin(), key.end(), 0U) % BlockCache::kSeeksPerSample != 0)
      return;
    blocks_ = blocks;
    start_ = BlockCache::Clock::now();
  }
  SeekSample(const SeekSample&) = delete;
  SeekSample& operator=(const SeekSample&) = delete;
  ~SeekSample() {
    if (blocks_ != nullptr) blocks_->note_sampled_seek(BlockCache::Clock::now() - start_);
  }

 private:
  BlockCache* blocks_ = nullptr;
  BlockCache::Clock::time_point start_;
};

}  // namespace

Batch::Batch()
    : batch_(std::make_unique<rocksdb::WriteBatchWithIndex>(
          rocksdb::BytewiseComparator(), /*reserved_bytes=*/0, /*overwrite_key=*/true)) {}

Batch::~Batch() = default;

void Batch::put(std::string_view key, std::string_view value) { require(batch_->Put(key, value)); }

void Batch::erase(std::string_view key) { require(batch_->Delete(key)); }

std::size_t Batch::bytes() const { return batch_->GetDataSize(); }

void Batch::compact() {
  Batch latest;
  {
    const std::unique_ptr<rocksdb::WBWIIterator> records(batch_->NewIterator());
    for (records->SeekToFirst(); records->Valid(); records->Next()) {
      const rocksdb::WriteEntry record = records->Entry();
      require(record.type == rocksdb::kPutRecord ? latest.batch_->Put(record.key, record.value)
                                                 : latest.batch_->Delete(record.key));
    }
  }
  batch_.swap(latest.batch_);
}

RecordIterator::RecordIterator(rocksdb::Iterator* owned, BlockCache* blocks)
    : iterator_(owned), blocks_(blocks) {}
RecordIterator::RecordIterator(RecordIterator&&) noexcept = default;
RecordIterator::~RecordIterator() = default;

bool RecordIterator::seek(std::string_view key) {
  const SeekSample sample(blocks_, key);
  iterator_->Seek(key);
  return arrived();
}

bool RecordIterator::next() {
  constexpr std::size_t kBytesWorthTelling = std::size_t{1} << 16;
  iterator_->Next();
  if (!arrived()) return false;
  scanned_bytes_ += value().size();
  if (scanned_bytes_ >= kBytesWorthTelling && blocks_ != nullptr)
    blocks_->note_scan(std::exchange(scanned_bytes_, 0));
  return true;
}

bool RecordIterator::arrived() const {
  require(iterator_->status());  // a damaged block must not pass for the end of the records
  return iterator_->Valid();
}

std::string_view RecordIterator::key() const { return iterator_->key().ToStringView(); }

std::string_view RecordIterator::value() const { return iterator_->value().ToStringView(); }

View::View(rocksdb::DB& db, BlockCache& blocks)
    : db_(&db),
      blocks_(&blocks),
      snapshot_(db.GetSnapshot(),
                [&db](const rocksdb::Snapshot* snapshot) { db.ReleaseSnapshot(snapshot); }) {}

View View::with(std::shared_ptr<const Batch> batch) const {
  View view = *this;
  view.batch_ = std::move(batch);
  return view;
}

bool View::get(std::string_view key, std::string& value) const {
  if (db_ == nullptr) {
    RecordIterator records = iterator();
    if (!records.seek(key) || records.key() != key) return false;
    value = records.value();
    return true;
  }
  const SeekSample sample(blocks_, key);
  const rocksdb::ReadOptions options = reading(snapshot_.get());
  const rocksdb::Status status = batch_
                                     ? batch_->batch_->GetFromBatchAndDB(db_, options, key, &value)
                                     : db_->Get(options, key, &value);
  if (status.IsNotFound()) return false;
  require(status);
  return true;
}

RecordIterator View::iterator() const {
  rocksdb::Iterator* const stored =
      db_ != nullptr ? db_->NewIterator(reading(snapshot_.get())) : rocksdb::NewEmptyIterator();
  return RecordIterator(batch_ ? batch_->batch_->NewIteratorWithBase(stored) : stored, blocks_);
}

std::uint64_t View::approximate_bytes(std::string_view from, std::string_view to) const {
  if (db_ == nullptr) return 0;
  rocksdb::SizeApproximationOptions options;
  options.include_memtables = true;
  const rocksdb::Range range(from, to);
  std::uint64_t bytes = 0;
  require(db_->GetApproximateSizes(options, db_->DefaultColumnFamily(), &range, 1, &bytes));
  return bytes;
}

}  // namespace pathfinder::rdf_store
