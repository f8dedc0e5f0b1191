#include "endpoint/protocol/graph_store.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "endpoint/http/body_writer.hpp"
#include "endpoint/protocol/format_choice.hpp"
#include "endpoint/protocol/preconditions.hpp"
#include "endpoint/protocol/prefixes.hpp"
#include "loader/dump.hpp"
#include "loader/insert.hpp"
#include "rdf_store/transaction.hpp"

namespace pathfinder::endpoint::protocol {
namespace {

using http::Refusal;
using http::Status;
using rdf_store::TermId;
using results::Format;

constexpr std::array kDatasetFormats = {Format::kNQuads, Format::kTriG};

/// The last is what curl says unless it is told otherwise.
constexpr std::array<std::string_view, 6> kVagueTypes = {"",
                                                         "text/plain",
                                                         "text/xml",
                                                         "application/xml",
                                                         "application/octet-stream",
                                                         "application/x-www-form-urlencoded"};

/// The default graph, or a named one.
struct Graph {
  std::string iri;  ///< empty for the default graph

  [[nodiscard]] std::string text() const { return iri.empty() ? "" : '<' + iri + '>'; }

  [[nodiscard]] std::optional<TermId> find_in(const rdf_store::Snapshot& snapshot) const {
    if (iri.empty()) return rdf_store::kDefaultGraph;
    const std::optional<TermId> id = snapshot.find(text());
    return id && snapshot.has_graph(*id) ? id : std::nullopt;
  }

