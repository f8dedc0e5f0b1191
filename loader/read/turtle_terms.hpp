#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "loader/read/scanner.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::loader {

/// Reads the terms of Turtle and TriG that state nothing by themselves, and keeps the base and
/// the prefixes that they depend on.
///
/// Each `read_` function appends the text of the term ahead, or returns false if no term of its
/// kind is there. Any call may throw Fault.
class TurtleTerms {
 public:
  /// Both references must outlive this. `budget` pays for the prefixes.
  TurtleTerms(Scanner& scanner, std::string base, support::MemoryBudget& budget)
      : scanner_(scanner), base_(std::move(base)), memory_(budget) {}

  bool read_iri(std::string& out);
  /// An IRI, a labelled blank node or `[]`.
  bool read_resource(std::string& out);
  /// An IRI or `a`.
  bool read_predicate(std::string& out);
  /// A resource, a literal or a triple term.
  bool read_object(std::string& out);

  void append_new_blank_node(std::string& out);

  /// Takes `<...>`, and gives the absolute IRI that it stands for, without escapes.
  std::string take_reference();
  void set_base(std::string iri) { base_ = std::move(iri); }
  void set_prefix(const std::string& name, std::string_view iri);

  /// The word ahead if it is no part of a prefixed name; otherwise empty.
  std::string_view keyword();

  /// Says that `wanted` is not ahead, or what else is wrong there.
  [[nodiscard]] Fault expected(std::string_view wanted);

 private:
  bool read_prefixed_name(std::string& out);
  bool read_literal(std::string& out);
  void read_suffix(std::string& out);
  void read_triple_term(std::string& out);
  void check_end_of_name() const;
  [[nodiscard]] std::string resolve(std::string_view token) const;

  Scanner& scanner_;
  std::string base_;
  /// By prefix, the text of its IRI without the closing bracket.
  absl::flat_hash_map<std::string, std::string> namespaces_;
  support::Reservation memory_;
  std::size_t blank_nodes_ = 0;
};

}  // namespace pathfinder::loader
