#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "models/plan_reader.hpp"
#include "report/markup.hpp"
#include "report/pictures.hpp"

namespace lambdaplan::report {
namespace {

constexpr double margin = 30;
constexpr double side_margin = 70;
constexpr std::size_t longest_node_label = 26;

struct Box {
  double left;
  double top;
  double right;
  double bottom;

  [[nodiscard]] bool meets(const Box& other) const {
    return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
  }
};

/// Returns the height of the picture.
double fit_to_page(std::vector<Point>& points) {
  const auto [left, right] = std::ranges::minmax(points, {}, &Point::x);
  const auto [bottom, top] = std::ranges::minmax(points, {}, &Point::y);
  const double most_height = points.size() > 40 ? 900 : 480;
  const double extent = std::max((right.x - left.x) / (page_width - 2 * side_margin),
                                 (top.y - bottom.y) / most_height);
  const double scale = extent > 1e-300 ? 1 / extent : 0;
  for (Point& point : points) {
    point = {page_width / 2 + scale * (point.x - (left.x + right.x) / 2),
             margin + scale * (top.y - point.y)};
  }
  return 2 * margin + scale * (top.y - bottom.y);
}

/// The fullest lie on top, and strokes between the same nodes bend apart.
std::string draw_strokes(std::vector<Map::Stroke> strokes, const std::vector<Point>& points) {
  std::ranges::stable_sort(strokes, {}, &Map::Stroke::load);
  const double weight = strokes.size() > 150 ? 2 : 3.5;
  std::map<std::pair<int, int>, int> drawn;
  std::string paths;
  for (const Map::Stroke& stroke : strokes) {
    const auto [first, second] = std::minmax(stroke.source, stroke.target);
    const Point from = points[first];
    const Point to = points[second];
    const int earlier = std::min(drawn[{first, second}]++, 6);
    const double bend = 10 * std::ceil(earlier / 2.0) * (earlier % 2 == 0 ? 1 : -1) /
                        std::max(10.0, std::hypot(to.x - from.x, to.y - from.y));
    paths += fmt::format(
        R"(<path d="M{:.1f} {:.1f}Q{:.1f} {:.1f} {:.1f} {:.1f}" stroke="{}" stroke-width="{:.1f}"><title>{}: {:.0f}%</title></path>)"
        "\n",
        from.x, from.y, (from.x + to.x) / 2 + bend * (to.y - from.y),
        (from.y + to.y) / 2 - bend * (to.x - from.x), to.x, to.y, load_colour(stroke.load),
        1 + weight * std::clamp(stroke.load, 0.0, 1.0), escaped(stroke.name), 100 * stroke.load);
  }
  return fmt::format(R"(<g fill="none" stroke-linecap="round">{}</g>)", paths);
}

/// The nodes with the most load are labelled first, wherever a label covers no node and no other
/// label.
std::string draw_labels(const Map& map, const std::vector<std::string>& names,
                        const std::vector<Point>& points) {
  std::vector<double> weights(points.size());
  for (const Map::Stroke& stroke : map.strokes) {
    for (const int end : {stroke.source, stroke.target}) weights[end] += stroke.load;
  }
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int node) { return weights[node]; });
  constexpr std::size_t most_labels = 70;
  order.resize(std::min(order.size(), most_labels));
  std::vector<Box> taken(points.size());
  std::ranges::transform(points, taken.begin(), [](Point point) {
    return Box{point.x - 3, point.y - 3, point.x + 3, point.y + 3};
  });
  std::string labels;
  for (const int node : order) {
    const std::string& name = names[node];
    const double width =
        6.6 * static_cast<double>(std::min(characters_in(name), longest_node_label));
    for (const Point offset :
         {Point{7, -6}, {-7 - width, -6}, {-width / 2, -19}, {-width / 2, 7}}) {
      const Point corner{points[node].x + offset.x, points[node].y + offset.y};
      const Box box{corner.x, corner.y, corner.x + width, corner.y + 12};
      if (box.left < 0 || box.right > page_width ||
          std::ranges::any_of(taken, [&](const Box& other) { return box.meets(other); })) {
        continue;
      }
      taken.push_back(box);
      labels += label_at(corner.x + width / 2, corner.y + 10, "middle", name, longest_node_label);
      break;
    }
  }
  return labels;
}

std::string draw_whole(const Map& map, const Instance& instance, const Layout& layout) {
  std::vector<Point> points = layout.points;
  const double height = fit_to_page(points);
  const std::vector<std::string> names = names_of(instance.nodes);
  std::string nodes;
  for (std::size_t node = 0; node < points.size(); ++node) {
    nodes += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}"><title>{}</title></circle>)"
                         "\n",
                         points[node].x, points[node].y, points.size() > 60 ? 3 : 4.5,
                         escaped(names[node]));
  }
  const std::string computed = layout.computed > 0
                                   ? fmt::format(" The places of {} are computed from the links.",
                                                 counted(layout.computed, "node"))
                                   : "";
  return caption(map.caption + computed + " Point at a node or a line for its name.") +
         load_legend() +
         svg(page_width, height,
             fmt::format(R"(<g class="map">{}<g fill="#fff" stroke="#1c2430">{}</g>{}</g>)",
                         draw_strokes(map.strokes, points), nodes,
                         draw_labels(map, names, points)));
}

}  // namespace

std::string draw(const Map& map, const Instance& instance, const Layout& layout) {
  if (!map.is_part || map.strokes.empty()) return draw_whole(map, instance, layout);
  Map own = map;
  Instance part;
  std::map<int, int> places;
  for (Map::Stroke& stroke : own.strokes) {
    for (int* const end : {&stroke.source, &stroke.target}) {
      const auto [place, is_new] = places.emplace(*end, part.nodes.size());
      if (is_new) part.nodes.push_back(instance.nodes[*end]);
      *end = place->second;
    }
    part.links.push_back({"", stroke.source, stroke.target, {}});
  }
  return draw_whole(own, part, lay_out(part));
}

}  // namespace lambdaplan::report
