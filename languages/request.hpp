#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <variant>

#include "gql/syntax/ast.hpp"
#include "languages/outcome.hpp"
#include "languages/parameters.hpp"
#include "query/algebra/query.hpp"
#include "query/algebra/update.hpp"
#include "query/execution.hpp"

/// SPARQL and GQL behind one interface, for the command line, the endpoint and the library.
namespace pathfinder::languages {

enum class Language : std::uint8_t { kSparql, kGql };

/// "sparql", or "gql" or "cypher", in any letter case. Throws UsageError for any other name.
[[nodiscard]] Language language_named(std::string_view name);

/// A query or an update, as the user gave it.
struct Source {
  std::string_view text;
  /// If empty, the first words tell. A text that is neither is faulted as SPARQL, unless its file
  /// has an ending such as ".gql" or ".cypher".
  std::optional<Language> language{};
  std::string_view file_name{};
  std::string_view base_iri{};
};

/// What a stage of a request works with. Those of `read` and `write` outlive the answer.
struct Resources {
  const support::Cancellation& cancellation;
  support::MemoryBudget& budget;
  support::Warnings& warnings;  ///< the same at each stage
};

/// A parsed query or update in either language, to be run once. Every call throws support::Error.
class Request {
 public:
  /// SPARQL has a grammar for each. GQL has one for both, so ask `writes` what it has turned out.
  enum class Expect : std::uint8_t { kQuery, kUpdate };

  /// `stored` are the prefixes that SPARQL need not declare; for another it throws UnknownPrefix.
  Request(const Source& source, Expect expect, const Resources& resources,
          const rdf_store::PrefixMap* stored);

  [[nodiscard]] bool writes() const noexcept;
  /// Throws a SyntaxError with this advice at the first clause of GQL that writes, if any does.
  void refuse_writes(std::string_view advice) const;
  [[nodiscard]] query::Answer::Kind answer_kind() const noexcept;
  /// About how much memory a GQL script holds until it is run.
  [[nodiscard]] std::size_t bytes() const noexcept;

  /// Plans the query; pulling the answer does the work. Needs `!writes()` and Expect::kQuery.
  [[nodiscard]] std::unique_ptr<query::Execution> read(
      std::shared_ptr<const rdf_store::Snapshot> snapshot, const Parameters& parameters,
      const query::Options& options, const Resources& resources);

  /// Runs it as one transaction. Needs GQL or Expect::kUpdate.
  Outcome write(rdf_store::Store& store, const Parameters& parameters,
                const query::Options& options, const Resources& resources);

 private:
  using Parsed = std::variant<query::algebra::Query, query::algebra::Update, gql::ast::Script>;

  static Parsed parse(const Source& source, Expect expect, const Resources& resources,
                      const rdf_store::PrefixMap* stored);

  Parsed parsed_;
};

}  // namespace pathfinder::languages
