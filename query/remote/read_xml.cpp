#include <expat.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <exception>
#include <memory>
#include <new>
#include <string>
#include <utility>
#include <vector>

#include "query/remote/solutions_builder.hpp"
#include "support/error.hpp"

namespace pathfinder::query::remote {
namespace {

// Expat writes a name as its namespace, a separator and its local part.
constexpr char kSeparator = ' ';
constexpr std::string_view kResultsNamespace = "http://www.w3.org/2005/sparql-results# ";
constexpr std::string_view kLanguageAttribute = "http://www.w3.org/XML/1998/namespace lang";
constexpr std::string_view kDirectionAttribute = "http://www.w3.org/2005/11/its dir";
/// A triple term takes two levels: its own element, and that of a part.
constexpr std::size_t kMaxDepth = 32 + 2 * rdf_store::kMaxTripleNesting;
constexpr std::array<std::string_view, 3> kPartNames{"subject", "predicate", "object"};

/// Empty for an element of another vocabulary.
std::string_view local_name(std::string_view name) {
  return name.starts_with(kResultsNamespace) ? name.substr(kResultsNamespace.size()) : "";
}

std::string_view attribute(const XML_Char** attributes, std::string_view name) {
  for (; *attributes != nullptr; attributes += 2) {
    if (attributes[0] == name) return attributes[1];
  }
  return {};
}

class XmlReader {
 public:
  explicit XmlReader(SolutionsBuilder& builder)
      : builder_(builder), parser_(XML_ParserCreateNS(nullptr, kSeparator), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), callback<&XmlReader::start>, callback<&XmlReader::end>);
    XML_SetCharacterDataHandler(parser_.get(), callback<&XmlReader::text>);
    XML_SetStartDoctypeDeclHandler(parser_.get(), callback<&XmlReader::doctype>);
  }

  void read(std::string_view bytes, const support::Cancellation& cancellation) {
    for (std::size_t at = 0; at < bytes.size(); at += kPieceSize) {
      cancellation.check();
      const std::string_view piece = bytes.substr(at, kPieceSize);
      const bool is_last = at + piece.size() == bytes.size();
      const auto status = XML_Parse(parser_.get(), piece.data(), piece.size(), is_last);
      if (failure_) std::rethrow_exception(failure_);
      if (status != XML_STATUS_OK) {
        throw support::InputError(fmt::format("its XML is malformed at line {}: {}",
                                              XML_GetCurrentLineNumber(parser_.get()),
                                              XML_ErrorString(XML_GetErrorCode(parser_.get()))));
      }
    }
    if (!has_results_) throw support::InputError("its XML has no SPARQL results");
  }

 private:
  /// Calls a member for Expat, which no exception may pass through.
  template <auto kMember, typename... Arguments>
  static void callback(void* data, Arguments... arguments) noexcept {
    auto& reader = *static_cast<XmlReader*>(data);
    if (reader.failure_) return;
    try {
      (reader.*kMember)(arguments...);
    } catch (...) {
      reader.failure_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  void start(const XML_Char* element, const XML_Char** attributes) {
    if (++depth_ > kMaxDepth) throw support::InputError("its XML is nested too deeply");
    const std::string_view name = local_name(element);
    if (name == "variable") builder_.add_variable(attribute(attributes, "name"));
    if (name == "results") has_results_ = true;
    if (name == "result") builder_.add_row();
    if (name == "triple") triples_.emplace_back();
    if (const auto* part = std::ranges::find(kPartNames, name);
        part != kPartNames.end() && !triples_.empty()) {
      triples_.back().position = part - kPartNames.begin();
    }
    if (name == "binding") variable_ = attribute(attributes, "name");
    datatype_ = attribute(attributes, "datatype");
    language_ = attribute(attributes, kLanguageAttribute);
    direction_ = attribute(attributes, kDirectionAttribute);
    text_.clear();
  }

  void end(const XML_Char* element) {
    --depth_;
    const std::string_view name = local_name(element);
    if (name == "uri" || name == "literal" || name == "bnode") {
      put(builder_.text_of({name, text_, datatype_, language_, direction_}));
    } else if (name == "triple") {
      const std::array<std::string, 3> parts = std::move(triples_.back().parts);
      triples_.pop_back();
      put(SolutionsBuilder::text_of_triple({parts[0], parts[1], parts[2]}));
    }
  }

  void put(std::string term) {
    if (triples_.empty()) return builder_.bind(variable_, term);
    triples_.back().parts[triples_.back().position] = std::move(term);
  }

  void text(const XML_Char* characters, int size) { text_.append(characters, size); }

  /// Results need no entities, and a few of them can expand to any size.
  void doctype(const XML_Char* /*name*/, const XML_Char* /*system_id*/,
               const XML_Char* /*public_id*/, int has_declarations) {
    if (has_declarations != 0) throw support::InputError("its XML declares a document type");
  }

  struct OpenTriple {
    std::array<std::string, 3> parts;
    std::size_t position = 0;  ///< of the part that is being read
  };

  SolutionsBuilder& builder_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_;
  std::exception_ptr failure_;
  std::size_t depth_ = 0;
  bool has_results_ = false;
  std::string variable_;
  std::string datatype_;
  std::string language_;
  std::string direction_;
  std::string text_;
  std::vector<OpenTriple> triples_;  ///< the innermost last
};

}  // namespace

void read_xml(std::string_view bytes, SolutionsBuilder& builder,
              const support::Cancellation& cancellation) {
  XmlReader(builder).read(bytes, cancellation);
}

}  // namespace pathfinder::query::remote
