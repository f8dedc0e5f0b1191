#include "rdf_store/engine/folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "rdf_store/damage.hpp"
#include "rdf_store/engine/switchover.hpp"
#include "support/error.hpp"
#include "support/temporary_folder.hpp"

namespace pathfinder::rdf_store {
namespace {

namespace fs = std::filesystem;
using support::StorageError;

constexpr std::string_view kFormatPrefix = "pathfinder store, format ";

// The format file has this name while the store is being made, so that a creation which was
// killed can be told from someone else's folder, and from a store that has lost its files.
constexpr const char* kUnfinishedFile = "FORMAT.pathfinder-new";
constexpr const char* kRaisedFile = "FORMAT.pathfinder-next";

fs::file_type type_of(const fs::path& path) {
  std::error_code error;
  const fs::file_type type = fs::status(path, error).type();
  if (type == fs::file_type::none) report_file_error("open", path, error.value());
  return type;
}

std::string format_line(int format) { return fmt::format("{}{}\n", kFormatPrefix, format); }

}  // namespace

int format_of(const std::string& path) {
  const fs::path folder = path;
  if (type_of(folder / kFormatFile) != fs::file_type::regular) return 0;
  const std::string text = File::open(folder / kFormatFile).read_some();
  if (!text.starts_with(kFormatPrefix)) return 0;
  int format = 0;
  std::from_chars(text.data() + kFormatPrefix.size(), text.data() + text.size(), format);
  if (format < 1) report_damage(fmt::format("{} names no format", (folder / kFormatFile).string()));
  if (format > kFormatVersion) {
    throw StorageError(
        fmt::format("the store {} has format {}, and this pathfinder reads up to format {}; use a "
                    "newer pathfinder",
                    folder.string(), format, kFormatVersion));
  }
  return format;
}

Folder::Folder(std::string path, Store::Access access) : path_(std::move(path)) {
  const bool may_create = access == Store::Access::kCreate;
  if (path_.empty()) throw StorageError("the name of the store's folder is empty");
  if (type_of(path_) == fs::file_type::not_found) {
    if (!may_create) {
      throw StorageError(fmt::format(
          "there is no store at {}; check the name, or make one with `pathfinder load`", path_));
    }
    make_folder(path_);
  }
  if (type_of(path_) != fs::file_type::directory) {
    throw StorageError(fmt::format(
        "{} is a file, and a store is a folder; `pathfinder load` makes a store from a file",
        path_));
  }
  if (access != Store::Access::kRead) lock();
  if (format_of(path_) == 0) {
    if (!may_create) {
      throw StorageError(fmt::format("{} is not a pathfinder store: it has no {} file that says so",
                                     path_, kFormatFile));
    }
    begin_creation();
  }
  if (!writable()) return;
  finish_switchover(path_);
  remove_scratch();
}

Folder::Folder()
    : temporary_(std::make_unique<support::TemporaryFolder>()),
      path_(temporary_->path()),
      is_new_(true) {}

Folder::Folder(Folder&&) noexcept = default;
Folder::~Folder() = default;

void Folder::lock() {
  lock_.emplace(File::open(path_));
  if (lock_->try_lock()) return;
  throw StorageError(
      fmt::format("the store {} is open for writing in another process, and takes one writer at a "
                  "time; wait for that one or stop it, or, if it is a server, send it the update",
                  path_));
}

void Folder::begin_creation() {
  const fs::path marker = fs::path(path_) / kUnfinishedFile;
  if (type_of(marker) == fs::file_type::not_found && !is_empty_folder(path_)) {
    throw StorageError(fmt::format(
        "{} is not a pathfinder store and is not empty; name a new or empty folder", path_));
  }
  write_file(marker, format_line(kFormatVersion));
  lock_->sync();
  is_new_ = true;
}

void Folder::finish_creation() {
  if (!temporary()) {
    rename_file(fs::path(path_) / kUnfinishedFile, fs::path(path_) / kFormatFile);
    lock_->sync();
  }
  is_new_ = false;
}

void Folder::raise_format(int format) const {
  if (temporary()) return;
  if (format_of(path_) < format) {
    const fs::path raised = fs::path(path_) / kRaisedFile;
    write_file(raised, format_line(format));
    rename_file(raised, fs::path(path_) / kFormatFile);
  }
  File::open(path_).sync();  // also after a writer that renamed the file, and failed to sync
}

std::string Folder::make_scratch() const { return make_scratch_of(path_); }

void Folder::remove_scratch() const noexcept { remove_scratch_of(path_); }

std::string make_scratch_of(const std::string& path) {
  remove_scratch_of(path);
  const fs::path scratch = fs::path(path) / kScratchFolder;
  std::error_code error;
  fs::create_directory(scratch, error);
  if (error) report_file_error("create", scratch, error.value());
  return scratch;
}

void remove_scratch_of(const std::string& path) noexcept {
  std::error_code ignored;  // the next writer tries again
  fs::remove_all(fs::path(path) / kScratchFolder, ignored);
}

std::uint64_t folder_bytes(const std::string& path) {
  std::uint64_t total = 0;
  for (const std::string& name : list_folder(path)) {
    std::error_code gone_or_folder;
    const std::uintmax_t size = fs::file_size(fs::path(path) / name, gone_or_folder);
    if (!gone_or_folder) total += size;
  }
  return total;
}

std::vector<std::string> list_folder(const std::string& path) {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(path, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    names.push_back(entry->path().filename());
  }
  if (error) report_file_error("list", path, error.value());
  return names;
}

bool is_empty_folder(const std::string& path) {
  const std::vector<std::string> names = list_folder(path);
  return std::all_of(names.begin(), names.end(),
                     [](const std::string& name) { return name == "lost+found"; });
}

bool make_folder(const std::string& path) {
  std::error_code error;
  const bool made = fs::create_directories(path, error);
  if (error) report_file_error("create", path, error.value());
  if (made) File::open(fs::path(path) / "..").sync();
  return made;
}

}  // namespace pathfinder::rdf_store
