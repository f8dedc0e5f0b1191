#include "rdf_store/engine/mapped_file.hpp"

#include <sys/mman.h>
#include <sys/stat.h>
#include <cerrno>

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace pathfinder::rdf_store {

std::unique_ptr<MappedFile> MappedFile::open_if_there(const std::string& path) {
  std::optional<File> file = File::open_if_there(path);
  return file ? std::make_unique<MappedFile>(std::move(*file)) : nullptr;
}

MappedFile::MappedFile(File file) : file_(std::move(file)) {
  const std::size_t size = file_.size();
  if (size == 0) return;
  void* const memory = mmap(nullptr, size, PROT_READ, MAP_SHARED, file_.descriptor(), 0);
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  if (memory == MAP_FAILED) report_file_error("map", file_.path(), errno);
  madvise(memory, size, MADV_HUGEPAGE);  // only a hint, so it may fail
  bytes_ = {static_cast<const char*>(memory), size};
}

MappedFile::~MappedFile() {
  if (!bytes_.empty()) munmap(const_cast<char*>(bytes_.data()), bytes_.size());
}

void MappedFile::load(std::string_view part) const {
  if (madvise(const_cast<char*>(part.data()), part.size(), MADV_POPULATE_READ) == 0) return;
  // Linux before 5.14 lacks the call, and reads the pages as they are touched.
  if (errno == EFAULT || errno == EHWPOISON) report_file_error("read", file_.path(), EIO);
}

bool MappedFile::has_changed() const noexcept { return stamp() != stamp_; }

MappedFile::Stamp MappedFile::stamp() const noexcept {
  struct stat status {};
  if (fstat(file_.descriptor(), &status) != 0) return {};
  return {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

}  // namespace pathfinder::rdf_store
