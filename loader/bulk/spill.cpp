#include "loader/bulk/spill.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "support/byte_size.hpp"

namespace pathfinder::loader {

std::uint64_t Spill::size() const noexcept {
  std::uint64_t total = 0;
  for (const Extent& extent : extents) total += extent.size;
  return total;
}

Spill Spill::slice(std::uint64_t offset, std::uint64_t size) const {
  Spill part;
  for (auto extent = extents.begin(); extent != extents.end() && size > 0; ++extent) {
    const std::uint64_t skipped = std::min(offset, extent->size);
    const std::uint64_t taken = std::min(size, extent->size - skipped);
    if (taken > 0) part.extents.push_back({extent->region, extent->offset + skipped, taken});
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
    : file_(std::move(file)),
      buffer_(std::make_unique_for_overwrite<char[]>(buffer_size)),
      capacity_(buffer_size) {}

Spill SpillWriter::finish() {
  flush();
  buffer_.reset();
  file_.reset();
  return std::move(spill_);
}

void SpillWriter::write_bytes(std::string_view bytes) {
  if (bytes.size() > capacity_ - size_) flush();
  if (bytes.size() > capacity_) return append(bytes);
  size_ += bytes.copy(buffer_.get() + size_, bytes.size());
}

void SpillWriter::flush() { append({buffer_.get(), std::exchange(size_, 0)}); }

void SpillWriter::append(std::string_view bytes) {
  auto& extents = spill_.extents;
  while (!bytes.empty()) {
    if (extents.empty() || extents.back().size == extents.back().region->size()) {
      // Regions grow with the stream, so that it has few extents however small its buffer is.
      const std::uint64_t size = std::max<std::uint64_t>(bytes.size(), appended_);
      extents.push_back({std::make_shared<SpillFile::Region>(file_, size), 0, 0});
    }
    Spill::Extent& last = extents.back();
    const std::string_view part = bytes.substr(0, last.region->size() - last.size);
    last.region->write(last.size, part);
    last.size += part.size();
    appended_ += part.size();
    bytes.remove_prefix(part.size());
  }
}

SpillReader::SpillReader(Spill spill, std::size_t buffer_size)
    : spill_(std::move(spill)),
      buffer_(std::make_unique_for_overwrite<char[]>(buffer_size)),
      capacity_(buffer_size),
      next_(buffer_.get()),
      end_(next_) {}

std::string_view SpillReader::read_unbuffered_text(std::size_t size) {
  std::string().swap(long_text_);  // a merge has many readers, so none keeps the room
  if (size <= buffered()) return {std::exchange(next_, next_ + size), size};
  long_text_.resize(size);
  read_bytes(long_text_);
  return long_text_;
}

void SpillReader::read_bytes(std::span<char> bytes) {
  if (bytes.size() > buffered()) refill();
  const std::size_t copied = std::min(bytes.size(), buffered());
  std::copy_n(next_, copied, bytes.data());
  next_ += copied;
  if (copied < bytes.size()) fetch(bytes.subspan(copied));
}

void SpillReader::refill() {
  const std::size_t kept = buffered();
  std::memmove(buffer_.get(), next_, kept);
  next_ = buffer_.get();
  end_ = next_ + kept + fetch({buffer_.get() + kept, capacity_ - kept});
}

std::size_t SpillReader::fetch(std::span<char> bytes) {
  std::size_t done = 0;
  while (done < bytes.size() && extent_ < spill_.extents.size()) {
    Spill::Extent& extent = spill_.extents[extent_];
    const std::size_t size = std::min<std::uint64_t>(extent.size, bytes.size() - done);
    extent.region->read(extent.offset, bytes.subspan(done, size));
    done += size;
    extent.offset += size;
    extent.size -= size;
    if (extent.size == 0) spill_.extents[extent_++] = {};
  }
  return done;
}

}  // namespace pathfinder::loader
