#pragma once

#include <rocksdb/file_system.h>

#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace pathfinder::rdf_store {

/// A file system that can put off RocksDB's deletions. Thread-safe.
class DeferredDeletions final : public rocksdb::FileSystemWrapper {
 public:
  using FileSystemWrapper::FileSystemWrapper;

  /// From now on, a file that RocksDB deletes stays.
  void begin() {
    const std::lock_guard lock(mutex_);
    deferred_.emplace();
  }

  /// Ends that, and returns the paths of the files that stayed.
  [[nodiscard]] std::vector<std::string> end() {
    const std::lock_guard lock(mutex_);
    return std::exchange(deferred_, std::nullopt).value_or(std::vector<std::string>());
  }

  [[nodiscard]] const char* Name() const override { return "DeferredDeletions"; }

  rocksdb::IOStatus DeleteFile(const std::string& path, const rocksdb::IOOptions& options,
                               rocksdb::IODebugContext* debug) override {
    if (const std::lock_guard lock(mutex_); deferred_) {
      deferred_->push_back(path);
      return rocksdb::IOStatus::OK();
    }
    return target()->DeleteFile(path, options, debug);
  }

 private:
  std::mutex mutex_;
  std::optional<std::vector<std::string>> deferred_;
};

}  // namespace pathfinder::rdf_store
