// SPARQL 1.2 Query Results CSV Format, and csv-safe, which a spreadsheet never runs.

#include <absl/strings/str_replace.h>

#include <algorithm>
#include <array>
#include <string>

#include "query/values/short_form.hpp"
#include "rdf_store/vocabulary.hpp"
#include "results/graph/scalar.hpp"
#include "results/row_writer.hpp"

namespace pathfinder::results {
namespace {

constexpr Escapes kEscapes{{'"', "\"\""}};

/// The bytes that put a field in quotes. Where the comma is the decimal mark, spreadsheets split
/// at semicolons, and some do at tabs.
constexpr std::string_view kSeparators = "\",\n\r";
constexpr std::string_view kSpreadsheetSeparators = "\",\n\r;\t";

/// Spreadsheets in East Asian settings take the full-width signs for the plain ones.
constexpr std::string_view kFormulaStarts[] = {"=",  "+",      "-",      "@",      "\t",    "\r",
                                               "\n", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};

bool looks_like_formula(std::string_view value) {
  value.remove_prefix(std::min(value.find_first_not_of(' '), value.size()));
  return std::any_of(std::begin(kFormulaStarts), std::end(kFormulaStarts),
                     [&](std::string_view start) { return value.starts_with(start); });
}

bool is_number(const TermParts& term) {
  return term.datatype.starts_with(rdf_store::vocabulary::kXsd) &&
         query::numeral_of(term.value) != query::Numeral::kNone;
}

/// What a field holds for a term, before its quotes are doubled. `buffer` may hold it.
std::string_view plain_value(const TermParts& term, std::string& buffer) {
  if (term.kind == TermParts::Kind::kBlank) return term.text;
  if (term.kind != TermParts::Kind::kTriple) return term.unescaped(buffer);
  const rdf_store::TripleTexts texts = rdf_store::split_triple_text(term.text);
  std::array<std::string, 3> parts;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const TermParts part(texts[i]);
    parts[i] = plain_value(part, buffer);
    // Inside a triple term, a literal is quoted as a field would be.
    if (part.kind == TermParts::Kind::kLiteral) {
      parts[i] = '"' + absl::StrReplaceAll(parts[i], {{"\"", "\"\""}}) + '"';
    }
  }
  buffer.clear();
  rdf_store::append_triple_text({parts[0], parts[1], parts[2]}, buffer);
  return buffer;
}

bool is_float(const TermParts& term) { return term.datatype == rdf_store::vocabulary::kXsdDouble; }

class CsvNotation final : public LiteralPathNotation {
 public:
  /// With `plain_floats`, 2.5 is written so, and not as the 2.5E0 that RDF has for it.
  CsvNotation(bool safe, bool plain_floats)
      : LiteralPathNotation(kEscapes), safe_(safe), plain_floats_(plain_floats) {}

  void append_term(std::string_view text, Text& out) const override {
    const TermParts term(text);
    std::string buffer;
    const std::string_view value =
        plain_floats_ && is_float(term) ? scalar_of(term, buffer).text : plain_value(term, buffer);
    if (safe_ && looks_like_formula(value) && !is_number(term)) out += '\'';
    kEscapes.append(value, out);
  }

 private:
  bool safe_;
  bool plain_floats_;
};

class CsvWriter final : public RowWriter {
 public:
  CsvWriter(const WriterContext& context, bool safe)
      : RowWriter(context,
                  std::make_unique<CsvNotation>(safe, context.answer.property_graph() != nullptr)),
        separators_(safe ? kSpreadsheetSeparators : kSeparators) {
    for (const Column& column : columns()) {
      if (&column != columns().data()) output().put(',');
      Text name(safe && looks_like_formula(column.name) ? "'" : "", &context.budget);
      kEscapes.append(column.name, name);
      write_field(name);
    }
    output().write("\r\n");
  }

 private:
  void write_row(std::span<const Cell> cells) override {
    for (const Cell& cell : cells) {
      if (&cell != cells.data()) output().put(',');
      write_field(cell.text());
    }
    output().write("\r\n");
  }

  void write_field(std::string_view field) {
    const bool quoted = needs_quotes(field);
    if (quoted) output().put('"');
    output().write(field);
    if (quoted) output().put('"');
  }

  [[nodiscard]] bool needs_quotes(std::string_view field) const {
    // A memchr for each separator is much quicker on a long path than find_first_of.
    return std::any_of(separators_.begin(), separators_.end(),
                       [&](char byte) { return field.find(byte) != std::string_view::npos; });
  }

  std::string_view separators_;
};

}  // namespace

std::unique_ptr<Writer> make_csv_writer(const WriterContext& context) {
  return std::make_unique<CsvWriter>(context, context.format == Format::kCsvSafe);
}

}  // namespace pathfinder::results
