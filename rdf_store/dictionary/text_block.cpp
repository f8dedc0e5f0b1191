#include "rdf_store/dictionary/text_block.hpp"

#include <algorithm>
#include <limits>
#include <new>

#include "rdf_store/tables/keys.hpp"
#include "rdf_store/tables/varint.hpp"
#include "support/byte_size.hpp"

namespace pathfinder::rdf_store {
namespace {

// An entry is a length and that many bytes. No text is as short as these two, which stand alone.
constexpr std::uint64_t kBlankNode = 0;
constexpr std::uint64_t kStoredApart = 1;

// A long text is cut in pieces, as RocksDB copies a record whole whenever it compacts or reads
// near it. The last piece is shorter than this, and so may be empty.
constexpr std::size_t kPieceBytes = 64 * support::kKibibyte;

static_assert(kBlockTexts == std::numeric_limits<std::uint64_t>::digits);
static_assert(kBlockTexts * kLongestBlockText <= std::numeric_limits<std::uint16_t>::max());

std::string read_record(const View& view, const Key& key) {
  std::string record;
  if (!view.get(key, record)) report_damage("a part of the dictionary is missing");
  return record;
}

void write_long_text(TermId id, std::string_view text, RecordSink& sink) {
  for (std::size_t piece = 0; piece * kPieceBytes <= text.size(); ++piece) {
    sink.put(Key(Table::kLongTexts, bits_of(id), piece),
             text.substr(piece * kPieceBytes, kPieceBytes));
  }
}

}  // namespace

std::span<const std::string_view> split_texts(std::string_view record, BlockTexts& room) {
  std::size_t size = 0;
  for (ByteReader reader(record); !reader.at_end(); ++size) {
    const std::uint64_t length = reader.varint();
    if (size == kBlockTexts || length > kLongestBlockText) {
      report_damage("a block of the dictionary is too large");
    }
    room[size] = length == kBlankNode ? "_:" : reader.bytes(length == kStoredApart ? 0 : length);
  }
  return std::span(room).first(size);
}

TextBlock TextBlock::decode(std::uint64_t number, std::string_view record, std::string& storage) {
  TextBlock block;
  block.first_id_ = number * kBlockTexts;
  storage.clear();
  storage.reserve(record.size());
  BlockTexts room;
  std::size_t size = 0;
  for (const std::string_view text : split_texts(record, room)) {
    storage.append(text);
    if (text == "_:") storage.append("b").append(std::to_string(block.first_id_ + size));
    block.held_ |= std::uint64_t{1} << size;
    block.starts_[++size] = static_cast<std::uint16_t>(storage.size());
  }
  block.characters_ = storage.data();
  return block;
}

TextBlock TextBlock::read(const View& view, std::uint64_t number, std::string& storage) {
  return decode(number, read_record(view, Key(Table::kTexts, number)), storage);
}

std::size_t TextBlock::bytes(std::uint64_t kept) const noexcept {
  std::size_t bytes = sizeof *this;
  for (kept &= held_; kept != 0; kept &= kept - 1)
    bytes += text(TermId{first_id_ + std::countr_zero(kept)}).size();
  return bytes;
}

const TextBlock* TextBlock::copy_to(char* memory, std::uint64_t kept) const noexcept {
  auto* const copy = new (memory) TextBlock(*this);
  char* const characters = memory + sizeof *this;
  copy->characters_ = characters;
  copy->held_ &= kept;
  char* end = characters;
  for (std::size_t i = 0; i < kBlockTexts; ++i) {
    if (const TermId id{first_id_ + i}; copy->holds(id)) end = std::ranges::copy(text(id), end).out;
    copy->starts_[i + 1] = static_cast<std::uint16_t>(end - characters);
  }
  return copy;
}

void read_long_text(const View& view, TermId id, std::string& out) {
  out.clear();
  for (std::size_t piece = 0; out.size() == piece * kPieceBytes; ++piece) {
    out += read_record(view, Key(Table::kLongTexts, bits_of(id), piece));
  }
}

TextWriter::TextWriter(const View& view, std::uint64_t id_bound, RecordSink& blocks,
                       RecordSink& long_texts)
    : blocks_(blocks), long_texts_(long_texts), id_bound_(id_bound) {
  if (id_bound == 1) {
    append_varint(kBlankNode, block_);  // holds the place of the id 0, which no term has
  } else if (id_bound % kBlockTexts != 0) {
    block_ = read_record(view, Key(Table::kTexts, id_bound / kBlockTexts));
  }
}

TermId TextWriter::add(std::string_view text) {
  const TermId id{id_bound_++};
  if (text.starts_with("_:")) {
    append_varint(kBlankNode, block_);
  } else if (text.size() > kLongestBlockText) {
    append_varint(kStoredApart, block_);
    write_long_text(id, text, long_texts_);
  } else {
    append_varint(text.size(), block_);
    block_ += text;
  }
  unwritten_ = true;
  if (id_bound_ % kBlockTexts == 0) write_block();
  return id;
}

std::uint64_t TextWriter::finish() {
  if (unwritten_) write_block();
  return id_bound_;
}

void TextWriter::write_block() {
  blocks_.put(Key(Table::kTexts, (id_bound_ - 1) / kBlockTexts), block_);
  block_.clear();
  unwritten_ = false;
}

}  // namespace pathfinder::rdf_store
