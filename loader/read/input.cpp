#include "loader/read/input.hpp"

#include <memory>

#include "loader/read/decompress.hpp"
#include "loader/read/line_parser.hpp"
#include "loader/read/line_reader.hpp"
#include "loader/read/rdfxml_parser.hpp"
#include "loader/read/sniff.hpp"
#include "loader/read/turtle_parser.hpp"
#include "support/input_file.hpp"
#include "support/iri.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::size_t kChunkSize = 64 * support::kKibibyte;
constexpr std::size_t kMagicSize = 512;

std::string base_of(const Document& document) {
  const bool has_own = !document.bytes && document.name != "-";
  return document.base.empty() && has_own ? support::file_iri(document.name) : document.base;
}

Compression compression_of(const Document& document, PeekableSource& stored) {
  if (document.bytes) return Compression::kNone;
  return loader::compression_of(stored.peek(kCompressionMagicSize));
}

RdfFormat format_of(const Document& document, PeekableSource& bytes) {
  if (document.format) return *document.format;
  if (const auto format = format_of_file(document.name)) return *format;
  return sniff_format(bytes.peek(kSniffSize));
}

/// Checks the cancellation here, behind decompression, where a small file may have become endless.
ByteSource watched(ByteSource source, const support::Cancellation& cancellation,
                   Input::OnRead on_read) {
  return [source = std::move(source), &cancellation,
          on_read = std::move(on_read)](std::span<char> buffer) {
    cancellation.check();
    const std::size_t size = source(buffer);
    if (on_read) on_read(size);
    return size;
  };
}

}  // namespace

Input::Input(const Document& document, const support::Cancellation& cancellation, OnRead on_read)
    : name_(support::InputFile::name_of(document.name)),
      base_(base_of(document)),
      on_prefix_(document.on_prefix),
      stored_(open(document, cancellation)),
      bytes_(watched(decompressed(stored_, compression_of(document, stored_), name_), cancellation,
                     std::move(on_read))),
      format_(format_of(document, bytes_)) {
  refuse_foreign_format(bytes_.peek(kMagicSize), name_);
}

ByteSource Input::open(const Document& document, const support::Cancellation& cancellation) {
  const auto file =
      document.bytes ? nullptr : std::make_shared<support::InputFile>(document.name, cancellation);
  return [this, file, bytes = document.bytes](std::span<char> buffer) {
    const std::size_t size =
        file ? file->read(buffer) : bytes->copy(buffer.data(), buffer.size(), position_);
    position_ += size;
    return size;
  };
}

void Input::parse(const StatementHandler& handler, support::MemoryBudget* budget) {
  const ParseOptions options = {format_, base_, on_prefix_, budget};
  if (format_ == RdfFormat::kRdfXml) return parse_rdfxml(bytes_, name_, options, handler);
  if (is_line_based(format_)) return parse_line_based(handler);
  parse_turtle_family(options, handler);
}

void Input::parse_line_based(const StatementHandler& handler) {
  LineReader reader(bytes_, name_);
  std::size_t lines = 0;
  const auto stop = [&](Fault fault) -> bool {
    fault.follow(lines);
    throw fault.error(name_);
  };
  for (std::string chunk; reader.next(chunk, kChunkSize);) {
    lines += parse_lines(format_, chunk, handler, stop);
  }
}

void Input::parse_turtle_family(const ParseOptions& options, const StatementHandler& handler) {
  LineReader reader(bytes_, name_);
  std::string chunk;
  std::string next;
  const auto next_lines = [&]() -> std::string_view {
    if (!reader.next(next, kChunkSize)) return {};  // the last chunk stays, for an error at its end
    chunk.swap(next);
    return chunk;
  };
  try {
    parse_turtle(Scanner(next_lines), options, handler);
  } catch (const Fault& fault) {
    throw fault.error(name_);
  }
}

}  // namespace pathfinder::loader
