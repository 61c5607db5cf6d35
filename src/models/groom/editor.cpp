#include "models/groom/editor.hpp"

#include <cmath>

namespace lambdaplan::groom {
namespace {

constexpr int route_breadth = 6;

}  // namespace

Editor::Editor(const Data& problem, const Guide& prices, Design start, Random stream)
    : data(problem),
      guide(prices),
      design(std::move(start)),
      random(stream),
      router(data, guide, design, random),
      paths_(data.fibres, guide.arc_charge, route_breadth) {
  paths_.diversify(random);
  paths_.diversify(random);
}

int Editor::open(int source, int target, int most_moves) {
  const std::size_t before = design.mark();
  const int lightpath = design.light(source, target);
  if (lay_moving_others(lightpath, most_moves)) return lightpath;
  design.roll_back(before);
  return Design::none;
}

void Editor::close(int lightpath) {
  router.eject_all(lightpath);
  design.darken(lightpath);
}

/// Leaves the path in `path_`, and the lightpaths in its way in `blockers_`.
bool Editor::find_path(int lightpath, int most_moves) {
  const Design::Light& ends = design.lightpath(lightpath);
  blockers_.clear();
  if (paths_.find_free(design.spectrum(), ends.source, ends.target, path_)) return true;
  if (most_moves == 0 || std::isinf(paths_.find_least_blocked(design.spectrum(), ends.source,
                                                              ends.target, random, path_))) {
    return false;
  }
  design.spectrum().blockers(path_, blockers_);
  return std::ssize(blockers_) <= most_moves;
}

/// An ejection chain: each lightpath takes its least blocked path, and those in its way go next.
bool Editor::lay_moving_others(int lightpath, int most_moves) {
  queue_.assign(1, lightpath);
  shielded_.clear();
  while (!queue_.empty() && find_path(queue_.back(), most_moves)) {
    const int id = queue_.back();
    queue_.pop_back();
    most_moves -= static_cast<int>(blockers_.size());
    for (const int blocker : blockers_) {
      design.lift(blocker);
      queue_.push_back(blocker);
    }
    design.lay(id, path_);
    if (!blockers_.empty()) {
      design.shield(id, true);
      shielded_.push_back(id);
    }
  }
  for (const int id : shielded_) {
    if (design.spectrum().laid(id)) design.shield(id, false);
  }
  return queue_.empty();
}

}  // namespace lambdaplan::groom
