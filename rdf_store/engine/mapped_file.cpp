#include "rdf_store/engine/mapped_file.hpp"

#include <sys/mman.h>
#include <cerrno>

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "rdf_store/engine/file.hpp"

namespace pathfinder::rdf_store {

std::unique_ptr<MappedFile> MappedFile::open_if_there(const std::string& path) {
  const std::optional<File> file = File::open_if_there(path);
  if (!file) return nullptr;
  auto mapped = std::make_unique<MappedFile>(path, std::string_view());
  const std::size_t size = file->size();
  if (size == 0) return mapped;
  void* const memory = mmap(nullptr, size, PROT_READ, MAP_SHARED, file->descriptor(), 0);
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  if (memory == MAP_FAILED) report_file_error("map", path, errno);
  madvise(memory, size, MADV_HUGEPAGE);  // only a hint, so it may fail
  mapped->bytes_ = {static_cast<const char*>(memory), size};
  return mapped;
}

MappedFile::~MappedFile() {
  if (!bytes_.empty()) munmap(const_cast<char*>(bytes_.data()), bytes_.size());
}

void MappedFile::load(std::string_view part) const {
  if (madvise(const_cast<char*>(part.data()), part.size(), MADV_POPULATE_READ) == 0) return;
  // Linux before 5.14 lacks the call, and reads the pages as they are touched.
  if (errno == EFAULT || errno == EHWPOISON) report_file_error("read", path_, EIO);
}

}  // namespace pathfinder::rdf_store
