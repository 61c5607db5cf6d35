// SNDlib's native text format.
#include "base/ids.hpp"
#include "io/readers/readers.hpp"
#include "io/syntax/size_checks.hpp"
#include "io/syntax/tokens.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

constexpr Setting any_number{.range = any_sign};

/// Skips the format line and any title above the first section. False if there is no section.
bool skip_heading(Tokens& tokens) {
  constexpr int longest_heading = 20;
  for (int line = 0; line < longest_heading && !tokens.at_end(); ++line) {
    Tokens ahead = tokens;
    if ((ahead.accept("META") || ahead.accept("NODES")) && ahead.accept("(")) return true;
    tokens.skip_line();
  }
  return false;
}

class SndlibTextReader {
 public:
  SndlibTextReader(std::string_view text, Reading& reading) : tokens_(text), reading_(reading) {}

  Draft read() {
    if (!skip_heading(tokens_)) tokens_.fail("there is no NODES section; is the file truncated?");
    while (!tokens_.at_end()) read_section();
    if (!saw_demands_) {
      reading_.warn("there is no DEMANDS section; is the file truncated?");
    }
    return {std::move(instance_), Frame::geographic};
  }

 private:
  void read_section() {
    if (tokens_.accept("NODES")) {
      read_entries(&SndlibTextReader::read_node);
    } else if (tokens_.accept("LINKS")) {
      read_entries(&SndlibTextReader::read_link);
    } else if (tokens_.accept("DEMANDS")) {
      saw_demands_ = true;
      read_entries(&SndlibTextReader::read_demand);
    } else if (tokens_.accept("META")) {
      // Free text, whose parentheses need not balance: only one that starts a line closes it.
      tokens_.expect("(");
      while (!tokens_.accept(")")) tokens_.skip_line();
    } else if (tokens_.accept("ADMISSIBLE_PATHS")) {
      if (skip_group()) reading_.leave_out("admissible paths");
    } else {
      tokens_.fail("unknown section " + quote(tokens_.take("a section")));
    }
  }

  void read_entries(void (SndlibTextReader::*read_entry)()) {
    tokens_.expect("(");
    while (!tokens_.accept(")")) (this->*read_entry)();
  }

  /// Says whether the group held anything.
  bool skip_group() {
    tokens_.expect("(");
    if (tokens_.accept(")")) return false;
    for (int depth = 1; depth > 0;) {
      const std::string_view word = tokens_.take("\")\"");
      depth += word == "(" ? 1 : word == ")" ? -1 : 0;
    }
    return true;
  }

  std::string new_id(std::string_view noun, IdIndex& ids, std::size_t index, std::size_t limit) {
    std::string id(tokens_.take(fmt::format("a {} or \")\"", noun)));
    if (id == "(") tokens_.fail(fmt::format("expected a {} id, not \"(\"", noun));
    if (index == limit) tokens_.fail(fmt::format("more {}s than the limit of {}", noun, limit));
    if (!ids.add(id, static_cast<int>(index))) {
      tokens_.fail(fmt::format("duplicate {} id {}", noun, quote(id)));
    }
    return id;
  }

  void read_node() {
    instance_.nodes.push_back({new_id("node", nodes_, instance_.nodes.size(), limits::nodes), {}});
    if (tokens_.accept("(")) {
      instance_.nodes.back().fields = {{"x", tokens_.number("a longitude", any_number)},
                                       {"y", tokens_.number("a latitude", any_number)}};
      tokens_.expect(")");
    }
    end_entry();
  }

  Connection read_ends(std::string_view noun, std::string id) {
    const auto end = [&] {
      const std::string name(tokens_.take("a node"));
      const std::optional<int> node = nodes_.find(name);
      if (!node && !tokens_.at_end()) {
        tokens_.fail(fmt::format("{} {}: unknown node {}", noun, quote(id), quote(name)));
      }
      return node.value_or(0);  // At the end of the file, the next step reports the truncation.
    };
    tokens_.expect("(");
    const int source = end();
    const int target = end();
    tokens_.expect(")");
    return {std::move(id), source, target, {}};
  }

  void read_link() {
    instance_.links.push_back(
        read_ends("link", new_id("link", links_, instance_.links.size(), limits::links)));
    for (bool is_first = true;
         tokens_.line_goes_on() && tokens_.peek() != "(" && tokens_.peek() != ")";
         is_first = false) {
      const double number = tokens_.number("a link's capacity or cost", key::value);
      if (number > 0 && is_first) instance_.links.back().fields.set(key::installed.name, number);
      if (number > 0 && !is_first) reading_.leave_out("link costs");
    }
    if (tokens_.peek() == "(" && skip_group()) reading_.leave_out("capacity modules");
    end_entry();
  }

  void read_demand() {
    Demand demand =
        read_ends("demand", new_id("demand", demands_, instance_.demands.size(), limits::demands));
    const std::string name = "demand " + quote(demand.id);
    if (tokens_.number("the routing unit of " + name, key::value) != 1) {
      reading_.leave_out("routing units");
    }
    demand.fields.set(key::value.name, tokens_.number("the value of " + name, key::value));
    if (!tokens_.accept("UNLIMITED")) {
      tokens_.number("the path length limit of " + name, key::count);
      reading_.leave_out("path length limits");
    }
    instance_.demands.push_back(std::move(demand));
    end_entry();
  }

  void end_entry() {
    if (tokens_.line_goes_on() && tokens_.peek() != ")") {
      tokens_.fail(fmt::format("unexpected {} at the end of the line", quote(tokens_.peek())));
    }
  }

  Tokens tokens_;
  Reading& reading_;
  Instance instance_{.origin = "sndlib"};
  IdIndex nodes_;
  IdIndex links_;
  IdIndex demands_;
  bool saw_demands_ = false;
};

}  // namespace

bool is_sndlib_text(std::string_view text) {
  Tokens tokens(text);
  return equal_ignoring_case(tokens.peek(), "?SNDlib") || skip_heading(tokens);
}

Draft read_sndlib_text(std::string_view text, Reading& reading) {
  const auto entries_of = [&](std::string_view heading) {
    const std::string_view rest = text.substr(std::min(text.size(), text.find(heading)));
    return rest.empty() ? rest : rest.substr(heading.size(), rest.find("\n)") - heading.size());
  };
  require_few_lines(entries_of("\nLINKS ("), limits::links, "links");
  require_few_lines(entries_of("\nDEMANDS ("), limits::demands, "demands");
  return SndlibTextReader(text, reading).read();
}

}  // namespace lambdaplan::io
