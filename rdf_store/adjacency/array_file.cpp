#include "rdf_store/adjacency/array_file.hpp"

#include <xxhash.h>
#include <bit>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <new>

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "rdf_store/engine/file.hpp"
#include "support/byte_size.hpp"
#include "support/c_library.hpp"

namespace pathfinder::rdf_store {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::size_t kPieceBytes = 4 * support::kMebibyte;

/// The words, the starts and the nodes follow it, in that order.
struct Header {
  std::uint64_t id_bound;
  std::uint64_t node_bound;
  std::uint64_t rows;
  std::uint64_t words;
  std::uint64_t starts;
  std::uint64_t nodes;

  [[nodiscard]] std::uint64_t file_bytes() const noexcept {
    return sizeof(Header) + words * sizeof(RowNumbers::Word) +
           (starts + nodes) * sizeof(std::uint32_t);
  }
};

class Hash {
 public:
  Hash() {
    if (!state_) throw std::bad_alloc();
    XXH3_64bits_reset(state_.get());
  }
  void add(std::string_view bytes) { XXH3_64bits_update(state_.get(), bytes.data(), bytes.size()); }
  [[nodiscard]] std::uint64_t value() const { return XXH3_64bits_digest(state_.get()); }

 private:
  support::CHandle<XXH3_state_t, XXH3_freeState> state_{XXH3_createState()};
};

template <typename T>
std::string_view bytes_of(std::span<const T> items) {
  return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

template <typename T>
std::span<const T> take(std::string_view& bytes, std::size_t count) {
  const std::span items(reinterpret_cast<const T*>(bytes.data()), count);
  bytes.remove_prefix(items.size_bytes());
  return items;
}

}  // namespace

ArrayFileId ArrayFile::write(const PlainRows& rows, std::uint64_t row_count,
                             const std::string& scratch_path, const std::string& folder) {
  const Header header{rows.numbers.bound,        rows.node_bound,    row_count,
                      rows.numbers.words.size(), rows.starts.size(), rows.nodes.size()};
  File file = File::create(scratch_path);
  Hash hash;
  for (const std::string_view part : {bytes_of(std::span(&header, 1)), bytes_of(rows.numbers.words),
                                      bytes_of(rows.starts), bytes_of(rows.nodes)}) {
    hash.add(part);
    file.write(part);
  }
  file.sync();
  const ArrayFileId id{hash.value(), header.file_bytes()};
  const std::string path = folder + '/' + id.name();
  if (std::rename(scratch_path.c_str(), path.c_str()) != 0) report_file_error("write", path, errno);
  return id;
}

std::unique_ptr<const ArrayFile> ArrayFile::verify(std::unique_ptr<MappedFile> file, ArrayFileId id,
                                                   const support::Cancellation& cancellation) {
  std::string_view bytes = file->bytes();
  if (bytes.size() != id.bytes || bytes.size() < sizeof(Header)) return nullptr;
  Hash hash;
  for (std::size_t at = 0; at < bytes.size(); at += kPieceBytes) {
    cancellation.check();
    file->load(bytes.substr(at, kPieceBytes));
    hash.add(bytes.substr(at, kPieceBytes));
  }
  const Header header = take<Header>(bytes, 1).front();
  if (hash.value() != id.number || header.file_bytes() != id.bytes) return nullptr;

  auto arrays = std::make_unique<ArrayFile>();
  arrays->file_ = std::move(file);
  arrays->row_count_ = header.rows;
  arrays->rows_.numbers = {header.id_bound, take<RowNumbers::Word>(bytes, header.words)};
  arrays->rows_.starts = take<std::uint32_t>(bytes, header.starts);
  arrays->rows_.nodes = take<std::uint32_t>(bytes, header.nodes);
  arrays->rows_.node_bound = header.node_bound;
  return arrays;
}

bool ArrayFile::is_whole(const std::string& path, const support::Cancellation& cancellation) {
  auto file = std::make_unique<MappedFile>(File::open(path));
  ArrayFileId id{.bytes = file->bytes().size()};
  const std::string name = std::filesystem::path(path).filename();
  std::from_chars(name.data(), name.data() + name.size(), id.number);
  return verify(std::move(file), id, cancellation) != nullptr;
}

}  // namespace pathfinder::rdf_store
