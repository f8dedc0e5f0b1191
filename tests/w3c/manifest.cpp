#include "tests/w3c/manifest.hpp"

#include <cstdlib>

#include "loader/reader.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::w3c {
namespace {

constexpr std::pair<std::string_view, std::string_view> kPrefixes[] = {
    {"dawgt:", "http://www.w3.org/2001/sw/DataAccess/tests/test-dawg#"},
    {"mf:", "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"},
    {"qt:", "http://www.w3.org/2001/sw/DataAccess/tests/test-query#"},
    {"rdf:", rdf_store::vocabulary::kRdf},
    {"rdfs:", "http://www.w3.org/2000/01/rdf-schema#"},
    {"rdft:", "http://www.w3.org/ns/rdftest#"},
    {"rs:", "http://www.w3.org/2001/sw/DataAccess/tests/result-set#"},
    {"sd:", "http://www.w3.org/ns/sparql-service-description#"},
    {"ut:", "http://www.w3.org/2009/sparql/tests/test-update#"},
};

}  // namespace

std::optional<std::string> suites_folder() {
  const char* const folder = std::getenv("PATHFINDER_W3C");
  if (folder == nullptr || *folder == '\0') return {};
  return folder;
}

Graph::Graph(const std::string& path, const std::string& base) {
  loader::read_statements({.name = path, .base = base}, [this](const loader::Statement& each) {
    objects_.emplace(std::pair(std::string(each.predicate), std::string(each.subject)),
                     each.object);
  });
}

std::vector<std::string> Graph::objects(const std::string& subject,
                                        std::string_view predicate) const {
  std::vector<std::string> found;
  auto [each, end] = objects_.equal_range({expand(predicate), subject});
  for (; each != end; ++each) found.push_back(each->second);
  return found;
}

std::string Graph::object(const std::string& subject, std::string_view predicate) const {
  const std::vector<std::string> found = objects(subject, predicate);
  return found.empty() ? "" : found.front();
}

std::vector<std::string> Graph::all_objects(std::string_view predicate) const {
  const std::string wanted = expand(predicate);
  std::vector<std::string> found;
  for (const auto& [key, object] : objects_) {
    if (key.first == wanted) found.push_back(object);
  }
  return found;
}

std::vector<std::string> Graph::instances(std::string_view type) const {
  const std::string predicate = expand("rdf:type");
  const std::string wanted = expand(type);
  std::vector<std::string> found;
  for (const auto& [key, object] : objects_) {
    if (key.first == predicate && object == wanted) found.push_back(key.second);
  }
  return found;
}

std::vector<std::string> Graph::list(std::string head) const {
  std::vector<std::string> members;
  for (; !head.empty() && head != expand("rdf:nil"); head = object(head, "rdf:rest")) {
    members.push_back(object(head, "rdf:first"));
  }
  return members;
}

std::vector<std::string> Graph::entries() const {
  std::vector<std::string> tests;
  for (const std::string& head : all_objects("mf:entries")) {
    for (const std::string& test : list(head)) tests.push_back(test);
  }
  return tests;
}

std::string expand(std::string_view name) {
  for (const auto& [prefix, iri] : kPrefixes) {
    if (!name.starts_with(prefix)) continue;
    return std::string("<").append(iri).append(name.substr(prefix.size())).append(">");
  }
  return std::string(name);
}

std::string value_of(std::string_view term) {
  return term.empty() ? "" : rdf_store::from_text(term).value;
}

std::string local_name(std::string_view term) {
  const std::string iri = value_of(term);
  return iri.substr(iri.find_last_of("#/") + 1);
}

std::string path_of(std::string_view term) {
  std::string path = value_of(term).substr(std::string_view("file://").size());
  for (std::size_t at = 0; (at = path.find('%', at)) != std::string::npos; ++at) {
    path.replace(at, 3, 1, static_cast<char>(std::stoi(path.substr(at + 1, 2), nullptr, 16)));
  }
  return path;
}

}  // namespace pathfinder::w3c
