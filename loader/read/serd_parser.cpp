#include "loader/read/serd_parser.hpp"

#include <serd/serd.h>

#include <array>
#include <cstdio>
#include <new>
#include <utility>
#include <vector>

#include "loader/read/serd_feed.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/c_library.hpp"
#include "support/terminal.hpp"

namespace pathfinder::loader {
namespace {

/// Serd's messages that need the user's words, by how they start.
constexpr std::pair<std::string_view, std::string_view> kRewordings[] = {
    {"bad literal", "expected a datatype IRI"},
    {"expected object", "expected an object"},
    {"expected: ':'", "expected an object"},
    {"expected `<'", "expected an <IRI>, or the '.' that ends the statement"},
    {"expected `.'", "expected the '.' that ends the statement"},
    {"missing IRI scheme", "a relative IRI is not allowed here: it needs a scheme, such as http:"},
    {"bad IRI scheme", "a relative IRI is not allowed here: it needs a scheme, such as http:"},
};

std::string message_of(const SerdError& error) {
  std::array<char, 200> buffer = {};
  std::vsnprintf(buffer.data(), buffer.size(), error.fmt, *error.args);
  std::string_view message = buffer.data();
  if (message.ends_with('\n')) message.remove_suffix(1);
  for (const auto& [start, rewording] : kRewordings) {
    if (message.starts_with(start)) return std::string(rewording);
  }
  return support::terminal_safe(message);
}

/// Serd turns an escaped surrogate pair into two sequences of three bytes; the feed has refused
/// any surrogate without a partner.
void join_surrogate_pairs(std::string& text) {
  if (text.find('\xED') == std::string::npos) return;
  const auto unit = [&text](std::size_t at) -> char32_t {
    return 0xD000 | (text[at + 1] & 0x3F) << 6 | (text[at + 2] & 0x3F);
  };
  std::string joined;
  for (std::size_t at = 0; at < text.size();) {
    if (text[at] == '\xED' && at + 6 <= text.size() && support::is_high_surrogate(unit(at))) {
      support::append_utf8(support::join_surrogates(unit(at), unit(at + 3)), joined);
      at += 6;
    } else {
      joined += text[at++];
    }
  }
  text = std::move(joined);
}

std::string_view text_of(const SerdNode& node) { return support::from_c(node.buf, node.n_bytes); }

void append_resource(const SerdNode& node, std::string& out) {
  if (node.type == SERD_BLANK) {
    out.append("_:").append(text_of(node));
  } else {
    rdf_store::append_iri_text(text_of(node), out);
  }
}

void append_literal(const SerdNode& node, const SerdNode* datatype, const SerdNode* language,
                    std::string& out) {
  out += '"';
  rdf_store::append_escaped(text_of(node), out);
  out += '"';
  if (language != nullptr) out.append("@").append(text_of(*language));
  if (datatype != nullptr && text_of(*datatype) != rdf_store::vocabulary::kXsdString) {
    append_resource(*datatype, out += "^^");
  }
}

/// Subject, predicate, object and graph.
using Texts = std::array<std::string, 4>;

/// One run of Serd.
class SerdParser {
 public:
  SerdParser(RdfFormat format, std::string_view line) : feed_(format, line) {}

  /// One statement, and one more for each triple term (serd_feed.hpp); none for a blank line.
  std::vector<Texts> run() {
    // Serd's N-Triples mode is a Turtle parser in disguise; its N-Quads mode is stricter.
    const support::CHandle<SerdReader, serd_reader_free> reader(
        serd_reader_new(SERD_NQUADS, this, nullptr, nullptr, nullptr, on_statement, nullptr));
    if (!reader) throw std::bad_alloc();
    serd_reader_set_strict(reader.get(), true);
    serd_reader_set_error_sink(reader.get(), on_error, this);
    // With pages of one byte, the feed is never ahead of Serd.
    const SerdStatus status = serd_reader_read_source(
        reader.get(), on_read, [](void*) { return 0; }, this, nullptr, 1);
    guard_.rethrow();
    if (status != SERD_SUCCESS && feed_.saw_token()) throw fault("expected a subject");
    return std::move(statements_);
  }

 private:
  /// Serd carries on after some failures, so from the first one on it reads the end of the text.
  template <typename Work>
  static SerdStatus guarded(void* handle, const Work& work) {
    auto& self = *static_cast<SerdParser*>(handle);
    return self.guard_.run([&] { work(self); }) ? SERD_SUCCESS : SERD_ERR_BAD_SYNTAX;
  }

  static std::size_t on_read(void* buffer, std::size_t, std::size_t, void* handle) {
    std::optional<char> byte;
    guarded(handle, [&](SerdParser& self) { byte = self.feed_.next_byte(); });
    *static_cast<char*>(buffer) = byte.value_or('\0');
    return byte ? 1 : 0;
  }

  static SerdStatus on_error(void* handle, const SerdError* error) {
    return guarded(handle, [&](SerdParser& self) { throw self.fault(message_of(*error)); });
  }

  static SerdStatus on_statement(void* handle, SerdStatementFlags, const SerdNode* graph,
                                 const SerdNode* subject, const SerdNode* predicate,
                                 const SerdNode* object, const SerdNode* datatype,
                                 const SerdNode* language) {
    return guarded(handle, [&](SerdParser& self) {
      auto& [s, p, o, g] = self.statements_.emplace_back();
      append_resource(*subject, s);
      append_resource(*predicate, p);
      if (object->type == SERD_LITERAL) {
        append_literal(*object, datatype, language, o);
      } else {
        append_resource(*object, o);
      }
      if (graph != nullptr) append_resource(*graph, g);
      for (std::string& text : self.statements_.back()) join_surrogate_pairs(text);
    });
  }

  [[nodiscard]] Fault fault(std::string cause) const {
    if (!feed_.ended()) return feed_.fault(std::move(cause));
    return feed_.fault("the line ends inside a statement, which needs its terms and a '.'");
  }

  SerdFeed feed_;
  support::CallbackGuard guard_;
  std::vector<Texts> statements_;
};

}  // namespace

void parse_line_with_serd(RdfFormat format, std::string_view line,
                          const StatementHandler& handler) {
  std::vector<Texts> statements = SerdParser(format, line).run();
  if (statements.empty()) return;
  const std::string graph = std::move(statements.back()[3]);
  for (; statements.size() > 1; statements.pop_back()) {
    const Texts& inner = statements.back();
    std::string& object = statements[statements.size() - 2][2];
    object.clear();
    rdf_store::append_triple_text({inner[0], inner[1], inner[2]}, object);
  }
  handler({statements[0][0], statements[0][1], statements[0][2], graph});
}

}  // namespace pathfinder::loader
