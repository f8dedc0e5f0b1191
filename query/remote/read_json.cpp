#include <fmt/core.h>

#include <boost/json/stream_parser.hpp>
#include <boost/json/value.hpp>

#include "query/remote/solutions_builder.hpp"
#include "support/error.hpp"

namespace pathfinder::query::remote {
namespace {

namespace json = boost::json;

/// Boost.JSON has a memory resource of its own, with the standard one's shape.
class StandardResource final : public json::memory_resource {
 public:
  explicit StandardResource(std::pmr::memory_resource& inner) : inner_(inner) {}

 private:
  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    return inner_.allocate(bytes, alignment);
  }
  void do_deallocate(void* memory, std::size_t bytes, std::size_t alignment) override {
    inner_.deallocate(memory, bytes, alignment);
  }
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  std::pmr::memory_resource& inner_;
};

template <typename Value>
const Value& require(const Value* value, std::string_view what) {
  if (value == nullptr) {
    throw support::InputError(fmt::format("in its JSON, \"{}\" is missing or malformed", what));
  }
  return *value;
}

const json::value* find(const json::value& object, std::string_view key) {
  return object.is_object() ? object.get_object().if_contains(key) : nullptr;
}

const json::array& array_at(const json::value& root, std::string_view outer,
                            std::string_view inner) {
  return require(require(find(require(find(root, outer), outer), inner), inner).if_array(), inner);
}

std::string_view text_at(const json::value& term, std::string_view key) {
  return require(require(find(term, key), key).if_string(), key);
}

std::string_view optional_text_at(const json::value& term, std::string_view key) {
  return find(term, key) != nullptr ? text_at(term, key) : std::string_view();
}

std::string read_term(const json::value& term, SolutionsBuilder& builder) {
  const std::string_view type = text_at(term, "type");
  if (type != "triple") {
    return builder.text_of({type, text_at(term, "value"), optional_text_at(term, "datatype"),
                            optional_text_at(term, "xml:lang"), optional_text_at(term, "its:dir")});
  }
  const json::value& parts = require(find(term, "value"), "value");
  const auto part = [&](std::string_view key) {
    return read_term(require(find(parts, key), key), builder);
  };
  return SolutionsBuilder::text_of_triple({part("subject"), part("predicate"), part("object")});
}

json::value parse(std::string_view bytes, const json::storage_ptr& memory,
                  const support::Cancellation& cancellation) {
  json::parse_options options;
  options.max_depth += 2 * rdf_store::kMaxTripleNesting;  // a term, and its value
  json::stream_parser parser(memory, options);
  parser.reset(memory);
  json::error_code error;
  for (std::size_t at = 0; at < bytes.size() && !error; at += kPieceSize) {
    cancellation.check();
    parser.write(bytes.substr(at, kPieceSize), error);
  }
  if (!error) parser.finish(error);
  if (error) throw support::InputError("its JSON is malformed: " + error.message());
  return parser.release();
}

}  // namespace

void read_json(std::string_view bytes, SolutionsBuilder& builder,
               const support::Cancellation& cancellation, support::MemoryBudget& budget) {
  // Not Boost.JSON's own arena, which gives back a smaller size than it took.
  std::pmr::monotonic_buffer_resource arena(&budget);
  StandardResource memory(arena);
  const json::value root = parse(bytes, &memory, cancellation);

  for (const json::value& name : array_at(root, "head", "vars")) {
    builder.add_variable(require(name.if_string(), "vars"));
  }
  for (const json::value& row : array_at(root, "results", "bindings")) {
    cancellation.check();
    builder.add_row();
    for (const json::key_value_pair& binding : require(row.if_object(), "bindings")) {
      builder.bind(binding.key(), read_term(binding.value(), builder));
    }
  }
}

}  // namespace pathfinder::query::remote
