#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "loader/bulk/batch.hpp"
#include "loader/table/header.hpp"
#include "loader/table/names.hpp"
#include "loader/table/repeated_ids.hpp"
#include "loader/table/stored_ids.hpp"

namespace pathfinder::loader {

/// What the rows of a table have where their cells say nothing.
struct RowDefaults {
  /// `name` is that of the table's file without its endings, if it has one.
  RowDefaults(const Header& header, const TableOptions& options, std::string_view name);

  std::vector<std::string> labels;  ///< of every node
  std::string type;
};

/// Turns the rows of one table into nodes or edges. It belongs to one thread.
class RowMapper {
 public:
  /// All must outlive the mapper. The header's columns must be settled. `stored` is null if
  /// the store is empty.
  RowMapper(const Header& header, const RowDefaults& defaults, const TableOptions& options,
            Batch& batch, StoredIds* stored);

  /// Takes a cell for each column, and returns the row's id if it has one. Throws BadRow, and has
  /// then added nothing.
  std::optional<RowId> add(std::span<const Cell> cells);

  /// The column in which the last row gave a stored node or edge a second value. A mapper tells of
  /// the first such row only.
  [[nodiscard]] std::optional<std::size_t> take_second_value() noexcept {
    return std::exchange(second_value_, std::nullopt);
  }

  /// Call it when the batch has been cleared.
  void forget_terms();

 private:
  /// A term that many rows share.
  struct Constant {
    std::string text;
    LocalId id = 0;  ///< once it is in the batch
  };

  /// The IRI that some columns make up.
  struct Key {
    std::vector<std::size_t> columns;
    std::size_t start_size = 0;
    std::string text;  ///< of the row in hand
  };

  /// A property of the row in hand: an inline value, or else a part of `literals_`.
  struct Value {
    std::size_t column;
    rdf_store::TermId inline_value;
    std::size_t start;
    std::size_t size;
  };

  [[nodiscard]] Key make_key(Column::Role role, const std::string& iri) const;
  /// False if its cells are empty.
  static bool read_key(Key& key, std::span<const Cell> cells);
  void read_triple(std::span<const Cell> cells);
  void read_property(std::size_t index, Cell cell);
  /// Needs the row read, and an id.
  void compare_with_store(std::span<const Cell> cells);
  void add_node(std::span<const Cell> cells, bool has_id);
  void add_edge(bool has_id);
  void add_properties(LocalId subject);
  LocalId id_of(Constant& constant);
  /// Of a label or a type.
  LocalId id_of_name(std::string_view name);

  const Header& header_;
  const RowDefaults& defaults_;
  char array_delimiter_;
  Batch& batch_;
  StoredIds* stored_;
  bool seeks_second_value_ = true;
  std::optional<std::size_t> second_value_;
  TableNames names_;

  Key id_;
  Key from_;
  Key to_;
  std::vector<std::size_t> property_columns_;
  std::vector<std::size_t> name_columns_;  ///< of labels, or of the type
  std::vector<Constant> predicates_;       ///< beside the columns
  Constant rdf_type_;
  Constant resource_;
  absl::flat_hash_map<std::string, LocalId> names_in_batch_;
  Constant last_name_;  ///< with the name for its text

  std::vector<Value> values_;
  std::string literals_;
  std::string_view type_;
};

}  // namespace pathfinder::loader
