// The still map, for a page without scripts and for notebooks. page/scene.js draws the same.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>
#include <set>

#include "report/labels.hpp"
#include "report/markup.hpp"
#include "report/pictures.hpp"
#include "report/scales.hpp"

namespace lambdaplan::report {
namespace {

constexpr double map_width = 760;
constexpr Point map_margin{70, 36};
constexpr double font_size = 12;
constexpr double lane_width = 5.5;
constexpr std::size_t longest_node_label = 26;

std::string line_between(Point from, Point to, std::string_view attributes,
                         std::string_view title = "") {
  return fmt::format(R"(<line x1="{:.1f}" y1="{:.1f}" x2="{:.1f}" y2="{:.1f}" {}>{}</line>)"
                     "\n",
                     from.x, from.y, to.x, to.y, attributes,
                     title.empty() ? "" : fmt::format("<title>{}</title>", escaped(title)));
}

class StillMap {
 public:
  StillMap(const Atlas& atlas, const Layer& layer)
      : atlas_(atlas), layer_(layer), bands_(bands_of(frame_.scale, layer)) {}

  std::string draw() {
    const bool is_first = &layer_ == atlas_.content.layers.data();
    std::string shapes = is_first ? halos() : ground();
    shapes += strokes();
    shapes += nodes();
    if (is_first) shapes += badges();
    shapes += labels();
    return svg(map_width, height_, "Map: " + layer_.name, leaders_ + shapes, "map");
  }

 private:
  [[nodiscard]] std::set<int> pinned_nodes() const {
    std::set<int> nodes;
    for (const Pin& pin : atlas_.pins())
      nodes.insert({atlas_.tie(pin.row).source, atlas_.tie(pin.row).target});
    return nodes;
  }

  /// Those with the most on their lines come first.
  [[nodiscard]] std::vector<int> shown_nodes() const {
    std::vector<double> weights(atlas_.names.size(),
                                layer_.is_part && !frame_.strokes.empty() ? -1 : 0);
    for (const Frame::Stroke& stroke : frame_.strokes) {
      for (const int end : {ties_[stroke.row].source, ties_[stroke.row].target}) {
        weights[end] = std::max(weights[end], 0.0) + std::abs(stroke.value);
      }
    }
    for (const int node : pinned_nodes()) weights[node] = unlimited;
    std::vector<int> order(weights.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](int node) { return weights[node] < 0; });
    std::ranges::stable_sort(order, std::greater(), [&](int node) { return weights[node]; });
    return order;
  }

  /// Returns the height of the picture.
  double fit_to_page() {
    if (shown_.empty()) return 2 * map_margin.y;
    const auto [left, right] = std::ranges::minmax(
        shown_ | std::views::transform([&](int node) { return points_[node].x; }));
    const auto [bottom, top] = std::ranges::minmax(
        shown_ | std::views::transform([&](int node) { return points_[node].y; }));
    const double most_height = shown_.size() > 40 ? 680 : 420;
    const double extent =
        std::max((right - left) / (map_width - 2 * map_margin.x), (top - bottom) / most_height);
    const double scale = extent > 1e-300 ? 1 / extent : 0;
    for (Point& point : points_) {
      // A node that is not shown may lie anywhere.
      point = {std::clamp(map_width / 2 + scale * (point.x - (left + right) / 2), -1e4, 1e4),
               std::clamp(map_margin.y + scale * (top - point.y), -1e4, 1e4)};
    }
    return 2 * map_margin.y + scale * (top - bottom);
  }

  std::string line(const Tie& tie, double lane, double width, std::string_view attributes,
                   std::string_view title = "") {
    const Point from = points_[tie.source];
    const Point to = points_[tie.target];
    const double shift =
        lane * lane_width * weight_ / std::max(1.0, std::hypot(to.x - from.x, to.y - from.y));
    const Point side{shift * (from.y - to.y), shift * (to.x - from.x)};
    const Point start{from.x + side.x, from.y + side.y};
    const Point end{to.x + side.x, to.y + side.y};
    room_.take_line(start, end, width);
    return line_between(start, end, fmt::format(R"(stroke-width="{:.1f}" {})", width, attributes),
                        title);
  }

  std::string ground() {
    const Frame& first = atlas_.content.layers.front().frames.front();
    std::string lines;
    for (const Frame::Stroke& stroke : first.strokes) {
      lines += line(atlas_.tie({first.table, stroke.row}), 0, 1, R"(class="ground")");
    }
    return lines;
  }

  std::string halos() {
    std::string shapes;
    for (const Pin& pin : atlas_.pins()) {
      for (const Row& mark : pin.marks) {
        const Tie& tie = atlas_.tie(mark);
        shapes += line(tie, 0, tie.source == tie.target ? 2 * radius_ + 12 : 8 + 6 * weight_,
                       R"(class="halo")");
      }
    }
    return shapes;
  }

