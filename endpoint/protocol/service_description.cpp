#include "endpoint/protocol/service_description.hpp"

#include <fmt/core.h>

#include <array>

#include "endpoint/protocol/format_choice.hpp"
#include "loader/writer.hpp"

namespace pathfinder::endpoint::protocol {
namespace {

namespace results = results;

constexpr std::string_view kSd = "http://www.w3.org/ns/sparql-service-description#";
constexpr std::string_view kFormats = "http://www.w3.org/ns/formats/";
constexpr std::string_view kVersionPrefix = "http://www.w3.org/ns/sparql#version-";
constexpr std::string_view kPath = "urn:pathfinder:";
constexpr std::string_view kType = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";

// The names that the W3C gives them.
constexpr std::array kSolutionFormats = {"SPARQL_Results_JSON", "SPARQL_Results_XML",
                                         "SPARQL_Results_CSV", "SPARQL_Results_TSV"};
constexpr std::array kVersions = {"1.0", "1.1", "1.2-basic", "1.2"};
constexpr std::array kRdfFormats = {"Turtle", "N-Triples", "N-Quads", "TriG", "RDF_XML"};
constexpr std::array kPathFunctions = {"length", "start", "end", "node", "predicate", "contains"};

std::string iri(std::string_view prefix, std::string_view name = {}) {
  return fmt::format("<{}{}>", prefix, name);
}

void write_description(const Call& call, loader::RdfWriter& writer) {
  const Settings& settings = call.service().settings;
  const auto say = [&](std::string_view property, const std::string& value) {
    writer.write({"_:service", iri(kSd, property), value});
  };
  writer.write({"_:service", kType, iri(kSd, "Service")});
  say("endpoint", iri(call.url_of(call.request().path)));
  say("supportedLanguage", iri(kSd, "SPARQL10Query"));
  say("supportedLanguage", iri(kSd, "SPARQL11Query"));
  say("supportedLanguage", iri(kSd, "SPARQLQuery"));
  for (const char* name : kVersions) say("supportedVersion", iri(kVersionPrefix, name));
  if (settings.permissions.allow_update) {
    say("supportedLanguage", iri(kSd, "SPARQLUpdate"));
    say("supportedLanguage", iri(kSd, "SPARQL11Update"));
    for (const char* name : kRdfFormats) say("inputFormat", iri(kFormats, name));
  }
  for (const char* name : kSolutionFormats) say("resultFormat", iri(kFormats, name));
  for (const char* name : kRdfFormats) say("resultFormat", iri(kFormats, name));
  for (const char* name : kPathFunctions) say("extensionFunction", iri(kPath, name));
  say("feature", iri(kSd, "EmptyGraphs"));
  if (settings.evaluation.union_default_graph) say("feature", iri(kSd, "UnionDefaultGraph"));
  if (!settings.evaluation.allow_remote.empty()) say("feature", iri(kSd, "BasicFederatedQuery"));
  say("defaultEntailmentRegime", "<http://www.w3.org/ns/entailment/Simple>");
  say("defaultDataset", "_:dataset");
  writer.write({"_:dataset", kType, iri(kSd, "Dataset")});
  writer.write({"_:dataset", iri(kSd, "defaultGraph"), "_:graph"});
  writer.write({"_:graph", kType, iri(kSd, "Graph")});
  writer.finish();
}

}  // namespace

void describe_service(Call& call) {
  const auto format = choose_format(call, kRdfSyntaxes);
  call.read([&](const Allowance&, Reply& reply) {
    const loader::Prefixes prefixes{{"sd", std::string(kSd)}, {"formats", std::string(kFormats)}};
    reply.content_type = content_type_of(format);
    write_description(
        call, *loader::make_writer(*results::rdf_format_of(format), reply.output, prefixes));
  });
}

}  // namespace pathfinder::endpoint::protocol
