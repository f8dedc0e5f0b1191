// A table for people at a terminal.

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "query/values/short_form.hpp"
#include "results/graph/cypher_notation.hpp"
#include "results/row_writer.hpp"
#include "results/text/display_width.hpp"
#include "support/byte_size.hpp"
#include "support/terminal.hpp"

namespace pathfinder::results {
namespace {

// The first rows are held back to measure the columns.
constexpr std::size_t kHeldRows = 1000;
constexpr std::size_t kHeldBytes = support::kMebibyte;

/// A wider value is written whole, but moves only the rest of its own row.
constexpr std::size_t kWidestColumn = 100;
constexpr std::size_t kGap = 2;

class TableNotation final : public Notation {
 public:
  explicit TableNotation(const query::Prefixes& prefixes) : short_form_(prefixes) {}

  void append_term(std::string_view text, Text& out) const override { out += short_form_.of(text); }
  void append_node(std::string_view text, Text& out) const override { append_term(text, out); }

  void append_step(const PathPart& step, Text& out) const override {
    out += step.backwards ? " <-" : " -";
    append_term(step.text, out);
    if (!step.reifier.empty()) append_term(step.reifier, out += " ~");
    out += step.backwards ? "- " : "-> ";
  }

  [[nodiscard]] bool opens_path_literals() const override { return true; }

 private:
  ShortForm short_form_;
};

/// Lines up the texts of rows under their headings.
class Table {
 public:
  /// `mark` goes before the name of each column.
  Table(const WriterContext& context, const std::string& mark)
      : output_(context.output), held_(&context.budget) {
    for (const Column& column : context.answer.columns()) {
      headings_.push_back(mark + support::terminal_safe(column.name));
      widths_.push_back(display_width(headings_.back()));
    }
  }

  template <typename TextOfColumn>
  void add_row(TextOfColumn text_of) {
    if (!holding_) return write_line(text_of);
    for (std::size_t i = 0; i < widths_.size(); ++i) {
      held_bytes_ += held_.emplace_back(text_of(i)).size();
      make_room(i, display_width(held_.back()));
    }
    if (++held_rows_ == kHeldRows || held_bytes_ >= kHeldBytes) release();
  }

  void release() {
    if (!std::exchange(holding_, false)) return;
    write_line([&](std::size_t i) { return std::string_view(headings_[i]); });
    write_line([&](std::size_t i) { return std::string(widths_[i], '-'); });
    for (std::size_t row = 0; row < held_rows_; ++row) {
      write_line([&](std::size_t i) { return std::string_view(held_[row * widths_.size() + i]); });
    }
    held_.clear();
  }

 private:
  void make_room(std::size_t column, std::size_t width) {
    if (width <= kWidestColumn) widths_[column] = std::max(widths_[column], width);
  }

  /// Padding is written only in front of a value, so that no line ends in spaces.
  template <typename TextOfColumn>
  void write_line(TextOfColumn text_of) {
    std::size_t padding = 0;
    for (std::size_t i = 0; i < widths_.size(); ++i) {
      const auto text = text_of(i);
      for (; padding > 0 && !text.empty(); --padding) output_.put(' ');
      output_.write(text);
      if (i + 1 == widths_.size()) break;
      const std::size_t width = display_width(text);
      make_room(i, width);
      padding += widths_[i] - std::min(width, widths_[i]) + kGap;
    }
    output_.put('\n');
  }

  support::Output& output_;
  std::vector<std::string> headings_;
  std::vector<std::size_t> widths_;
  bool holding_ = true;
  std::pmr::vector<Text> held_;  ///< row by row
  std::size_t held_rows_ = 0;
  std::size_t held_bytes_ = 0;
};

class TermTableWriter final : public RowWriter {
 public:
  explicit TermTableWriter(const WriterContext& context)
      : RowWriter(context, std::make_unique<TableNotation>(context.answer.prefixes())),
        table_(context, "?") {}

  void release() override { table_.release(); }
  void finish() override { table_.release(); }

 private:
  void write_row(std::span<const Cell> cells) override {
    table_.add_row([&](std::size_t i) { return cells[i].text(); });
  }

  Table table_;
};

class GraphTableWriter final : public Writer {
 public:
  explicit GraphTableWriter(const WriterContext& context)
      : columns_(context.answer.columns()),
        notation_(context.answer, context.budget),
        texts_(columns_.size(), &context.budget),
        table_(context, "") {}

  void write(Batch batch, QueryTerms& /*terms*/) override {
    for (std::size_t row = 0; row < batch.size(); ++row) {
      for (std::size_t i = 0; i < columns_.size(); ++i) {
        notation_.append(batch[row][columns_[i].variable], texts_[i].erase());
      }
      table_.add_row([&](std::size_t i) { return std::string_view(texts_[i]); });
    }
  }

  [[nodiscard]] bool keeps_ids() const override { return true; }
  void release() override { table_.release(); }
  void finish() override {
    if (!columns_.empty()) table_.release();  // a text with no RETURN has nothing to head
  }

 private:
  const std::vector<Column>& columns_;
  CypherNotation notation_;
  std::pmr::vector<Text> texts_;
  Table table_;
};

}  // namespace

std::unique_ptr<Writer> make_table_writer(const WriterContext& context) {
  if (context.answer.property_graph() == nullptr) return std::make_unique<TermTableWriter>(context);
  return std::make_unique<GraphTableWriter>(context);
}

}  // namespace pathfinder::results
