#include "loader/bulk/spill.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <system_error>
#include <utility>

#include "support/byte_size.hpp"
#include "support/error.hpp"

namespace pathfinder::loader {

SpillFile::SpillFile(std::string folder) : folder_(std::move(folder)) {
  std::string name = folder_ + "/spill-XXXXXX";
  descriptor_ = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor_ < 0) fail(errno);
  unlink(name.c_str());
}

SpillFile::~SpillFile() { close(descriptor_); }

std::uint64_t SpillFile::append(std::string_view bytes) {
  const std::uint64_t offset = size_.fetch_add(bytes.size());
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = pwrite(descriptor_, bytes.data() + done, bytes.size() - done,
                                 static_cast<off_t>(offset + done));
    if (count < 0 && errno != EINTR) fail(errno);
    done += std::max<ssize_t>(count, 0);
  }
  return offset;
}

void SpillFile::read(std::uint64_t offset, std::span<char> buffer) const {
  for (std::size_t done = 0; done < buffer.size();) {
    const ssize_t count = pread(descriptor_, buffer.data() + done, buffer.size() - done,
                                static_cast<off_t>(offset + done));
    if (count == 0) fail(EIO);
    if (count < 0 && errno != EINTR) fail(errno);
    done += std::max<ssize_t>(count, 0);
  }
}

void SpillFile::fail(int error) const {
  throw support::StorageError(fmt::format("cannot keep the load's temporary data in {}: {}",
                                          folder_, std::generic_category().message(error)));
}

std::uint64_t Spill::size() const noexcept {
  std::uint64_t total = 0;
  for (const Extent& extent : extents) total += extent.size;
  return total;
}

Spill Spill::slice(std::uint64_t offset, std::uint64_t size) const {
  Spill part = {file, {}};
  for (auto extent = extents.begin(); extent != extents.end() && size > 0; ++extent) {
    const std::uint64_t skipped = std::min(offset, extent->size);
    const std::uint64_t taken = std::min(size, extent->size - skipped);
    if (taken > 0) part.extents.push_back({extent->offset + skipped, taken});
    offset -= skipped;
    size -= taken;
  }
  return part;
}

std::size_t spill_buffer_size(std::size_t memory, std::size_t streams) noexcept {
  return std::clamp<std::size_t>(memory / std::max<std::size_t>(streams, 1), 256,
                                 256 * support::kKibibyte);
}

SpillWriter::SpillWriter(std::shared_ptr<SpillFile> file, std::size_t buffer_size)
    : spill_{std::move(file), {}},
      buffer_(std::make_unique_for_overwrite<char[]>(buffer_size)),
      capacity_(buffer_size) {}

Spill SpillWriter::finish() {
  flush();
  buffer_.reset();
  return std::move(spill_);
}

void SpillWriter::write_bytes(std::string_view bytes) {
  if (bytes.size() > capacity_ - size_) flush();
  if (bytes.size() > capacity_) return append(bytes);
  size_ += bytes.copy(buffer_.get() + size_, bytes.size());
}

void SpillWriter::flush() { append({buffer_.get(), std::exchange(size_, 0)}); }

void SpillWriter::append(std::string_view bytes) {
  if (bytes.empty()) return;
  const std::uint64_t offset = spill_.file->append(bytes);
  auto& extents = spill_.extents;
  if (!extents.empty() && extents.back().offset + extents.back().size == offset) {
    extents.back().size += bytes.size();
  } else {
    extents.push_back({offset, bytes.size()});
  }
}

SpillReader::SpillReader(Spill spill, std::size_t buffer_size)
    : spill_(std::move(spill)),
      buffer_(std::make_unique_for_overwrite<char[]>(buffer_size)),
      capacity_(buffer_size),
      next_(buffer_.get()),
      end_(next_) {}

void SpillReader::read_bytes(std::span<char> bytes) {
  if (bytes.size() > static_cast<std::size_t>(end_ - next_)) refill();
  const std::size_t buffered = std::min<std::size_t>(bytes.size(), end_ - next_);
  std::copy_n(next_, buffered, bytes.data());
  next_ += buffered;
  if (buffered < bytes.size()) fetch(bytes.subspan(buffered));
}

void SpillReader::refill() {
  const std::size_t kept = end_ - next_;
  std::memmove(buffer_.get(), next_, kept);
  next_ = buffer_.get();
  end_ = next_ + kept + fetch({buffer_.get() + kept, capacity_ - kept});
}

std::size_t SpillReader::fetch(std::span<char> bytes) {
  std::size_t done = 0;
  while (done < bytes.size() && extent_ < spill_.extents.size()) {
    Spill::Extent& extent = spill_.extents[extent_];
    const std::size_t size = std::min<std::uint64_t>(extent.size, bytes.size() - done);
    spill_.file->read(extent.offset, bytes.subspan(done, size));
    done += size;
    extent = {extent.offset + size, extent.size - size};
    if (extent.size == 0) ++extent_;
  }
  return done;
}

}  // namespace pathfinder::loader
