#pragma once

#include <array>
#include <span>
#include <string>

#include "endpoint/protocol/call.hpp"
#include "sparql/results/format.hpp"

namespace pathfinder::endpoint::protocol {

/// What RDF that is not the answer to a query can be sent as. Each has an `rdf_format_of`.
inline constexpr std::array kRdfSyntaxes = {
    sparql::results::Format::kTurtle, sparql::results::Format::kNTriples,
    sparql::results::Format::kNQuads, sparql::results::Format::kTriG,
    sparql::results::Format::kRdfXml};

/// Which of `offers` the request asks for, by the parameter `format` or `output`, or else by its
/// Accept field. The first is the default. Throws a Refusal that lists them.
[[nodiscard]] sparql::results::Format choose_format(
    const Call& call, std::span<const sparql::results::Format> offers);

/// The value of the response's Content-Type.
[[nodiscard]] std::string content_type_of(sparql::results::Format format);

}  // namespace pathfinder::endpoint::protocol
