#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

#include "rdf_store/engine/mapped_file.hpp"
#include "rdf_store/plain_rows.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {

/// Names a file of arrays. Its number is the hash of its bytes, so the name is also the checksum,
/// and two files of one name are the same in any store.
struct ArrayFileId {
  std::uint64_t number = 0;
  std::uint64_t bytes = 0;

  [[nodiscard]] std::string name() const { return std::to_string(number) + ".adj"; }
};

/// The arrays of one predicate in one direction, in a mapped file. Immutable.
class ArrayFile {
 public:
  /// Writes the arrays of `rows`, of which `row_count` have an edge, at `scratch_path`, and moves
  /// them into `folder`. The file is durable, but for its entry in the folder.
  static ArrayFileId write(const PlainRows& rows, std::uint64_t row_count,
                           const std::string& scratch_path, const std::string& folder);

  /// Reads all of `file`. Null unless it is the one that `id` names, whole.
  static std::unique_ptr<const ArrayFile> verify(std::unique_ptr<MappedFile> file, ArrayFileId id,
                                                 const support::Cancellation& cancellation);

  /// Whether a file with a name such as ArrayFileId gives has the bytes that the name stands for.
  static bool is_whole(const std::string& path, const support::Cancellation& cancellation);

  /// With no changed nodes. Valid while `*this` lives.
  [[nodiscard]] const PlainRows& rows() const noexcept { return rows_; }
  [[nodiscard]] std::uint64_t row_count() const noexcept { return row_count_; }
  [[nodiscard]] std::size_t bytes() const noexcept { return file_->bytes().size(); }
  [[nodiscard]] bool has_changed() const noexcept { return file_->has_changed(); }

 private:
  std::unique_ptr<MappedFile> file_;
  PlainRows rows_;
  std::uint64_t row_count_ = 0;
};

}  // namespace pathfinder::rdf_store
