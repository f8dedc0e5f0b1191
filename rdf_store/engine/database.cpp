#include "rdf_store/engine/database.hpp"

#include <rocksdb/db.h>
#include <rocksdb/listener.h>
#include <rocksdb/sst_file_reader.h>
#include <rocksdb/sst_file_writer.h>
#include <rocksdb/table.h>
#include <rocksdb/utilities/write_batch_with_index.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include "rdf_store/engine/block_cache.hpp"
#include "rdf_store/engine/deferred_deletions.hpp"
#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/manifest.hpp"
#include "rdf_store/engine/status.hpp"
#include "rdf_store/engine/unsynced_file_system.hpp"
#include "rdf_store/engine/upkeep.hpp"

namespace pathfinder::rdf_store {
namespace {

using support::kKibibyte;
using support::kMebibyte;

constexpr std::uint64_t kTableFileBytes = 256 * kMebibyte;
constexpr std::size_t kCompressedBlockBytes = 2 * kKibibyte;
constexpr std::ptrdiff_t kMostLogs = 4;
constexpr const char* kUnusedKey = "";

/// Without a logger of ours, RocksDB keeps a diary in the folder.
class SilentLogger final : public rocksdb::Logger {
 public:
  using Logger::Logv;
  void Logv(const char*, va_list) override {}
};

/// RocksDB's own recovery from a full disk looks every five seconds, and blocks ours meanwhile.
class ManualRecovery final : public rocksdb::EventListener {
 public:
  void OnErrorRecoveryBegin(rocksdb::BackgroundErrorReason, rocksdb::Status,
                            bool* automatic) override {
    *automatic = false;
  }
};

rocksdb::BlockBasedTableOptions table_options(const BlockCache& blocks) {
  rocksdb::BlockBasedTableOptions table;
  table.block_cache = blocks.cache();
  table.block_size = 8 * kKibibyte;
  table.block_restart_interval = 4;
  table.checksum = rocksdb::kXXH3;
  table.format_version = 5;
  // Only the top of an index stays in memory, so opening is quick and the cache is the bound.
  table.index_type = rocksdb::BlockBasedTableOptions::kTwoLevelIndexSearch;
  return table;
}

rocksdb::Options database_options(const DatabaseMemory& memory) {
  rocksdb::Options options;
  options.table_factory.reset(rocksdb::NewBlockBasedTableFactory(table_options(*memory.blocks)));
  options.info_log = std::make_shared<SilentLogger>();
  options.listeners.push_back(std::make_shared<ManualRecovery>());
  options.avoid_flush_during_shutdown = true;
  options.compression = rocksdb::kLZ4Compression;
  options.write_buffer_size = memory.write_buffer / 2;  // one fills while the other is written out
  options.target_file_size_base = kTableFileBytes;
  options.max_manifest_file_size = 4 * kMebibyte;
  options.allow_fallocate = false;
  options.db_host_id.clear();  // else each table names the machine that wrote it
  options.stats_dump_period_sec = 0;
  options.stats_persist_period_sec = 0;
  // The default mode drops, in silence, all commits after a damaged record of the log.
  options.wal_recovery_mode = rocksdb::WALRecoveryMode::kTolerateCorruptedTailRecords;
  // With every table open from the start, a reader keeps those that a writer deletes.
  options.max_open_files = -1;
  options.max_file_opening_threads = 1;
  return options;
}

/// Gives the next flush something to write. One that has nothing keeps the logs in use.
rocksdb::Status mark_for_flush(rocksdb::DB& db) {
  rocksdb::WriteOptions unlogged;
  unlogged.disableWAL = true;
  return db.Delete(unlogged, kUnusedKey);
}

}  // namespace

DatabaseMemory::DatabaseMemory(const StoreOptions& options)
    : blocks(std::make_shared<BlockCache>(options.block_cache)),
      write_buffer(options.write_buffer) {}

Database::Database(std::string folder, Mode mode, const DatabaseMemory& memory)
    : folder_(std::move(folder)),
      mode_(mode),
      blocks_(memory.blocks),
      deletions_(std::make_shared<DeferredDeletions>(
          mode == Mode::kTemporary ? make_unsynced_file_system() : rocksdb::FileSystem::Default())),
      env_(rocksdb::NewCompositeEnv(deletions_)),
      options_(std::make_unique<rocksdb::Options>(database_options(memory))) {
  options_->env = env_.get();
  options_->create_if_missing = mode == Mode::kCreate || mode == Mode::kTemporary;
  if (mode == Mode::kRead) {
    with_steady_manifest(folder_, [this](const std::string& live) { open_for_reading(live); });
  } else {
    if (mode == Mode::kWrite) verify_manifest_seal(folder_);
    open_for_writing();
  }
}

Database::~Database() {
  if (mode_ == Mode::kRead || mode_ == Mode::kTemporary) return;
  try {
    tidy_up();
    // After a failed write, the disk may not hold the manifest that we would read back.
    require(db_->Resume());
    db_.reset();
    seal_manifest(folder_);
  } catch (const support::StorageError&) {
    // Every commit is on disk already, and a store without a seal opens as well.
  }
}

void Database::open_for_reading(const std::string& live) {
  db_.reset();
  verify_manifest_seal(live);
  // The overload without column families may pick another implementation, which lacks some calls.
  const std::vector<rocksdb::ColumnFamilyDescriptor> families = {
      {rocksdb::kDefaultColumnFamilyName, *options_}};
  std::vector<rocksdb::ColumnFamilyHandle*> handles;
  rocksdb::DB* db = nullptr;
  require(rocksdb::DB::OpenForReadOnly(*options_, live, families, &handles, &db));
  db_.reset(db);
  delete handles.front();  // the database keeps a handle of its own
}

void Database::open_for_writing() {
  rocksdb::DB* db = nullptr;
  require(rocksdb::DB::Open(*options_, folder_, &db));
  db_.reset(db);
}

void Database::tidy_up() {
  // Each opening begins a log, and only a flush ends the earlier ones, even if they are empty.
  const std::vector<std::string> names = list_folder(folder_);
  if (std::count_if(names.begin(), names.end(), is_log) > kMostLogs) require(mark_for_flush(*db_));
  require(db_->Flush({}));  // spares readers the replay of the log
  if (ingested_) drop_replaced_records(*db_);
  await_compactions(*db_);
}

void Database::write(const Batch& batch) {
  require(db_->Resume());         // after a failure, RocksDB refuses all writes until told to go on
  require(mark_for_flush(*db_));  // so that resuming can get away from a log that this write breaks
  rocksdb::WriteOptions durable;
  durable.sync = true;
  require(db_->Write(durable, batch.batch_->GetWriteBatch()));
}

void Database::ingest(const std::vector<std::string>& paths) {
  require(db_->Resume());
  join_small_files(*db_);
  rocksdb::IngestExternalFileOptions options;
  options.move_files = true;
  options.write_global_seqno = false;
  // If only the sync of the manifest fails, RocksDB 7.8 deletes the new tables although the
  // manifest now lists them, and the database never opens again.
  deletions_->begin();
  const rocksdb::Status status = db_->IngestExternalFile(paths, options);
  std::vector<std::string> unwanted = deletions_->end();
  if (!status.ok()) unwanted = without_listed_tables(std::move(unwanted));
  for (const std::string& path : unwanted) std::remove(path.c_str());
  require(status);
  ingested_ = true;
}

/// Goes by the manifest in the folder, not by what this opening believes.
std::vector<std::string> Database::without_listed_tables(std::vector<std::string> paths) const {
  for (const std::string& name : Database(folder_, Mode::kRead).table_files()) {
    std::erase_if(paths,
                  [&name](const std::filesystem::path& path) { return path.filename() == name; });
  }
  return paths;
}

// DB::VerifyChecksum cannot be stopped, and opens the tables by name, so it would take one that a
// writer has since compacted away for damage.
void Database::verify_checksums(const support::Cancellation& cancellation) const {
  const View all = view();
  RecordIterator records = all.iterator();
  for (bool more = records.seek({}); more; more = records.next()) cancellation.check();
}

void Database::verify_table(const std::string& path) {
  rocksdb::SstFileReader table(database_options(DatabaseMemory()));
  require(table.Open(path));
  require(table.VerifyChecksum());
}

std::vector<std::string> Database::table_writers() const {
  rocksdb::TablePropertiesCollection tables;
  require(db_->GetPropertiesOfAllTables(&tables));
  std::vector<std::string> writers;
  for (const auto& [path, properties] : tables) {
    const std::string& writer = properties->db_id;
    if (!writer.empty() && writer != "SST Writer") writers.push_back(writer);
  }
  return writers;
}

std::vector<std::string> Database::table_files() const {
  std::vector<rocksdb::LiveFileMetaData> files;
  db_->GetLiveFilesMetaData(&files);
  std::vector<std::string> names;
  names.reserve(files.size());
  for (const rocksdb::LiveFileMetaData& file : files) names.push_back(file.relative_filename);
  return names;
}

TableFiles::TableFiles(const Database& database, std::string prefix, bool compress)
    : database_(database), prefix_(std::move(prefix)), compress_(compress) {}

TableFiles::~TableFiles() = default;

rocksdb::SstFileWriter& TableFiles::writer() {
  if (writer_ && writer_->FileSize() >= kTableFileBytes) close_file();
  if (!writer_) {
    rocksdb::Options options = *database_.options_;
    if (compress_) {
      // To read one record of a compressed block is to unpack them all, so those are small.
      rocksdb::BlockBasedTableOptions table = table_options(*database_.blocks_);
      table.block_size = kCompressedBlockBytes;
      options.table_factory.reset(rocksdb::NewBlockBasedTableFactory(table));
    } else {
      options.compression = rocksdb::kNoCompression;
    }
    writer_ = std::make_unique<rocksdb::SstFileWriter>(rocksdb::EnvOptions(options), options,
                                                       nullptr, /*invalidate_page_cache=*/false);
    paths_.push_back(prefix_ + '-' + std::to_string(paths_.size()) + ".sst");
    require(writer_->Open(paths_.back()));
  }
  return *writer_;
}

void TableFiles::close_file() {
  require(writer_->Finish());
  writer_.reset();
}

void TableFiles::put(std::string_view key, std::string_view value) {
  require(writer().Put(key, value));
}

void TableFiles::erase(std::string_view key) { require(writer().Delete(key)); }

void TableFiles::finish(std::vector<std::string>& paths) {
  if (writer_) close_file();
  paths.insert(paths.end(), paths_.begin(), paths_.end());
}

}  // namespace pathfinder::rdf_store

#if defined(__SANITIZE_THREAD__)
/// The system's RocksDB is not instrumented: the sanitizer sees its comparisons and frees, but not
/// the atomic operations that order them. This hides only accesses made from within RocksDB.
/// "called_from_lib" would hide its locks too.
extern "C" [[gnu::visibility("default")]] const char* __tsan_default_suppressions() {
  return "race:librocksdb.so\n";
}
#endif
