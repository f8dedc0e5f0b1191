#include "rdf_store/engine/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "support/byte_size.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {

void report_file_error(std::string_view action, const std::string& path, int error) {
  throw support::StorageError(
      fmt::format("cannot {} {}: {}", action, path, std::generic_category().message(error)));
}

std::optional<File> File::open_if_there(const std::string& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor >= 0) return File(path, descriptor);
  if (errno != ENOENT) report_file_error("open", path, errno);
  return {};
}

File File::open(const std::string& path) {
  std::optional<File> file = open_if_there(path);
  if (!file) report_file_error("open", path, ENOENT);
  return std::move(*file);
}

File File::create(const std::string& path) {
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
  if (descriptor < 0) report_file_error("create", path, errno);
  return {path, descriptor};
}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

std::uint64_t File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) report_file_error("read", path_, errno);
  return status.st_size;
}

std::string File::read_some() {
  std::array<char, 64 * support::kKibibyte> buffer;
  while (true) {
    const ssize_t size = read(descriptor_, buffer.data(), buffer.size());
    if (size >= 0) return {buffer.data(), static_cast<std::size_t>(size)};
    if (errno != EINTR) report_file_error("read", path_, errno);
  }
}

std::string File::read_all() {
  std::string contents;
  for (std::string piece; !(piece = read_some()).empty();) contents += piece;
  return contents;
}

bool File::read_at(std::uint64_t offset, std::span<char> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t size = pread(descriptor_, bytes.data() + done, bytes.size() - done,
                               static_cast<off_t>(offset + done));
    if (size == 0) return false;
    if (size < 0 && errno != EINTR) report_file_error("read", path_, errno);
    if (size > 0) done += static_cast<std::size_t>(size);
  }
  return true;
}

void File::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t size = ::write(descriptor_, bytes.data(), bytes.size());
    if (size < 0 && errno != EINTR) report_file_error("write", path_, errno);
    if (size > 0) bytes.remove_prefix(static_cast<std::size_t>(size));
  }
}

void File::sync() {
  if (fsync(descriptor_) != 0) report_file_error("write", path_, errno);
}

bool File::try_lock() {
  if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return true;
  if (errno != EWOULDBLOCK) report_file_error("lock", path_, errno);
  return false;
}

void write_file(const std::string& path, std::string_view contents) {
  File file = File::create(path);
  file.write(contents);
  file.sync();
}

void rename_file(const std::string& from, const std::string& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) report_file_error("write", to, errno);
}

void link_file(const std::string& from, const std::string& to) {
  if (link(from.c_str(), to.c_str()) == 0) return;
  const int error = errno;
  if (error != EPERM && error != EOPNOTSUPP) report_file_error("create", to, error);
  throw support::StorageError(
      fmt::format("cannot make a hard link to {}: the file is another user's, or its file system "
                  "has no hard links; run this as the file's owner, or back up to a new folder",
                  from));
}

void remove_file(const std::string& path) {
  if (unlink(path.c_str()) != 0 && errno != ENOENT) report_file_error("remove", path, errno);
}

}  // namespace pathfinder::rdf_store
