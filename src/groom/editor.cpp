#include "groom/editor.hpp"

#include <cmath>

namespace lambdaplan::groom {
namespace {

constexpr int corridor_breadth = 6;

}  // namespace

Editor::Editor(const Data& problem, const Guide& prices, Design start, Random stream)
    : data(problem),
      guide(prices),
      design(std::move(start)),
      random(stream),
      router(data, guide, design, random),
      tracks_(data.fibres, guide.arc_charge, corridor_breadth) {}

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

/// An ejection chain: each lightpath takes its least blocked track, and those in its way go next.
bool Editor::lay_moving_others(int lightpath, int most_moves) {
  homeless_.assign(1, lightpath);
  shielded_.clear();
  while (!homeless_.empty()) {
    const int id = homeless_.back();
    const Design::Light& ends = design.lightpath(id);
    if (!tracks_.find_free(design.spectrum(), ends.source, ends.target, track_)) {
      if (most_moves == 0 || std::isinf(tracks_.find_least_blocked(design.spectrum(), ends.source,
                                                                   ends.target, random, track_))) {
        break;
      }
    }
    design.spectrum().blockers(track_, blockers_);
    most_moves -= static_cast<int>(blockers_.size());
    if (most_moves < 0) break;
    homeless_.pop_back();
    for (const int blocker : blockers_) {
      design.lift(blocker);
      homeless_.push_back(blocker);
    }
    design.lay(id, track_);
    if (!blockers_.empty()) {
      design.shield(id, true);
      shielded_.push_back(id);
    }
  }
  for (const int id : shielded_) design.shield(id, false);
  return homeless_.empty();
}

}  // namespace lambdaplan::groom
