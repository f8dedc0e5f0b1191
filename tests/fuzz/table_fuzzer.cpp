// Any bytes, read as a table, give an error or well-formed terms, wherever the chunks are cut. A
// column whose type is inferred refuses none of its cells, unless it is ambiguous.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "loader/table/cell_value.hpp"
#include "loader/table/data_rows.hpp"
#include "loader/table/inference.hpp"
#include "loader/table/row_mapper.hpp"
#include "loader/table/table_text.hpp"
#include "rdf_store/term.hpp"
#include "support/error.hpp"
#include "support/iri.hpp"
#include "support/utf8.hpp"

namespace {

using namespace pathfinder;
using namespace pathfinder::loader;

PeekableSource source_of(std::string_view bytes) {
  return PeekableSource([bytes](std::span<char> buffer) mutable {
    const std::size_t size = bytes.copy(buffer.data(), buffer.size());
    bytes.remove_prefix(size);
    return size;
  });
}

/// Calls `use` with the cells of each good row, and returns the lines of those that are bad.
template <typename Use>
std::vector<std::size_t> for_each_row(std::string_view bytes, const Layout& layout,
                                      const TableOptions& options, std::size_t chunk_size,
                                      const Use& use) {
  PeekableSource source = source_of(bytes);
  RowChunks chunks(source, "table", options.encoding, layout.dialect, layout.start);
  std::vector<std::size_t> bad_lines;
  std::size_t lines = 0;
  for (std::string chunk; chunks.next(chunk, chunk_size);) {
    DataRows rows(chunk, layout, options);
    while (rows.next()) {
      try {
        use(rows.cells());
      } catch (const BadRow& bad) {
        if (bad.at < chunk.data() || bad.at > chunk.data() + chunk.size()) std::abort();
        bad_lines.push_back(lines + rows.lines_before_row());
      }
    }
    lines += rows.lines();
    if (support::position_in(chunk, chunk.size() - 1).line != rows.lines() &&
        !chunk.ends_with("\r\n")) {
      std::abort();
    }
  }
  return bad_lines;
}

void check_terms(const Batch& batch) {
  for (const Batch::Term& each : batch.terms()) {
    const std::string_view text = batch.text(each);
    if (text == Batch::kFreshBlank) continue;
    const rdf_store::Term term = rdf_store::from_text(text);
    const bool is_iri = term.kind == rdf_store::Term::Kind::kIri;
    if (!support::is_utf8(text) || rdf_store::to_text(term) != text) std::abort();
    if (is_iri && !support::is_valid_iri(term.value)) std::abort();
  }
}

void read_table(std::string_view bytes, const TableOptions& options, std::size_t chunk_size) {
  PeekableSource source = source_of(bytes);
  const std::string head = peek_table_head(source, options.encoding);
  if (!looks_like_a_table(head, options) && chunk_size % 2 == 0) return;
  Layout layout = find_layout(head, true, "table", options);
  std::vector<Column>& columns = layout.header.columns;
  if (columns.empty()) return;

  const std::vector<Column> declared = columns;
  std::vector<ColumnSurvey> surveys(columns.size());
  const auto bad_lines =
      for_each_row(bytes, layout, options, chunk_size, [&](std::span<const Cell> cells) {
        survey_row(cells, columns, options.array_delimiter, surveys);
      });
  if (bad_lines !=
      for_each_row(bytes, layout, options, bytes.size() + 1, [](std::span<const Cell>) {}))
    std::abort();
  settle_columns(columns, surveys, layout.dialect.delimiter, options);

  const DocumentScope scope;
  Batch batch(scope);
  const RowDefaults defaults(layout.header, options, "table");
  RowMapper mapper(layout.header, defaults, options, batch, nullptr);
  for_each_row(bytes, layout, options, chunk_size, [&](std::span<const Cell> cells) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (declared[i].type != CellType::kInferred || cells[i].text.empty()) continue;
      try {
        std::string literal;
        append_literal(columns[i], cells[i], literal);
      } catch (const BadRow& bad) {
        if (bad.can_be_skipped) std::abort();
      }
    }
    mapper.add(cells);
  });
  check_terms(batch);
}

}  // namespace

/// The size of the input chooses the options, so that any table serves as a seed.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  TableOptions options;
  if (size % 7 == 0) options.columns = "a,b,c";
  if (size % 11 == 0) options.encoding = "cp932";
  if (size % 13 == 0) options.decimal_mark = DecimalMark::kComma;
  options.has_quotes = size % 17 != 0;
  try {
    read_table({reinterpret_cast<const char*>(data), size}, options, 1 + size % 19);
  } catch (const support::InputError&) {
  }
  return 0;
}
