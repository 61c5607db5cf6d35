#include "io/rwa_text.hpp"

#include "base/text.hpp"
#include "io/third_party.hpp"
#include "io/tokens.hpp"

namespace lambdaplan::io {
namespace {

/// Skips title lines, which start with a word.
Tokens after_title(std::string_view text) {
  constexpr int longest_title = 3;
  Tokens tokens(text);
  for (int line = 0; line < longest_title && !tokens.at_end() && !parse_number(tokens.peek());
       ++line) {
    tokens.skip_line();
  }
  return tokens;
}

/// How many words the first line has, or 0 if one of them is no number.
int numbers_in_heading(std::string_view text) {
  Tokens tokens = after_title(text);
  int count = 0;
  for (; count == 0 ? !tokens.at_end() : tokens.line_goes_on(); ++count) {
    if (!parse_number(tokens.take("a number"))) return 0;
  }
  return count;
}

int whole_number(Tokens& tokens, std::string_view what, std::size_t most) {
  return static_cast<int>(
      tokens.number(what, {.kind = Kind::whole, .range = {.most = static_cast<double>(most)}}));
}

std::vector<Connection> read_pairs(Tokens& tokens, int count, std::size_t nodes,
                                   std::string_view noun, char initial) {
  std::vector<Connection> pairs;
  for (int index = 0; index < count; ++index) {
    const std::string name = fmt::format("{} {} of {}", noun, index + 1, count);
    const auto node = [&](std::string_view end) {
      const int number =
          whole_number(tokens, fmt::format("the {} of {}", end, name), limits::flows);
      if (number >= static_cast<int>(nodes)) {
        tokens.fail(fmt::format("unknown node {}; the nodes are 0 to {}", number, nodes - 1));
      }
      return number;
    };
    const int source = node("source");
    if (!tokens.line_goes_on() && !tokens.at_end()) {
      tokens.fail(fmt::format("{} has no target", name));
    }
    pairs.push_back({fmt::format("{}{}", initial, index), source, node("target"), {}});
    if (tokens.line_goes_on()) {
      tokens.fail(fmt::format("unexpected {} after the two nodes", quote(tokens.peek())));
    }
  }
  if (!tokens.at_end()) {
    tokens.take("more");
    tokens.fail(fmt::format("the heading announces {}, but there are more", counted(count, noun)));
  }
  return pairs;
}

}  // namespace

bool is_rwa_network(std::string_view text) { return numbers_in_heading(text) == 2; }
bool is_rwa_traffic(std::string_view text) { return numbers_in_heading(text) == 1; }

Instance read_rwa_network(std::string_view text, Notes& notes) {
  Tokens tokens = after_title(text);
  const int nodes = whole_number(tokens, "the number of nodes", limits::nodes);
  const int arcs = whole_number(tokens, "the number of arcs", limits::links);
  if (nodes == 0) tokens.fail("there are no nodes");
  Instance instance{.directed = true, .origin = "net"};
  for (int node = 0; node < nodes; ++node) instance.nodes.push_back({std::to_string(node), {}});
  instance.links = read_pairs(tokens, arcs, nodes, "arc", 'L');
  merge_opposite_links(instance, notes);
  return instance;
}

std::vector<Demand> read_rwa_traffic(std::string_view text, const Instance& instance) {
  Tokens tokens = after_title(text);
  const int count = whole_number(tokens, "the number of requests", limits::demands);
  std::vector<Demand> demands = read_pairs(tokens, count, instance.nodes.size(), "request", 'D');
  for (Demand& demand : demands) demand.fields.set("value", 1);
  return demands;
}

}  // namespace lambdaplan::io