  /// The widest lie on top.
  std::string strokes() {
    const std::vector<double> lanes = atlas_.lanes(frame_);
    std::vector<int> order(lanes.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(
        order, {}, [&](int index) { return band_of(bands_, frame_.strokes[index].value).width; });
    std::string lines;
    for (const int index : order) {
      const auto [row, value] = frame_.strokes[index];
      const Band& band = band_of(bands_, value);
      lines += line(ties_[row], lanes[index], std::max(1.0, weight_ * band.width),
                    fmt::format(R"(class="link" stroke="{}" stroke-dasharray="{}")", band.colour,
                                band.dashes),
                    fmt::format("{} – {}: {}", atlas_.names[ties_[row].source],
                                atlas_.names[ties_[row].target], band.name));
    }
    return lines;
  }

  /// A node with a value grows with it, as a line does.
  std::string nodes() {
    std::string circles;
    for (const int node : shown_ | std::views::reverse) {
      const std::optional<double> value = frame_.nodes.empty() ? std::nullopt : frame_.nodes[node];
      const Band* const band = value ? &band_of(bands_, *value) : nullptr;
      const double radius = band != nullptr ? radius_ * (0.7 + band->width / 8) : radius_;
      room_.take_node(points_[node], radius + 1);
      circles += fmt::format(
          R"(<circle class="node" cx="{:.1f}" cy="{:.1f}" r="{:.1f}" stroke-width="{:.1f}" fill="{}"><title>{}</title></circle>)"
          "\n",
          points_[node].x, points_[node].y, radius, std::min(1.0, radius / 2.8),
          band != nullptr ? band->colour : "#fff", escaped(atlas_.names[node]));
    }
    return circles;
  }

  std::optional<Point> place(Point anchor, double gap, Point size, double longest_leader) {
    const std::optional<Label> label = room_.place(anchor, gap, size, longest_leader);
    if (label && label->leader)
      leaders_ += line_between(anchor, *label->leader, R"(class="leader")");
    return label ? std::optional(label->centre) : std::nullopt;
  }

  std::string badges() {
    std::string shapes;
    for (const auto& [number, row, marks] : atlas_.pins()) {
      const Tie& middle = atlas_.tie(marks[marks.size() / 2]);
      const Point from = points_[middle.source];
      const Point to = points_[middle.target];
      const std::optional<Point> centre =
          place({(from.x + to.x) / 2, (from.y + to.y) / 2}, radius_ + 10, {20, 20}, unlimited);
      if (!centre) continue;
      shapes += fmt::format(
          R"(<g class="pin"><circle cx="{0:.1f}" cy="{1:.1f}" r="9"/><text x="{0:.1f}" y="{1:.1f}">{2}</text></g>)",
          centre->x, centre->y, number);
    }
    return shapes;
  }

  /// Each is held to its estimated width, whatever font the reader has.
  std::string labels() {
    // In a crowd, leaders would be taken for links.
    const double usual_leader = shown_.size() <= 30 ? 60 : shown_.size() <= 120 ? 18 : 0;
    const std::set<int> pinned = pinned_nodes();
    std::string texts;
    for (const int node : shown_) {
      const std::string name = shortened(printable(atlas_.names[node]), longest_node_label);
      const double width = font_size * text_width(name);
      const std::optional<Point> centre =
          place(points_[node], 1.4 * radius_ + 4, {width, font_size + 3},
                pinned.contains(node) ? unlimited : usual_leader);
      if (!centre) continue;
      texts += fmt::format(
          R"(<text class="label" x="{:.1f}" y="{:.1f}" textLength="{:.1f}" lengthAdjust="spacingAndGlyphs">{}</text>)"
          "\n",
          centre->x, centre->y, width, escaped(name));
    }
    return texts;
  }

  const Atlas& atlas_;
  const Layer& layer_;
  const Frame& frame_ = layer_.frames.front();
  const std::vector<Tie>& ties_ = atlas_.content.table(frame_.table).ties;
  Bands bands_;
  std::vector<int> shown_ = shown_nodes();
  std::vector<Point> points_ = atlas_.layout.points;
  double height_ = fit_to_page();
  /// A crowded map has thinner lines and smaller nodes.
  double weight_ =
      std::clamp(9 / std::sqrt(1.0 + static_cast<double>(frame_.strokes.size())), 0.45, 1.0);
  double radius_ = std::clamp(32 / std::sqrt(1.0 + static_cast<double>(shown_.size())), 1.6, 5.0);
  LabelRoom room_{map_width, height_};
  std::string leaders_;
};

}  // namespace

std::string draw(const Atlas& atlas, const Layer& layer) { return StillMap(atlas, layer).draw(); }

}  // namespace lambdaplan::report
