// SPARQL 1.2 Query Results TSV Format.

#include "query/values/path_literal.hpp"
#include "query/values/short_form.hpp"
#include "results/row_writer.hpp"

namespace pathfinder::results {
namespace {

/// The text of a term is already Turtle, and has no line break.
constexpr Escapes kRemainingEscapes{{'\t', "\\t"}};
constexpr Escapes kEscapes{{'\t', "\\t"}, {'"', "\\\""}, {'\\', "\\\\"}};
/// A column of GQL is named by any text.
constexpr Escapes kNameEscapes{{'\t', "\\t"}, {'\n', "\\n"}, {'\r', "\\r"}, {'\\', "\\\\"}};

class TsvNotation final : public LiteralPathNotation {
 public:
  TsvNotation() : LiteralPathNotation(kEscapes) {}

  void append_term(std::string_view text, Text& out) const override {
    if (rdf_store::is_triple_text(text)) {
      out += "<<( ";
      for (const std::string_view part : rdf_store::split_triple_text(text)) {
        append_term(part, out);
        out += ' ';
      }
      out += ")>>";
    } else if (!text.starts_with('"')) {
      out += text;
    } else if (const TermParts literal(text); query::can_stand_bare(literal)) {
      out += literal.value;
    } else {
      kRemainingEscapes.append(text, out);
    }
  }
};

class TsvWriter final : public RowWriter {
 public:
  explicit TsvWriter(const WriterContext& context)
      : RowWriter(context, std::make_unique<TsvNotation>()) {
    for (std::size_t i = 0; i < columns().size(); ++i) {
      Text name(i == 0 ? "?" : "\t?", &context.budget);
      kNameEscapes.append(columns()[i].name, name);
      output().write(name);
    }
    output().put('\n');
  }

 private:
  void write_row(std::span<const Cell> cells) override {
    for (const Cell& cell : cells) {
      if (&cell != cells.data()) output().put('\t');
      if (cell.is_path()) output().put('"');
      output().write(cell.text());
      if (cell.is_path()) output().write(query::kPathLiteralEnd);
    }
    output().put('\n');
  }
};

}  // namespace

std::unique_ptr<Writer> make_tsv_writer(const WriterContext& context) {
  return std::make_unique<TsvWriter>(context);
}

}  // namespace pathfinder::results
