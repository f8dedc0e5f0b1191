#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace pathfinder::rdf_store {

/// An open file or folder. Every failure is a StorageError that names the path.
class File {
 public:
  /// For reading. Empty if there is no such file.
  static std::optional<File> open_if_there(const std::string& path);
  static File open(const std::string& path);
  /// For writing; empties a file that exists.
  static File create(const std::string& path);

  File(File&& other) noexcept
      : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}
  File& operator=(File&&) = delete;
  ~File();

  [[nodiscard]] const std::string& path() const noexcept { return path_; }
  [[nodiscard]] int descriptor() const noexcept { return descriptor_; }
  [[nodiscard]] std::uint64_t size() const;

  /// The next bytes; none at the end.
  [[nodiscard]] std::string read_some();
  [[nodiscard]] std::string read_all();
  /// Fills `bytes` from `offset` on. False if the file ends first.
  [[nodiscard]] bool read_at(std::uint64_t offset, std::span<char> bytes) const;
  void write(std::string_view bytes);
  void sync();

  /// Takes a lock that ends with this object or its process. False if another holds it.
  [[nodiscard]] bool try_lock();

 private:
  File(std::string path, int descriptor) : path_(std::move(path)), descriptor_(descriptor) {}

  std::string path_;
  int descriptor_;
};

/// Makes a file with these contents, durably but for the entry in its folder.
void write_file(const std::string& path, std::string_view contents);

/// Atomic; replaces any file at `to`.
void rename_file(const std::string& from, const std::string& to);
/// Gives a file a second name.
void link_file(const std::string& from, const std::string& to);
/// Does nothing if the file is missing.
void remove_file(const std::string& path);

/// Throws a StorageError such as "cannot read PATH: REASON", with the reason from an `errno`.
[[noreturn]] void report_file_error(std::string_view action, const std::string& path, int error);

}  // namespace pathfinder::rdf_store
