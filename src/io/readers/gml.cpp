// GML, as the Topology Zoo, NetworkX, igraph and yEd write it.
#include <algorithm>
#include <cctype>

#include "io/readers/attributed_graph.hpp"
#include "io/readers/readers.hpp"
#include "io/syntax/size_checks.hpp"
#include "io/syntax/tokens.hpp"
#include "io/syntax/xml.hpp"

namespace lambdaplan::io {
namespace {

constexpr std::string_view white_space = " \t\n";

class Parser {
 public:
  explicit Parser(std::string_view text) : rest_(text) {}

  [[nodiscard]] std::string place() const { return fmt::format("line {}", line_); }

  /// Empty at the end of the text. A string keeps its quotes.
  std::string_view token() {
    while (!rest_.empty() &&
           (rest_.front() == '#' || white_space.find(rest_.front()) != std::string_view::npos)) {
      take(rest_.front() == '#' ? rest_.find('\n') : 1);
    }
    if (rest_.starts_with('[') || rest_.starts_with(']')) return take(1);
    if (!rest_.starts_with('"')) return take(rest_.find_first_of(" \t\n[]\""));
    const std::size_t close = rest_.find('"', 1);
    if (close == std::string_view::npos) fail("a quote is never closed; is the file truncated?");
    return take(close + 1);
  }

  /// Empty at the "]" that closes the list.
  std::string_view key() {
    const std::string_view word = token();
    if (word.empty()) fail("a \"]\" is missing; is the file truncated?");
    if (word != "]" && std::isalpha(static_cast<unsigned char>(word.front())) == 0 &&
        word.front() != '_') {
      fail("expected a key, not " + quote(word));
    }
    return word == "]" ? "" : word;
  }

  Value value(std::size_t depth = 0) {
    const std::string_view word = token();
    if (word == "[") return list(depth + 1);
    if (word.starts_with('"')) return with_entities_decoded(word.substr(1, word.size() - 2));
    if (const std::optional<double> number = parse_number(word)) return *number;
    fail(word.empty() ? "a value is missing; is the file truncated?"
                      : "expected a number, a string in quotes or a list, not " + quote(word));
  }

  [[noreturn]] void fail(std::string_view cause) const { refuse("{}: {}", place(), cause); }

 private:
  /// The values of a repeated key make a List.
  Fields list(std::size_t depth) {
    if (depth > limits::nesting) {
      fail(fmt::format("lists are nested more than {} deep", limits::nesting));
    }
    std::vector<std::pair<std::string_view, List>> groups;
    for (std::string_view name = key(); !name.empty(); name = key()) {
      auto group = std::ranges::find(groups, name, &decltype(groups)::value_type::first);
      if (group == groups.end()) group = groups.insert(group, {name, {}});
      if (groups.size() > limits::attributes) {
        fail(fmt::format("a list has more than {} keys", limits::attributes));
      }
      group->second.push_back(value(depth));
    }
    Fields fields;
    for (auto& [name, values] : groups) {
      fields.set(name, values.size() == 1 ? std::move(values.front()) : Value(std::move(values)));
    }
    return fields;
  }

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    line_ += std::ranges::count(taken, '\n');
    return taken;
  }

  std::string_view rest_;
  std::ptrdiff_t line_ = 1;
};

/// Passes keys such as "Creator", up to the inside of the graph.
bool enter_graph(Parser& parser) {
  constexpr int most_keys_before = 20;
  for (int skipped = 0; skipped < most_keys_before; ++skipped) {
    if (equal_ignoring_case(parser.key(), "graph")) return parser.token() == "[";
    parser.value();
  }
  return false;
}

/// yEd keeps a node's position among its graphics, with y downwards.
Fields with_drawn_position(Fields node, AttributedGraph& graph) {
  const auto* const graphics = node.get<Fields>("graphics");
  if (graphics == nullptr || graphics->get<double>("x") == nullptr ||
      graphics->get<double>("y") == nullptr || node.contains("pos"))
    return node;
  node.set("pos", List{*graphics->get<double>("x"), -*graphics->get<double>("y")});
  graph.frame = Frame::drawing;
  return node;
}

}  // namespace

bool is_gml(std::string_view text) {
  Parser parser(text);
  try {
    return enter_graph(parser);
  } catch (const InputError&) {
    return false;
  }
}

Draft read_gml(std::string_view text, Reading& reading) {
  require_few(text, "edge [", limits::links, "links");
  Parser parser(text);
  enter_graph(parser);
  AttributedGraph graph("gml");
  for (std::string_view key = parser.key(); !key.empty(); key = parser.key()) {
    const std::string place = parser.place();
    const Value value = parser.value();
    if (equal_ignoring_case(key, "node")) {
      graph.add_node(with_drawn_position(Record(value, place).fields(), graph), place);
    } else if (equal_ignoring_case(key, "edge")) {
      graph.add_edge(Record(value, place).fields(), place);
    } else if (equal_ignoring_case(key, "directed")) {
      if (value != 0 && value != 1) parser.fail("\"directed\" must be 0 or 1");
      graph.draft.instance.directed = value == 1;
    } else if (key != "multigraph") {
      graph.add_attribute(std::string(key), value, reading);
    }
  }
  if (const std::string_view more = parser.token(); !more.empty()) {
    parser.fail(quote(more) + " follows the end of the graph");
  }
  if (Parser start(text); start.token() == "Creator" && start.token() == "\"yFiles\"")
    graph.ignore_yed_arrows(reading);
  return graph.finish(reading);
}

}  // namespace lambdaplan::io
