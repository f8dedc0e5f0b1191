#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pathfinder::w3c {

/// The folder that PATHFINDER_W3C names. Without it, skip the test and say kNoSuites.
std::optional<std::string> suites_folder();

inline constexpr const char* kNoSuites = "PATHFINDER_W3C does not name a copy of w3c/rdf-tests";

/// A small RDF file, such as a manifest or an expected result, for look-ups.
///
/// Terms are texts (rdf_store/term.hpp). A predicate may be given as `mf:action`, with the suites'
/// usual prefixes: dawgt, mf, qt, rdf, rdfs, rdft, rs, sd and ut.
class Graph {
 public:
  /// The base is the file's own IRI, unless one is given.
  explicit Graph(const std::string& path, const std::string& base = {});

  /// In the order of the file.
  [[nodiscard]] std::vector<std::string> objects(const std::string& subject,
                                                 std::string_view predicate) const;
  /// The first of them, or an empty string.
  [[nodiscard]] std::string object(const std::string& subject, std::string_view predicate) const;
  /// The objects that `predicate` has with any subject.
  [[nodiscard]] std::vector<std::string> all_objects(std::string_view predicate) const;
  /// The subjects that have `type`, which may be a prefixed name.
  [[nodiscard]] std::vector<std::string> instances(std::string_view type) const;
  /// The members of an RDF list; none for an empty string.
  [[nodiscard]] std::vector<std::string> list(std::string head) const;

  /// The tests of a manifest, by `mf:entries`.
  [[nodiscard]] std::vector<std::string> entries() const;

 private:
  /// Objects, by predicate and subject.
  std::multimap<std::pair<std::string, std::string>, std::string> objects_;
};

/// The text of the IRI that a prefixed name stands for. Other texts come back as they are.
std::string expand(std::string_view name);

/// The IRI, the label or the lexical form in the text of a term.
std::string value_of(std::string_view term);

/// What follows the last `#` or `/` of an IRI's text.
std::string local_name(std::string_view term);

/// The path in the text of a `file:` IRI.
std::string path_of(std::string_view term);

}  // namespace pathfinder::w3c
