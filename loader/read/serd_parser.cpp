#include "loader/read/serd_parser.hpp"

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>
#include <serd/serd.h>

#include <array>
#include <cstdio>
#include <new>
#include <utility>

#include "loader/read/serd_feed.hpp"
#include "loader/reader.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/c_library.hpp"
#include "support/iri.hpp"
#include "support/terminal.hpp"

namespace pathfinder::loader {
namespace {

/// Serd's messages that need the user's words, by how they start.
constexpr std::pair<std::string_view, std::string_view> kRewordings[] = {
    {"bad verb", "expected a predicate"},
    {"bad subject", "expected a subject"},
    {"bad literal", "expected a datatype IRI"},
    {"expected object", "expected an object"},
    {"expected digit", "expected an object"},
    {"expected prefixed name", "expected an object"},
    {"expected: ':'", "expected an object"},
    {"expected `<'", "expected an <IRI>, or the '.' that ends the statement"},
    {"expected `.'", "expected the '.' that ends the statement"},
    {"missing ';' or '.'", "expected '.', ';' or ',' before this"},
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

/// One run of Serd. It resolves IRIs itself, as Serd leaves dot segments inside a path.
class SerdParser {
 public:
  SerdParser(RdfFormat format, std::string base, NextLines next_lines,
             const StatementHandler& handler)
      : format_(format),
        base_(std::move(base)),
        feed_(format, std::move(next_lines)),
        handler_(handler) {}

  void run() {
    // Serd's N-Triples mode is a Turtle parser in disguise; its N-Quads mode is stricter.
    const SerdSyntax syntax = is_line_based(format_)        ? SERD_NQUADS
                              : format_ == RdfFormat::kTriG ? SERD_TRIG
                                                            : SERD_TURTLE;
    const support::CHandle<SerdReader, serd_reader_free> reader(
        serd_reader_new(syntax, this, nullptr, on_base, on_prefix, on_statement, nullptr));
    if (!reader) throw std::bad_alloc();
    serd_reader_set_strict(reader.get(), true);
    serd_reader_set_error_sink(reader.get(), on_error, this);
    // With pages of one byte, the feed is never ahead of Serd.
    const SerdStatus status = serd_reader_read_source(
        reader.get(), on_read, [](void*) { return 0; }, this, nullptr, 1);
    guard_.rethrow();
    if (status != SERD_SUCCESS && feed_.saw_token()) throw fault("expected a subject");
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

  static SerdStatus on_base(void* handle, const SerdNode* iri) {
    return guarded(handle, [&](SerdParser& self) { self.base_ = self.resolve(text_of(*iri)); });
  }

  static SerdStatus on_prefix(void* handle, const SerdNode* name, const SerdNode* iri) {
    return guarded(handle, [&](SerdParser& self) {
      self.namespaces_[std::string(text_of(*name))] =
          rdf_store::iri_text(self.resolve(text_of(*iri)));
    });
  }

  static SerdStatus on_statement(void* handle, SerdStatementFlags, const SerdNode* graph,
                                 const SerdNode* subject, const SerdNode* predicate,
                                 const SerdNode* object, const SerdNode* datatype,
                                 const SerdNode* language) {
    return guarded(handle, [&](SerdParser& self) {
      auto& [s, p, o, g] = self.texts_;
      for (std::string& text : self.texts_) text.clear();
      self.append_resource(*subject, s);
      self.append_resource(*predicate, p);
      if (object->type == SERD_LITERAL) {
        self.append_literal(*object, datatype, language, o);
      } else {
        self.append_resource(*object, o);
      }
      if (graph != nullptr) self.append_resource(*graph, g);
      for (std::string& text : self.texts_) join_surrogate_pairs(text);
      self.handler_({s, p, o, g});
    });
  }

  void append_resource(const SerdNode& node, std::string& out) const {
    const std::string_view text = text_of(node);
    if (node.type == SERD_BLANK) {
      out.append(text.front() == SerdFeed::kLabelMark ? "_:" : kAnonymous).append(text.substr(1));
    } else if (node.type == SERD_CURIE) {
      append_expanded(text, out);
    } else if (support::is_absolute_iri(text)) {
      rdf_store::append_iri_text(text, out);
    } else {
      rdf_store::append_iri_text(resolve(text), out);
    }
  }

  void append_expanded(std::string_view name, std::string& out) const {
    const std::size_t colon = name.find(':');
    const auto found = colon == std::string_view::npos
                           ? namespaces_.end()
                           : namespaces_.find(absl::string_view(name.data(), colon));
    if (found == namespaces_.end()) throw feed_.fault_at(name, "expected an IRI or a blank node");
    // A local name has no character that needs an escape.
    out += found->second;
    out.insert(out.size() - 1, name.substr(colon + 1));
  }

  void append_literal(const SerdNode& node, const SerdNode* datatype, const SerdNode* language,
                      std::string& out) const {
    out += '"';
    rdf_store::append_escaped(text_of(node), out);
    out += '"';
    if (language != nullptr) out.append("@").append(text_of(*language));
    if (datatype == nullptr) return;
    const std::size_t plain_size = out.size();
    append_resource(*datatype, out += "^^");
    const std::string_view iri(out.data() + plain_size + 3, out.size() - plain_size - 4);
    if (iri == rdf_store::vocabulary::kXsdString) out.resize(plain_size);
  }

  [[nodiscard]] std::string resolve(std::string_view reference) const {
    std::string iri = support::resolve_iri(base_, reference);
    if (support::is_absolute_iri(iri)) return iri;
    throw feed_.fault_at(fmt::format("<{}>", reference),
                         "this IRI is relative, and there is no base\n"
                         "  add a line before it, @base <...> . or give --base");
  }

  [[nodiscard]] Fault fault(std::string cause) const {
    if (!feed_.ended()) return feed_.fault(std::move(cause));
    return feed_.fault(is_line_based(format_)
                           ? "the line ends inside a statement, which needs its terms and a '.'"
                           : "the text ends inside a statement: it lacks a '.', or is cut off");
  }

  RdfFormat format_;
  std::string base_;
  SerdFeed feed_;
  const StatementHandler& handler_;
  support::CallbackGuard guard_;
  absl::flat_hash_map<std::string, std::string> namespaces_;  ///< as the texts of IRIs
  std::array<std::string, 4> texts_;
};

}  // namespace

void parse_turtle(RdfFormat format, std::string base, NextLines next_lines,
                  const StatementHandler& handler) {
  SerdParser(format, std::move(base), std::move(next_lines), handler).run();
}

void parse_line_with_serd(RdfFormat format, std::string_view line,
                          const StatementHandler& handler) {
  std::array<std::string, 4> held;  // until the rest of the line has proved good
  auto& [s, p, o, g] = held;
  const StatementHandler hold = [&held, line](const Statement& statement) {
    if (!held[0].empty()) throw Fault("a line holds one statement only", line, 0);
    held = {std::string(statement.subject), std::string(statement.predicate),
            std::string(statement.object), std::string(statement.graph)};
  };
  const auto once = [rest = line]() mutable { return std::exchange(rest, {}); };
  SerdParser(format, {}, once, hold).run();
  if (!g.empty() && format == RdfFormat::kNTriples) {
    const std::size_t place = line.rfind(g);
    throw Fault("a triple has three terms\n  if this is N-Quads, give --format nq", line,
                place == std::string_view::npos ? 0 : place);
  }
  if (!s.empty()) handler({s, p, o, g});
}

}  // namespace pathfinder::loader
