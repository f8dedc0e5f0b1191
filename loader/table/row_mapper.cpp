#include "loader/table/row_mapper.hpp"

#include <fmt/core.h>

#include <charconv>

#include "loader/table/cell_value.hpp"
#include "loader/table/text_cursor.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/terminal.hpp"

namespace pathfinder::loader {
namespace {

using Convention = Header::Convention;
using Role = Column::Role;
using rdf_store::kNoTerm;

/// The most common cell needs no text. kNoTerm for any other.
rdf_store::TermId plain_integer(const Column& column, std::string_view text) noexcept {
  if (column.type != CellType::kInteger || (column.bits != 0 && column.bits < 64)) return kNoTerm;
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const bool is_plain = error == std::errc() && end == text.data() + text.size();
  return is_plain && rdf_store::fits_inline(value) ? rdf_store::integer_id(value) : kNoTerm;
}

}  // namespace

RowDefaults::RowDefaults(const Header& header, const TableOptions& options, std::string_view name)
    : labels(header.labels), type(options.type) {
  if (type.empty()) type = name.empty() ? "edge" : name;
  if (!options.label.empty()) labels.push_back(options.label);
  if (labels.empty() && !header.has(Role::kLabel) && !name.empty()) labels.emplace_back(name);
}

RowMapper::RowMapper(const Header& header, const RowDefaults& defaults, const TableOptions& options,
                     Batch& batch, StoredIds* stored)
    : header_(header),
      defaults_(defaults),
      array_delimiter_(options.array_delimiter),
      batch_(batch),
      stored_(stored),
      names_(options.base),
      id_(make_key(Role::kId, header.has_edges ? names_.edges() : names_.nodes())),
      from_(make_key(Role::kFrom, names_.nodes())),
      to_(make_key(Role::kTo, names_.nodes())),
      rdf_type_{rdf_store::iri_text(rdf_store::vocabulary::kRdfType)},
      resource_{rdf_store::iri_text(rdf_store::vocabulary::kRdfsResource)} {
  for (std::size_t i = 0; i < header.columns.size(); ++i) {
    const Column& column = header.columns[i];
    predicates_.push_back({names_.text_of(column.key)});
    if (!column.key.empty()) property_columns_.push_back(i);
    if (column.role == Role::kLabel || column.role == Role::kType) name_columns_.push_back(i);
  }
}

RowMapper::Key RowMapper::make_key(Role role, const std::string& iri) const {
  Key key;
  for (std::size_t i = 0; i < header_.columns.size(); ++i) {
    if (header_.columns[i].role != role) continue;
    key.columns.push_back(i);
    key.text = TableNames::start_of_text(iri, header_.columns[i].space);
  }
  key.start_size = key.text.size();
  return key;
}

bool RowMapper::read_key(Key& key, std::span<const Cell> cells) {
  key.text.resize(key.start_size);
  for (const std::size_t index : key.columns) append_iri_part(cells[index].text, key.text);
  key.text += '>';
  return key.text.size() > key.start_size + 1;
}

std::optional<RowId> RowMapper::add(std::span<const Cell> cells) {
  values_.clear();
  literals_.clear();
  for (const std::size_t index : property_columns_) {
    if (!cells[index].text.empty()) read_property(index, cells[index]);
  }
  const bool has_id = !id_.columns.empty() && read_key(id_, cells);
  if (header_.has_edges) read_triple(cells);
  if (has_id && stored_ != nullptr) compare_with_store(cells);
  if (!header_.has_edges) {
    add_node(cells, has_id);
    return has_id ? std::optional(RowId::of_node(id_.text)) : std::nullopt;
  }
  add_edge(has_id);
  if (!has_id) return {};
  return RowId::of_edge(id_.text, from_.text, type_, to_.text);
}

void RowMapper::read_property(std::size_t index, Cell cell) {
  const Column& column = header_.columns[index];
  const auto read_value = [&](std::string_view text) {
    if (text.empty()) return;
    const std::size_t start = literals_.size();
    const bool is_list = column.shape == Column::Shape::kList;
    const rdf_store::TermId integer = is_list ? kNoTerm : plain_integer(column, text);
    if (is_list) {
      append_list_literal(column, cell, array_delimiter_, literals_);
    } else if (integer == kNoTerm) {
      append_literal(column, {text, cell.at}, literals_);
    }
    values_.push_back({index, integer, start, literals_.size() - start});
  };
  if (column.shape != Column::Shape::kSet) return read_value(cell.text);
  for_each_item(cell.text, array_delimiter_, true,
                [&](std::string_view item) { read_value(stripped(item)); });
}

void RowMapper::add_node(std::span<const Cell> cells, bool has_id) {
  const LocalId node = has_id ? batch_.add_term(id_.text) : batch_.add_blank();
  batch_.list_node(node);
  bool has_label = false;
  const auto add_label = [&](std::string_view label) {
    if (stripped(label).empty()) return;
    batch_.add_quad(node, id_of(rdf_type_), id_of_name(stripped(label)));
    has_label = true;
  };
  for (const std::string& label : defaults_.labels) add_label(label);
  for (const std::size_t index : name_columns_) {
    for_each_item(cells[index].text, array_delimiter_, header_.convention == Convention::kNeptune,
                  add_label);
  }
  // In Neptune's files, further rows give more values to a node, and need not repeat its label.
  const bool may_continue =
      header_.convention == Convention::kNeptune && !name_columns_.empty() && !values_.empty();
  if (!has_label && !may_continue) batch_.add_quad(node, id_of(rdf_type_), id_of(resource_));
  add_properties(node);
}

void RowMapper::read_triple(std::span<const Cell> cells) {
  type_ = name_columns_.empty() ? "" : stripped(cells[name_columns_[0]].text);
  if (type_.empty()) type_ = defaults_.type;
  read_key(from_, cells);
  read_key(to_, cells);
}

void RowMapper::compare_with_store(std::span<const Cell> cells) {
  if ((!header_.has_edges && !seeks_second_value_) || !stored_->seek(id_.text)) return;
  if (header_.has_edges) {
    if (const auto other = stored_->other_edge({from_.text, names_.text_of(type_), to_.text})) {
      throw BadRow{cells[id_.columns[0]].at,
                   fmt::format("this row has the id of another edge in the store, {}\n  give each "
                               "edge an id of its own, or keep the ids only as properties with "
                               "--no-edge-ids",
                               support::terminal_safe(*other)),
                   false};
    }
  }
  std::string literal;
  for (const Value& value : values_) {
    if (!seeks_second_value_) return;
    if (header_.columns[value.column].shape == Column::Shape::kSet) continue;
    literal.assign(literals_, value.start, value.size);
    if (value.inline_value != kNoTerm) rdf_store::append_inline_text(value.inline_value, literal);
    if (stored_->has_other_value(value.column, predicates_[value.column].text, literal)) {
      second_value_ = value.column;
      seeks_second_value_ = false;
    }
  }
}

void RowMapper::add_edge(bool has_id) {
  const LocalId from = batch_.add_term(from_.text);
  const LocalId type = id_of_name(type_);
  const LocalId to = batch_.add_term(to_.text);
  if (has_id) {
    const LocalId edge = batch_.add_term(id_.text);
    batch_.add_edge(from, type, to, edge);
    add_properties(edge);
  } else if (values_.empty()) {
    batch_.add_bare_edge(from, type, to);
  } else {
    add_properties(batch_.add_edge(from, type, to));
  }
}

void RowMapper::add_properties(LocalId subject) {
  for (const Value& value : values_) {
    const LocalId predicate = id_of(predicates_[value.column]);
    batch_.add_quad(
        subject, predicate,
        value.inline_value != kNoTerm
            ? batch_.add_value(value.inline_value)
            : batch_.add_literal(std::string_view(literals_).substr(value.start, value.size)));
  }
}

LocalId RowMapper::id_of(Constant& constant) {
  if (constant.id == 0) constant.id = batch_.add_term(constant.text);
  return constant.id;
}

LocalId RowMapper::id_of_name(std::string_view name) {
  if (last_name_.id != 0 && name == last_name_.text) return last_name_.id;
  LocalId& id = names_in_batch_[absl::string_view(name.data(), name.size())];
  if (id == 0) id = batch_.add_term(names_.text_of(name));
  last_name_.text = name;
  return last_name_.id = id;
}

void RowMapper::forget_terms() {
  for (Constant& predicate : predicates_) predicate.id = 0;
  rdf_type_.id = resource_.id = last_name_.id = 0;
  names_in_batch_.clear();
}

}  // namespace pathfinder::loader
