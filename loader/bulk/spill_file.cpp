#include "loader/bulk/spill_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "support/error.hpp"

namespace pathfinder::loader {
namespace {

/// A file system frees only whole blocks, so a region of at least one shares none.
constexpr std::uint64_t kBlockSize = 4096;

/// A smaller file keeps its space until it is closed, which is quicker than punching holes.
constexpr std::uint64_t kRegionsWorthHoles = 64;

constexpr std::uint64_t whole_blocks(std::uint64_t size) {
  return (size + kBlockSize - 1) / kBlockSize * kBlockSize;
}

}  // namespace

SpillFile::Region::Region(std::shared_ptr<SpillFile> file, std::uint64_t size)
    : file_(std::move(file)), size_(std::min(size, file_->largest_region_)) {
  if (size_ >= kBlockSize) size_ = whole_blocks(size_);
  start_ = file_->reserve(size_);
}

SpillFile::Region::~Region() { file_->release(start_, size_); }

void SpillFile::Region::write(std::uint64_t offset, std::string_view bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = pwrite(file_->descriptor_, bytes.data() + done, bytes.size() - done,
                                 static_cast<off_t>(start_ + offset + done));
    if (count < 0 && errno != EINTR) file_->fail(errno);
    done += std::max<ssize_t>(count, 0);
  }
}

void SpillFile::Region::read(std::uint64_t offset, std::span<char> buffer) const {
  for (std::size_t done = 0; done < buffer.size();) {
    const ssize_t count = pread(file_->descriptor_, buffer.data() + done, buffer.size() - done,
                                static_cast<off_t>(start_ + offset + done));
    if (count == 0) file_->fail(EIO);
    if (count < 0 && errno != EINTR) file_->fail(errno);
    done += std::max<ssize_t>(count, 0);
  }
}

SpillFile::SpillFile(std::string folder, std::uint64_t largest_region)
    : folder_(std::move(folder)), largest_region_(largest_region) {
  std::string name = folder_ + "/spill-XXXXXX";
  descriptor_ = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor_ < 0) fail(errno);
  unlink(name.c_str());
}

SpillFile::~SpillFile() { close(descriptor_); }

std::uint64_t SpillFile::reserve(std::uint64_t size) {
  const std::lock_guard lock(mutex_);
  if (size >= kBlockSize) size_ = whole_blocks(size_);
  return std::exchange(size_, size_ + size);
}

void SpillFile::release(std::uint64_t start, std::uint64_t size) noexcept {
  {
    const std::lock_guard lock(mutex_);
    if (size < kBlockSize || size_ < kRegionsWorthHoles * largest_region_) return;
  }
  // If this fails, the space comes back when the file is closed.
  fallocate(descriptor_, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, static_cast<off_t>(start),
            static_cast<off_t>(size));
}

void SpillFile::fail(int error) const {
  throw support::StorageError(fmt::format("cannot keep the load's temporary data in {}: {}",
                                          folder_, std::generic_category().message(error)));
}

}  // namespace pathfinder::loader
