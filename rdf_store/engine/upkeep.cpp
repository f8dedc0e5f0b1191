#include "rdf_store/engine/upkeep.hpp"

#include <rocksdb/db.h>

#include <chrono>
#include <cstdint>
#include <string>
#include <thread>
#include <vector>

#include "support/byte_size.hpp"

namespace pathfinder::rdf_store {
namespace {

using Properties = rocksdb::DB::Properties;

constexpr std::uint64_t kSmallFileBytes = 16 * support::kMebibyte;
constexpr std::size_t kLongRun = 16;  // more than the files of one small load
constexpr std::chrono::seconds kLongestWait{2};

std::uint64_t property(rocksdb::DB& db, const std::string& name) {
  std::uint64_t value = 0;
  return db.GetIntProperty(name, &value) ? value : 0;
}

bool is_compacting(rocksdb::DB& db) {
  return property(db, Properties::kCompactionPending) > 0 ||
         property(db, Properties::kNumRunningCompactions) > 0;
}

}  // namespace

void join_small_files(rocksdb::DB& db) {
  rocksdb::CompactionOptions options;
  options.compression = rocksdb::kDisableCompressionOption;  // which means the database's own
  options.output_file_size_limit = db.GetOptions().target_file_size_base;
  rocksdb::ColumnFamilyMetaData metadata;
  db.GetColumnFamilyMetaData(&metadata);
  for (const rocksdb::LevelMetaData& level : metadata.levels) {
    if (level.level == 0) continue;  // here RocksDB does count files
    std::vector<std::vector<std::string>> runs(1);
    for (const rocksdb::SstFileMetaData& file : level.files) {
      if (file.size < kSmallFileBytes) {
        runs.back().push_back(file.name);
      } else {
        runs.emplace_back();
      }
    }
    for (const std::vector<std::string>& run : runs) {
      if (run.size() >= kLongRun) db.CompactFiles(options, run, level.level).PermitUncheckedError();
    }
  }
}

void drop_replaced_records(rocksdb::DB& db) {
  if (property(db, Properties::kLiveSstFilesSize) * 2 >
      property(db, Properties::kEstimateLiveDataSize) * 3) {
    db.CompactRange({}, nullptr, nullptr).PermitUncheckedError();
  }
}

void await_compactions(rocksdb::DB& db) {
  const auto deadline = std::chrono::steady_clock::now() + kLongestWait;
  while (is_compacting(db) && std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

}  // namespace pathfinder::rdf_store
