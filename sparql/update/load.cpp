// LOAD.

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "loader/insert.hpp"
#include "query/remote/fetch.hpp"
#include "query/remote/unpack.hpp"
#include "query/remote/url.hpp"
#include "rdf_store/iri_text.hpp"
#include "sparql/update/operations.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::sparql::update {
namespace {

std::string accepted_types() {
  std::string accept;
  for (const loader::RdfFormat format : loader::kRdfFormats) {
    accept += fmt::format("{}, ", loader::media_type_of(format));
  }
  return accept + "*/*;q=0.1";
}

/// `reply` holds the bytes of a document from the network.
loader::Document open(const std::string& iri, std::optional<query::remote::HttpReply>& reply,
                      const UpdateContext& context) {
  if (auto path = query::remote::local_path(iri)) {
    if (context.options.allow_files) return loader::Document::file(std::move(*path));
    throw support::PermissionError(fmt::format(
        "LOAD <{}> is refused: a server reads none of its files\n  send the data to /store instead",
        support::terminal_safe(iri)));
  }
  reply = query::remote::fetch({iri, accepted_types()}, context.options.allow_remote,
                               context.cancellation, context.budget);
  query::remote::unpack_file(*reply, context.cancellation);
  auto document = loader::Document::in_memory(reply->body, reply->url);
  document.format = loader::format_of_media_type(reply->content_type);
  document.base = reply->url;
  return document;
}

/// Empty if the document cannot be had or has an error. A transaction cannot take back a part of
/// its changes, so LOAD SILENT reads the document once to find out.
std::optional<loader::Document> try_open(const std::string& iri,
                                         std::optional<query::remote::HttpReply>& reply,
                                         const UpdateContext& context) {
  try {
    loader::Document document = open(iri, reply, context);
    loader::read_statements(
        document, [](const loader::Statement&) {}, context.cancellation, &context.budget);
    return document;
  } catch (const support::InputError&) {
    return std::nullopt;
  } catch (const support::PermissionError&) {
    return std::nullopt;
  }
}

}  // namespace

void apply(const algebra::Load& load, const UpdateContext& context) {
  std::optional<query::remote::HttpReply> reply;
  const std::optional<loader::Document> document =
      context.silent ? try_open(load.source, reply, context) : open(load.source, reply, context);
  if (!document) return;

  const std::string graph = load.graph ? rdf_store::iri_text(*load.graph) : "";
  if (load.graph) context.transaction.create_graph(context.transaction.intern(graph));
  try {
    loader::insert_document(*document, graph, context.transaction, context.cancellation,
                            &context.budget);
  } catch (const support::InputError& error) {
    if (reply) throw support::RemoteError(error.what());
    throw;
  }
}

}  // namespace pathfinder::sparql::update