  [[nodiscard]] TermId require_in(const rdf_store::Snapshot& snapshot) const {
    if (const std::optional<TermId> id = find_in(snapshot)) return *id;
    throw Refusal(Status::kNotFound, fmt::format("there is no graph {}", text()));
  }
};

/// The graph that the URL names, if it names one.
std::optional<Graph> graph_of(const Call& call) {
  const std::string& path = call.request().path;
  const std::string_view* named = call.parameters().single("graph");
  const bool is_default = call.parameters().single("default") != nullptr;
  const bool is_direct = path.size() > kGraphStorePath.size() + 1;
  if (int{named != nullptr} + int{is_default} + int{is_direct} > 1) {
    throw Refusal(Status::kBadRequest, "the URL names more than one graph");
  }
  if (is_default) return Graph{};
  if (is_direct) return Graph{checked_iri(call.url_of(path), "the URL")};
  if (named == nullptr) return std::nullopt;
  // Other servers read it so, and it is no absolute IRI.
  return *named == "default" ? Graph{} : Graph{checked_iri(*named, "graph")};
}

Graph require_graph(const std::optional<Graph>& graph) {
  if (graph) return *graph;
  throw Refusal(Status::kBadRequest, "name a graph: /store?default or /store?graph=IRI");
}

Graph fresh_graph(const Call& call) {
  std::random_device random;
  return {call.url_of(fmt::format("{}/{:08x}{:08x}{:08x}{:08x}", kGraphStorePath, random(),
                                  random(), random(), random()))};
}

void get(Call& call, const std::optional<Graph>& graph) {
  const Format format =
      graph ? choose_format(call, kRdfSyntaxes) : choose_format(call, kDatasetFormats);
  const loader::RdfFormat syntax = *results::rdf_format_of(format);
  const bool abbreviates = format == Format::kTurtle || format == Format::kTriG;
  call.read([&](const Allowance& allowance, Reply& reply) {
    const auto snapshot = call.service().store.snapshot();
    const auto id = graph ? std::optional(graph->require_in(*snapshot)) : std::nullopt;
    const rdf_store::PrefixTable& prefixes = snapshot->prefixes().table();
    std::string variant(loader::name_of(syntax));
    if (abbreviates && !prefixes.empty()) variant += '.' + digest_of(prefixes);
    if (http::BodyWriter::compresses(call.request())) variant += ".gz";
    const std::string tag = entity_tag(snapshot->revision(id), variant);
    reply.head.fields.emplace_back("ETag", tag);
    if (is_not_modified(call.request(), tag)) {
      reply.head.status = Status::kNotModified;
      return;
    }
    const auto graphs = id ? rdf_store::GraphSet::of({*id}) : rdf_store::GraphSet::everything();
    reply.content_type = content_type_of(format);
    const auto writer =
        loader::make_writer(syntax, reply.output, {prefixes.begin(), prefixes.end()});
    loader::dump(*snapshot, graphs, *writer, allowance.cancellation);
  });
}

/// Empty for a type that says little; the loader then goes by the name and the content.
std::optional<loader::RdfFormat> format_of_upload(std::string_view content_type) {
  const std::string type = http::ParameterisedValue::parse(content_type).value;
  const std::optional<loader::RdfFormat> format = loader::format_of_media_type(type);
  if (format || std::ranges::count(kVagueTypes, type) > 0) return format;
  std::string known;
  for (const loader::RdfFormat each : loader::kRdfFormats) {
    known.append(known.empty() ? "" : ", ").append(loader::media_type_of(each));
  }
  throw Refusal(Status::kUnsupportedMediaType, "the Content-Type must be one of " + known);
}

/// The documents point into `body`, which this fills.
std::vector<loader::Document> read_documents(Call& call, std::string& body) {
  const http::ParameterisedValue type = call.content_type();
  std::vector<loader::Document> documents;
  const auto add = [&](std::string_view bytes, std::string name,
                       std::optional<loader::RdfFormat> format) {
    documents.push_back(loader::Document::in_memory(bytes, std::move(name)));
    documents.back().format = format;
  };
  if (type.value != "multipart/form-data") {
    const std::optional<loader::RdfFormat> format = format_of_upload(type.value);
    body = call.read_body();
    add(body, "the body", format);
    return documents;
  }
  body = call.read_body();
  const std::string boundary = http::find_field(type.parameters, "boundary").value_or("");
  for (const http::FormPart& part : http::split_multipart(body, boundary)) {
    // Browsers guess a file's type from its name, and know few of RDF's.
    const bool named_well = loader::format_of_file(part.file_name).has_value();
    add(part.content,
        part.file_name.empty() ? fmt::format("part {}", documents.size() + 1) : part.file_name,
        named_well ? loader::format_of_media_type(part.content_type)
                   : format_of_upload(part.content_type));
  }
  return documents;
}

enum class OldContent { kKept, kReplaced };

/// For a write to `named`, or with none to the whole dataset.
void require_preconditions(const Call& call, const std::optional<Graph>& named,
                           rdf_store::Transaction& transaction) {
  const auto before = transaction.view();
  const std::optional<TermId> id = named ? named->find_in(*before) : std::nullopt;
  const bool exists = !named || id;
  protocol::require_preconditions(call.request(),
                                  exists ? std::optional(before->revision(id)) : std::nullopt);
}

/// `named` is the graph of the URL, if it has one. Returns whether `graph` was created.
bool upload(Call& call, const std::optional<Graph>& named, const Graph& graph,
            std::vector<loader::Document> documents, OldContent old) {
  bool created = false;
  call.write([&](const Allowance& allowance) {
    rdf_store::Transaction transaction(call.service().store, allowance.budget,
                                       allowance.cancellation);
    require_preconditions(call, named, transaction);
    const std::optional<TermId> id = graph.find_in(*transaction.view());
    created = !id;
    if (created) {
      transaction.create_graph(transaction.intern(graph.text()));
    } else if (old == OldContent::kReplaced) {
      transaction.clear_graph(*id);
    }
    for (loader::Document& document : documents) {
      document.base = graph.iri.empty() ? call.url_of(kGraphStorePath) : graph.iri;
      loader::insert_document(document, graph.text(), transaction, allowance.cancellation,
                              &allowance.budget);
    }
    transaction.commit();
  });
  return created;
}

/// Where the triples go depends on this, so it is not left to a guess.
bool is_of_a_dataset_syntax(const loader::Document& document) {
  const auto format = document.format ? document.format : loader::format_of_file(document.name);
  if (format) return loader::has_named_graphs(*format);
  throw Refusal(Status::kUnsupportedMediaType,
                "give the Content-Type, such as application/n-quads, or name a graph: "
                "/store?default or /store?graph=IRI");
}

void put_or_post(Call& call, const std::optional<Graph>& named) {
  const bool is_put = call.request().method == "PUT";
  std::optional<Graph> graph = is_put ? require_graph(named) : named;
  std::string body;
  std::vector<loader::Document> documents = read_documents(call, body);
  http::ResponseHead head;
  if (!graph) {
    // A dataset brings its own graph names; bare triples get a new graph.
    const bool is_dataset = std::ranges::count_if(documents, is_of_a_dataset_syntax) > 0;
    graph = is_dataset ? Graph{} : fresh_graph(call);
    if (!is_dataset) head.fields.emplace_back("Location", graph->iri);
  }
  const bool created = upload(call, named, *graph, std::move(documents),
                              is_put ? OldContent::kReplaced : OldContent::kKept);
  head.status = created ? Status::kCreated : Status::kNoContent;
  call.respond(head);
}

void erase(Call& call, const Graph& graph) {
  call.write([&](const Allowance& allowance) {
    rdf_store::Transaction transaction(call.service().store, allowance.budget,
                                       allowance.cancellation);
    const TermId id = graph.require_in(*transaction.view());
    require_preconditions(call, graph, transaction);
    transaction.drop_graph(id);
    transaction.commit();
  });
  call.respond({Status::kNoContent});
}

}  // namespace

void serve_graph_store(Call& call) {
  const std::optional<Graph> graph = graph_of(call);
  if (call.request().is_get_or_head()) return get(call, graph);
  call.require_writer();
  if (call.request().method == "DELETE") return erase(call, require_graph(graph));
  put_or_post(call, graph);
}

}  // namespace pathfinder::endpoint::protocol
